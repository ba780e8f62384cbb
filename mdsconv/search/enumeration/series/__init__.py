"""The engine for the tree of series."""
