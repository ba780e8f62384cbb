"""The engine for MDS codes by the exact method. docs/proofs/row-by-row.md describes it."""
