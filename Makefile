# Each target sets up what it needs in .venv.
PYTHON ?= python3
BENCH_DATA ?= ../shared/benchmarks
BENCH_CITIES ?= $(or $(COROUTE_MAPS),../shared/cities)
# Passed on to the command, as in `make run ARGS="--port 8600"` or `make bench ARGS="cvrp --jobs 2"`.
ARGS ?=
LOWEST ?= build/lowest

BIN := .venv/bin
PIP_INSTALL := -m pip install --quiet --no-compile --disable-pip-version-check --constraint constraints.txt
INSTALL := $(BIN)/python $(PIP_INSTALL) --editable
FRESH := $(shell mktemp -u)
# pip compiles no bytecode, which saves a minute. Python must then keep what it compiles, or every start is slow.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint kernels test-bounds test-install fresh-install test-lowest bench

run: .venv/installed
	$(BIN)/coroute $(ARGS)

test: .venv/installed-test
	$(MAKE) --no-print-directory --jobs 2 lint kernels
	$(BIN)/pytest --numprocesses 2 --no-loadscope-reorder $(ARGS)

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Compiles the search once, where each of pytest's workers would do so for itself.
kernels: .venv/installed-test
	$(BIN)/python -c 'from tests.coroute.solving.days import customer, day, solved; solved(day([customer("a", 1)]))'

# A wheel of the checkout in a fresh environment, or another source, as in ARGS="git+file://$PWD".
test-install: .venv/installed-test fresh-install
	$(BIN)/python -m tests.install.use "$(FRESH)"
	rm -rf "$(FRESH)"

fresh-install:
	mkdir -m 700 "$(FRESH)"
	$(PYTHON) -m venv "$(FRESH)/install"
	"$(FRESH)/install/bin/python" $(PIP_INSTALL) $(or $(ARGS),.)

# The tests that reach the kernels, with every index checked. They are compiled anew for this.
test-bounds: .venv/installed-test
	NUMBA_BOUNDSCHECK=1 $(BIN)/pytest tests/engine tests/maps $(addprefix tests/coroute/,solving replanning formats/fuzzing) $(ARGS)

# The tests on exactly the lower bounds of pyproject.toml, in an environment of their own.
test-lowest:
	$(PYTHON) -m venv $(LOWEST)
	grep -oE '"[a-z0-9-]+(\[[a-z]+\])?>=[0-9.]+' pyproject.toml | sed -E 's/"|\[.*\]//g; s/>=/==/' > $(LOWEST)/pins.txt
	$(LOWEST)/bin/python -m pip install --quiet --no-compile --constraint $(LOWEST)/pins.txt --editable ".[test]"
	$(LOWEST)/bin/pytest $(ARGS)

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
