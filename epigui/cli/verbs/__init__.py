"""One module for each verb, named after it (a trailing ``_`` is dropped, any other is typed as ``-``).

A verb's docstring is its help. It defines ``configure(parser)`` and ``execute(arguments) -> Reply``.
"""
