"""What a candidate breaks, and what to state first. `model` says what may be stated."""
