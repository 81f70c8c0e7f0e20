PYTHON ?= python3
BIN := .venv/bin

.PHONY: plan install demo test lint

plan: install ## Install, and plan the example network
	@$(BIN)/netsensor plan --quality 0.8

install: .venv/.installed

demo: .venv/.demo ## Plan from a live poll of simulated routers
	@$(BIN)/netsensor demo

test: .venv/.dev .venv-fakenos/.installed
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

.venv/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "netsensor needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.demo .venv/.dev: .venv/.%: .venv/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

# The SSH router simulator holds paramiko at an older version, so it lives apart.
.venv-fakenos/.installed:
	$(PYTHON) -m venv .venv-fakenos
	.venv-fakenos/bin/pip install --quiet --disable-pip-version-check fakenos==1.2.1
	@touch $@
