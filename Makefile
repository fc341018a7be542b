PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint soak mutate benchmark screenshots

demo: .venv/.product
	$(BIN)/keelwatch demo

test: .venv/.dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

soak: .venv/.dev
	$(BIN)/python -m tests.soak 200

mutate: .venv/.dev
	$(BIN)/python -m tests.mutate

benchmark: .venv/.benchmark
	$(BIN)/python -m benchmarks

screenshots: .venv/.dev
	$(BIN)/python -m docs.screenshots

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit("keelwatch needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/pip
	@echo "Installing keelwatch into .venv"
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/.dev .venv/.benchmark: .venv/.%: pyproject.toml | $(BIN)/pip
	@echo "Installing keelwatch and its $* tools into .venv"
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@ .venv/.product
