PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run install browser-and-services test lint bench lock wheel-check

run: install
	$(BIN)/offbeat serve $(ARGS)

install: $(READY)

$(READY): pyproject.toml requirements.lock
	test -x $(BIN)/uv || { $(PYTHON) -m venv .venv && $(BIN)/python -m pip install --quiet uv; }
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python -r requirements.lock -e .
	touch $@

browser-and-services: install
	$(BIN)/python -m scripts.chromium
	$(BIN)/python -m scripts.services

test: browser-and-services
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-check: install
	$(BIN)/python -m scripts.check_wheel $(ARGS)

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

lock:
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--group dev --all-extras pyproject.toml -o requirements.lock
