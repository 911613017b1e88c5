PYTHON ?= python3
PORT ?= 8000
PARALLEL ?= --numprocesses logical --maxprocesses 8 --dist worksteal
BIN := .venv/bin
DEPENDENCIES := import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"], sep="\n")

.PHONY: run serve test test-system bench lint requirements install install-runtime

run: install-runtime
	@exec $(BIN)/python manage.py serve --demo --port $(PORT)

serve: install-runtime
	@exec $(BIN)/python manage.py serve --port $(PORT)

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

install: WANTED = cat requirements.txt
install-runtime: WANTED = $(BIN)/python -c '$(DEPENDENCIES)'

# Compares contents, since switching branches changes a file's time and nothing else.
install install-runtime:
	@cmp -s requirements.txt .venv/$@.txt || cmp -s requirements.txt .venv/install.txt || { \
		$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
			echo "Python 3.11 or later is needed, but $(PYTHON) is older or missing." >&2; \
			echo "Name another, as in: make run PYTHON=python3.12" >&2; exit 1; }; \
		echo "Installing into .venv. This takes a minute or two, and is not repeated." >&2; \
		rm -f .venv/install*.txt && \
		{ $(BIN)/python -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv .venv; } && \
		$(WANTED) > .venv/wanted.txt && \
		$(BIN)/python -m pip install --quiet --disable-pip-version-check \
			--constraint requirements.txt --requirement .venv/wanted.txt && \
		cp requirements.txt .venv/$@.txt; } || { \
		echo "Nothing was started. docs/operator/running.md says what each system needs." >&2; exit 1; }
