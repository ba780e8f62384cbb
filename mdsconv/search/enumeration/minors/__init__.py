"""Forward checking: the engine for questions about minors. docs/enumeration.md describes it."""
