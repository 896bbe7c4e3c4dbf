# Each target sets up what it needs in .venv. Use another interpreter with PYTHON=/path/to/python.
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable

.PHONY: run ui test lint pictures clean

run: .venv/has-zetaflow
	@$(BIN)/zetaflow design seeds/examples/rooms.yaml

ui: .venv/has-zetaflow
	@$(BIN)/zetaflow ui

test: .venv/has-test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(CURDIR)/$(BIN):$$PATH" .ci/types
	$(BIN)/lint-imports

# Needs Chromium and pdftoppm.
pictures: .venv/has-test
	$(BIN)/python docs/pictures.py

clean:
	rm -rf .venv build dist *.egg-info

.venv/has-zetaflow: pyproject.toml constraints.txt
	@test -n "$(PYTHON)" || { echo "Zetaflow needs Python 3.11 or newer." >&2; exit 1; }
	@echo "Installing Zetaflow into .venv; the first time takes a few minutes." >&2
	@$(PYTHON) -m venv .venv
	@$(INSTALL) .
	@touch $@

.venv/has-%: .venv/has-zetaflow
	@$(INSTALL) '.[$*]'
	@touch $@
