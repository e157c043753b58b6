PYTHON ?= python3
BIN := .venv/bin
PYTEST := pytest --numprocesses auto --maxprocesses 4 --dist worksteal
BIOME := npx --yes @biomejs/biome@2.6.11
TSC := npx --yes --package typescript@5.9.3 tsc

.PHONY: run test test-lowest lint format

run: .venv/run.stamp
	$(BIN)/sensiviz $(ARGS)

test: .venv/test.stamp
	$(BIN)/$(PYTEST) $(ARGS)

# The same tests, with the oldest release of each library that requirements.txt allows.
test-lowest:
	$(PYTHON) -m venv --clear .venv/lowest
	sed -n 's/>=\([^,]*\).*/==\1/p' requirements.txt > .venv/lowest/constraints.txt
	.venv/lowest/bin/python -m pip install --constraint .venv/lowest/constraints.txt --editable '.[test]'
	.venv/lowest/bin/$(PYTEST) $(ARGS)

lint: .venv/lint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIOME) ci --error-on-warnings .
	$(TSC) --project .

format: .venv/lint.stamp
	$(BIN)/ruff format .
	$(BIOME) check --write .

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Sensiviz needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	@touch $@

.venv/%.stamp: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[$*]'
	@touch $@
