"""The trees that an enumeration walks, defined apart from any program that walks them."""
