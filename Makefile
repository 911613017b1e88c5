PYTHON ?= python3
PORT ?= 8000
PARALLEL ?= --numprocesses logical --maxprocesses 8 --dist worksteal
BIN := .venv/bin
INSTALLED := .venv/installed-requirements.txt

.PHONY: run test test-system bench lint requirements install

run: install
	@exec $(BIN)/python manage.py serve --demo --port $(PORT)

test: install
	$(BIN)/python -m pytest $(PARALLEL)

test-system: install
	$(BIN)/python -m pytest -m system --numprocesses 2 --dist worksteal

bench: install
	$(BIN)/python -m tests.benchmarks $(ONLY)

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	DATABASE_URL= DJANGO_SETTINGS_MODULE=tests.settings $(BIN)/python -m django makemigrations --check --dry-run

# Keeps the pins that still fit. UPGRADE=--upgrade moves them all to the latest releases.
requirements: install
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --quiet \
		--no-annotate --custom-compile-command "make requirements" --output-file requirements.txt $(UPGRADE)

# Compares contents, since switching branches changes a file's time and nothing else.
install:
	@cmp -s requirements.txt $(INSTALLED) || { \
		$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
			echo "Python 3.11 or later is needed, but $(PYTHON) is older or missing." >&2; \
			echo "Name another, as in: make run PYTHON=python3.12" >&2; exit 1; }; \
		echo "Installing into .venv. This takes a minute or two, and is not repeated." >&2; \
		$(PYTHON) -m venv .venv && \
		$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement requirements.txt && \
		cp requirements.txt $(INSTALLED); }
