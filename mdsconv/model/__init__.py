"""What a question means: its cases, bounds, normal forms and constraints. No budgets, no seeds."""
