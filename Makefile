PYTHON ?= python3
BIN := .venv/bin
NETBOX_VERSION := 4.7.3
NETBOX_VENV := .venv-netbox-$(NETBOX_VERSION)

.PHONY: plan install demo test test-netbox lint

plan: install ## Install, and plan the example network
	@$(BIN)/netsensor plan --quality 0.8

install: .venv/.installed

demo: .venv/.demo ## Plan from a live poll of simulated routers
	@$(BIN)/netsensor demo

test: .venv/.dev .venv-fakenos/.installed
	$(BIN)/pytest -n auto --dist worksteal

test-netbox: .venv/.dev $(NETBOX_VENV)/.installed ## Test against a real NetBox, and record its answers
	$(BIN)/python -m tests.collectors.netbox.real $(NETBOX_VENV) $(if $(NETBOX_SEED),--seed "$(NETBOX_SEED)")

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "netsensor needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q netsensor collectors
	@touch $@

.venv/.demo .venv/.dev: .venv/.%: .venv/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

# The SSH router simulator holds paramiko at an older version, so it lives apart.
.venv-fakenos/.installed:
	$(PYTHON) -m venv .venv-fakenos
	.venv-fakenos/bin/pip install --quiet --disable-pip-version-check fakenos==1.2.1
	@touch $@

# NetBox needs a newer Python than netsensor does, and pins its own libraries.
$(NETBOX_VENV)/.installed:
	@for python in $(NETBOX_PYTHON) python3.12 python3.13 python3.14 $(PYTHON) ~/.pyenv/versions/3.1[2-4]*/bin/python; do \
	  $$python -c 'import sys; sys.exit(sys.version_info < (3, 12))' 2>/dev/null && exec $$python -m venv $(NETBOX_VENV); \
	done; echo "NetBox needs Python 3.12 or later: make test-netbox NETBOX_PYTHON=/path/to/python" >&2; exit 1
	$(NETBOX_VENV)/bin/pip install --quiet --disable-pip-version-check netbox==$(NETBOX_VERSION)
	@touch $@
