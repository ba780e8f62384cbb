"""The constraints, one file for each kind. `model/asking.py` lists them."""
