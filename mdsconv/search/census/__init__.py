"""Counting the classes of codes among the leaves of a tree."""
