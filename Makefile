# Each target first sets up what it needs, in .venv. That takes Python 3.11 or later, and nothing else.

PORT ?= 8000
BIN := .venv/bin
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
INSTALL := $(BIN)/python -m pip install --quiet --quiet --disable-pip-version-check --no-compile --constraint constraints.txt --editable
# pip would compile on one core. Some packages hold files that are not meant to compile.
COMPILE := $(BIN)/python -m compileall -qq -j 0 .venv/lib platform frontend studies processing 2>/dev/null || true

.PHONY: run test lint bench messages constraints

# The demo, with its data in .midline
run: .venv/.installed
	@exec $(BIN)/midline serve --demo --port $(PORT) --data-dir "$${MIDLINE_DATA_DIR:-.midline}"

# Some of the tests: make test ARGS="tests/processing -x"
test: .venv/.installed-dev
	$(BIN)/pytest $(or $(ARGS),--numprocesses auto --maxprocesses 4 --dist loadgroup)

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports
	MIDLINE_DATA_DIR=.mypy_cache/data $(BIN)/mypy

# Some of the benchmarks: make bench ARGS="load readers"
bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

# Updates and compiles the German catalogue, and lists what is left to translate
messages: .venv/.installed-dev
	$(BIN)/python -m scripts.messages

# Pins what pyproject.toml names. To move the pins: make constraints ARGS=--upgrade
constraints: .venv/.installed-dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate \
		--output-file constraints.txt $(ARGS) pyproject.toml

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Midline needs Python 3.11 or later. Name yours: make PYTHON=/path/to/python"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Midline into .venv. The first time, this takes a minute or two."
	@$(INSTALL) .
	@$(COMPILE)
	@touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Midline and its test tools into .venv. The first time, this takes a few minutes."
	@$(INSTALL) ".[dev]"
	@$(COMPILE)
	@touch $@ .venv/.installed
