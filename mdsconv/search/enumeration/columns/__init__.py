"""The engine and the heuristic for a free distance. docs/best-search.md has the method."""
