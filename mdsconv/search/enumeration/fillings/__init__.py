"""The engine for the tree of fillings."""
