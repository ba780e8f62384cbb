"""Templates: matrices with unknown coefficients, their fillings, and their formulas."""
