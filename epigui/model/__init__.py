"""Expressions, models, strategies and scenarios: immutable and validated."""
