"""Forward checking: the engine for questions about minors. See docs/proofs/enumeration.md."""
