"""Writing a matrix as text, LaTeX, a script or a C program."""
