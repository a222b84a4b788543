"""Reproduction numbers, equilibria, orbits, continuation and sweeps, for any model."""
