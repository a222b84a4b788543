"""A scenario as a jump process: whole people, who move at random."""
