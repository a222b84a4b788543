"""Reading a series from a table as it was published: cells, then their layout, then times and numbers."""
