"""Following equilibria and orbits as one setting varies."""
