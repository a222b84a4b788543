"""Lessons: the ``[lesson]`` table of a scenario, and the live numbers behind its figures and questions."""
