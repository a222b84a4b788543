"""The views that the window always has."""
