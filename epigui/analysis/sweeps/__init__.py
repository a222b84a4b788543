"""Many variants of a scenario at once: maps, comparisons, the cheapest strategy and sensitivity."""
