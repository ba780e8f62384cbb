"""Places in a tree. Tuple order is the order of the walk: a node, then all that extends it."""

Node = tuple[int, ...]
Counts = tuple[int, ...]
"""The survivors at each of a tree's set depths, the leaves last."""
