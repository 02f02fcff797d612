# make [CONFIG=file] [CORES=n] [ARGS="flags for Snakemake"]
PYTHON ?= python3
CORES ?= all
ifdef CONFIG
export WANOVA_CONFIG := $(if $(filter /%,$(firstword $(CONFIG))),,$(CURDIR)/)$(CONFIG)
endif

RUN = .venv/bin/python -m
SNAKEMAKE = $(RUN) snakemake --cores $(CORES) $(ARGS)
PYTEST = $(RUN) pytest --numprocesses auto --dist loadfile

.NOTPARALLEL:
.PHONY: all published archive prune dry-run setup setup-cluster setup-dev test test-slow lint benchmark lock schema

all: setup
	@$(SNAKEMAKE)

published archive prune: setup
	@$(SNAKEMAKE) -- $@

dry-run: setup
	@$(SNAKEMAKE) --dry-run

setup:
	@$(PYTHON) tools/setup_venv.py

setup-cluster:
	@$(PYTHON) tools/setup_venv.py cluster

setup-dev:
	@$(PYTHON) tools/setup_venv.py dev

test: setup-dev
	$(PYTEST)

test-slow: setup-dev
	$(PYTEST) -m slow

lint: setup-dev
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	.venv/bin/snakefmt --check Snakefile workflow
	$(RUN) mypy

benchmark: setup
	$(RUN) benchmarks.run $(ARGS)

# Needs uv. One set of versions serves Linux, macOS and every supported Python.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--fork-strategy fewest --no-annotate --no-header --quiet --output-file requirements.lock

schema: setup
	.venv/bin/python tools/write_schema.py
