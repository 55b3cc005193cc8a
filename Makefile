PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: reports memos test quick lint lab bench validate install reference catalogue workbooks lock

reports: .venv/.base
	$(BIN)/wellmath reproduce --out reports/ru --lang ru
	$(BIN)/wellmath reproduce --out reports

memos: .venv/.base
	$(BIN)/wellmath run $(wildcard params/designs/*.yaml) --out reports/memos --format html,pdf,docx,xlsx --lang en
	$(BIN)/wellmath run $(wildcard params/designs/*.yaml) --out reports/memos/ru --format html,pdf,docx,xlsx --lang ru

# The tests start hundreds of processes, which gain from compiled modules and from one thread each.
PYTEST := PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadgroup --no-loadscope-reorder
test: .venv/.dev
	$(PYTEST)

quick: .venv/.dev
	$(PYTEST) -m "not slow"

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The variable keeps a user's own "python3" kernel from hiding the one in .venv.
# With LANGUAGE=ru it opens a Russian copy, which is made once and then left to its reader.
WORKBOOK := $(if $(filter ru,$(LANGUAGE) $(LANG)),workbook-ru)
lab: .venv/.lab $(WORKBOOK)
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/jupyter lab $(WORKBOOK) $(LAB_FLAGS)

workbook-ru: | .venv/.base
	$(BIN)/wellmath copy $@ --lang ru

bench: .venv/.dev .venv/.timflow
	$(BIN)/python -m benchmarks

validate: .venv/.dev
	$(if $(DATA),,$(error Give the folder that holds well-field/, models/, ageing/, pumping-tests/ and interference/: make validate DATA=folder))
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.validate "$(DATA)"

install: .venv/.base

reference: .venv/.base
	$(BIN)/wellmath schema > docs/parameters.schema.json
	$(BIN)/wellmath schema --markdown > docs/parameters.md
	$(BIN)/python -m tests.equations.page

catalogue: .venv/.base
	$(BIN)/python -m tests.catalogue

# Needs LibreOffice.
workbooks: .venv/.base
	$(BIN)/python -m tests.files.edited_workbooks

# Needs uv, which resolves for every platform at once.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-header --no-annotate -o constraints.txt

.venv/pyvenv.cfg:
	@$(PYTHON) -c "import sys; sys.exit(None if sys.version_info >= (3, 11) else 'wellmath needs Python 3.11 or later: make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv

# owa-epanet, which earlier releases installed, would hide epanet-plus: both are imported as epanet.
.venv/.base: .venv/pyvenv.cfg pyproject.toml constraints.txt
	$(BIN)/python -m pip uninstall --quiet --quiet --yes owa-epanet
	$(INSTALL) .
	@touch $@

.venv/.dev .venv/.lab .venv/.timflow: .venv/.%: .venv/.base
	$(INSTALL) ".[$*]"
	@touch $@
