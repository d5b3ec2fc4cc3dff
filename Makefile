PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
EXTENSION := $(MAKE) -C vscode-extension PYTHON="$(CURDIR)/$(BIN)/python"

.PHONY: install demo test test-install test-editors lint vsix bench docs

install: $(INSTALLED)

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	$(BIN)/python -m compileall -q atn_core atn_ls
	touch $@

demo: install
	$(BIN)/atn-check grammars
	$(BIN)/atn parse grammars/english.atn --format tree "Which planes did the mechanic repair?"

test: install
	$(BIN)/pytest -q -n auto

test-install: install
	$(BIN)/pytest -q -m install tests/test_install.py

test-editors: install
	$(BIN)/pytest -q tests/editors
	$(EXTENSION) lint test

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

vsix: install
	$(EXTENSION) vsix

bench: install
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]'
	$(BIN)/python -m compileall -q atn_core atn_ls
	$(BIN)/python benchmarks/parse_speed.py
	$(BIN)/python benchmarks/check_speed.py
	$(BIN)/python benchmarks/editor_speed.py

docs: install
	$(BIN)/python docs/generate.py
