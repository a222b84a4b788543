"""One package for each feature of the window. Each defines ``install(shell)``, which adds its views and actions.

Every ``install`` runs at start-up, so a feature's ``__init__`` imports its widgets only inside its factories.
"""
