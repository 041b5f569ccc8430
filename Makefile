# Needs only make and Python 3.11 or later. Choose the interpreter with `make PYTHON=... demo`.

VENV ?= .venv
BIN := $(VENV)/bin
IS_RECENT := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for each in python3 python3.13 python3.12 python3.11 python; do \
	$$each -c '$(IS_RECENT)' 2>/dev/null && echo $$each && exit; done; echo python3)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
PYTEST := $(BIN)/python -m pytest -q -p no:cacheprovider
TEST_PARTS := test-cluster test-bounds test-rest
KERNEL_TESTS := tests/engine $(wildcard tests/strategies/test_*.py tests/strategies/*/test_*.py)
UNCHECKED := tests/strategies/test_every_strategy.py

.PHONY: help demo test check lint $(TEST_PARTS)

help:
	@echo "make demo   solve a generated day of 300 clients on Ray"
	@echo "make test   run the tests"
	@echo "make lint   check style, types and the layers"
	@echo "make check  both test and lint"
	@echo "Each first installs what it needs into $(VENV)."

demo: $(VENV)/.installed
	@mkdir -p build/demo
	$(BIN)/portfolio generate --clients 300 --seed 1 --output build/demo/day.vrp
	$(BIN)/portfolio solve build/demo/day.vrp --backend ray --time-limit 25 \
		--output build/demo/plan.sol --output build/demo/plan.json
	$(BIN)/portfolio check build/demo/day.vrp build/demo/plan.sol

# Three parts side by side keep two cores busy, since the cluster's tests spend much time waiting.
test: $(VENV)/.installed-dev
	$(MAKE) -j3 $(TEST_PARTS)

# The linters take the place of the part that ends first.
check: $(VENV)/.installed-dev
	$(MAKE) -j3 $(TEST_PARTS) lint

test-cluster:
	$(PYTEST) tests/cluster

# Compiled code checks no index unless told to.
test-bounds:
	NUMBA_BOUNDSCHECK=1 $(PYTEST) $(KERNEL_TESTS)

# All other folders. Every strategy runs here once more, on the unchecked kernels that users get.
test-rest:
	$(PYTEST) tests $(addprefix --ignore=,tests/cluster $(filter-out $(UNCHECKED),$(KERNEL_TESTS)))

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV); the first time takes a minute or two."
	$(INSTALL) .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV), with the development tools."
	$(INSTALL) '.[dev]'
	@touch $@ $(VENV)/.installed

# pip arrives last, so an environment that was left half made is made again.
$(BIN)/pip:
	@$(PYTHON) -c '$(IS_RECENT)' 2>/dev/null || { \
		echo "Python 3.11 or later is needed, but $(PYTHON) gives: $$($(PYTHON) --version 2>&1)"; \
		echo "Install one, or name it: make PYTHON=/path/to/python3.11 $(MAKECMDGOALS)"; \
		exit 1; } >&2
	$(PYTHON) -m venv $(VENV)
