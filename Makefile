PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
KERNELS := setup.py $(wildcard pyx/*.pyx pyx/*.pxd pyx/simd/*.h)

.PHONY: demo test lint bench figures clean

demo: $(VENV)/.built
	$(BIN)/python docs/examples/office_slab.py out

test: $(VENV)/.built $(VENV)/.test
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.built $(VENV)/.test $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint pyx/*.pyx pyx/*.pxd
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest --mypy-config-file pyproject.toml platebend._kernels

bench: $(VENV)/.built $(VENV)/.bench
	$(BIN)/python -m pytest bench $(ARGS)

clean:
	rm -rf build dist out src/*.egg-info src/platebend/_kernels/*.so $(VENV)/.built

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --upgrade pip "setuptools>=77" "Cython>=3.1"
	touch $@

$(VENV)/.built: $(VENV)/.tools $(KERNELS)
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable .
	touch $@

# An extra's packages, without compiling the kernels again.
$(VENV)/.test $(VENV)/.lint $(VENV)/.bench: $(VENV)/.%: $(VENV)/.tools
	$(BIN)/python .ci/requirements.py $* > $@.txt
	$(BIN)/python -m pip install --quiet --requirement $@.txt
	touch $@
