"""Compiling scenarios to machine code and running them."""
