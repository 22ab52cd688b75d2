# Each target sets up what it needs in .venv.
PYTHON ?= python3
BENCH_DATA ?= ../shared/benchmarks
BENCH_CITIES ?= $(or $(COROUTE_MAPS),../shared/cities)
# Passed on to the command, as in `make run ARGS="--port 8600"` or `make bench ARGS="cvrp --jobs 2"`.
ARGS ?=

BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable

.PHONY: run test bench

run: .venv/installed
	$(BIN)/coroute $(ARGS)

test: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks --data "$(BENCH_DATA)" --cities "$(BENCH_CITIES)" $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Coroute needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Coroute into .venv. The first time takes a few minutes."
	$(INSTALL) .
	@touch $@

.venv/installed-%: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Coroute and its $* tools into .venv. The first time takes a few minutes."
	$(INSTALL) ".[$*]"
	@touch $@ .venv/installed
