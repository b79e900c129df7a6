# Any target first makes .venv if it must. ARGS="..." passes settings, as in: make table1 ARGS="trials=3"
PYTHON ?= $(shell command -v python3.11 || command -v python3.12 || command -v python3.13 || echo python3)
BIN := .venv/bin
RUN := $(BIN)/kaczbench
INSTALL = $(BIN)/python -m pip install --quiet
WHEELS := --only-binary numba --only-binary llvmlite
DEV := '.[dev,docs]'
EXPERIMENTS := $(subst /,-,$(patsubst conf/experiment/%.yaml,%,$(wildcard conf/experiment/*/[a-z]*.yaml)))
GRABP_TABLES := $(addprefix table,1 2 3 4 5 6 7)
# Where the results of these ARGS are.
FOLDER = $(lastword $(filter results=% out=%,$(ARGS)))

.PHONY: help setup docs test lint bench tables survey figures fitted leaderboard theory scorecard report compare reference
.PHONY: $(EXPERIMENTS) $(GRABP_TABLES)
.NOTPARALLEL:

help:
	@echo 'make table1 ... table7    a table of the GRABP paper'
	@echo 'make rmr-table5 skm-fig4  <paper>-table<N> or <paper>-fig<N>, for grabp, rmr, trgs, skm and gskm'
	@echo 'make tables figures       all 29 tables; all 40 figures'
	@echo 'make fitted               both again, as their authors probably ran them; one: ARGS=reading=fitted'
	@echo 'make survey               the counts of a survey of the standard methods'
	@echo 'make scorecard report     verdicts and claims; one HTML page of everything stored'
	@echo 'make leaderboard          every method under one protocol'
	@echo 'make theory               the convergence bounds over the mean of many trials'
	@echo 'make compare reference    compare with results/reference; rewrite it'
	@echo 'make docs                 the manual, as a site that works offline'
	@echo 'make setup test lint bench'
	@echo 'ARGS="trials=3 scale=quick" passes settings; kaczbench --help lists them'

setup: .venv/installed

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' \
	  || { echo 'kaczbench is tested only on Python 3.11 to 3.13; name one, as in: make PYTHON=python3.12' >&2; exit 1; }
	$(PYTHON) -m venv .venv

# Where a pinned version has no wheel, as numba's has none for Intel Macs, take the newest that has. UNPINNED=no forbids it.
# The .pth file lets the package outrank a folder named kaczbench, such as this clone seen from its parent.
# Editors, pyright and import-linter cannot follow setuptools' package-dir, so .venv/typed shows them the same layout.
define install
$(INSTALL) $(WHEELS) --constraint constraints.txt --editable $(1) || { [ "$(UNPINNED)" != no ] \
  && echo 'The versions in constraints.txt cannot be installed here; trying others, so counts may differ slightly.' >&2 \
  && $(INSTALL) $(WHEELS) --prefer-binary --editable $(1); }
echo "$(CURDIR)/api" > "$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')/kaczbench-api.pth"
mkdir -p .venv/typed/kaczbench
ln -sf $(addprefix ../../../,api/kaczbench/__init__.py conf problems reports runners solvers) .venv/typed/kaczbench
endef

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo 'Installing into .venv'
	@$(call install,.)
	@touch $@

.venv/installed-docs: pyproject.toml constraints.txt | $(BIN)/python
	@echo 'Installing into .venv, with Sphinx'
	@$(call install,'.[docs]')
	@touch .venv/installed $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo 'Installing into .venv, with the tools for development'
	@$(call install,$(DEV))
	@touch .venv/installed .venv/installed-docs $@

$(GRABP_TABLES): table%: grabp-table%

$(EXPERIMENTS): setup
	$(RUN) experiment=$(subst -,/,$@) $(ARGS)

tables: setup
	$(RUN) -m 'experiment=glob(*/table*,exclude=survey/*)' $(ARGS)

survey: setup
	$(RUN) -m 'experiment=glob(survey/*)' $(ARGS)

figures: setup
	$(RUN) -m 'experiment=glob(*/fig*)' $(ARGS)

fitted: setup
	$(RUN) -m 'experiment=glob([*/table*,*/fig*],exclude=survey/*)' $(ARGS) reading=fitted

leaderboard: setup
	$(RUN) -m 'experiment=glob(leaderboard/*)' $(ARGS)

theory: setup
	$(RUN) theory $(ARGS)

scorecard report compare: setup
	$(RUN) $@ $(FOLDER)

reference: tables survey figures fitted leaderboard standard-tomography standard-sparse standard-corrupted
	$(RUN) theory $(FOLDER) $(filter scale=% trials=%,$(ARGS))
	$(RUN) publish $(FOLDER)

docs: .venv/installed-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs --doctree-dir build/doctrees . build/site $(ARGS)
	@echo 'The manual is build/site/index.html'

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --dist worksteal $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PYTHONPATH=.venv/typed $(BIN)/lint-imports
	$(BIN)/pyright

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)
