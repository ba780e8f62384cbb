"""The engine and the heuristic for a free distance. docs/proofs/best-search.md has the method."""
