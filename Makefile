PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Not directly under $(VENV), or Python would take that for its own environment.
WINDOWS := $(VENV)/wine/python
READERS := tests/reading/files tests/reading/test_files.py tests/reading/test_limits.py

.PHONY: demo test test-oldest test-windows lint bench

demo: $(VENV)/.with-base
	$(BIN)/lp-grader demo

test: $(VENV)/.with-test
	$(BIN)/pytest -n auto

# The readers' tests, with each dependency at the lowest version that pyproject.toml allows.
test-oldest: $(VENV)/oldest/.ready $(VENV)/oldest-pictures/.ready
	$(VENV)/oldest/bin/pytest $(READERS)
	$(VENV)/oldest-pictures/bin/pytest tests/reading/pictures

# The built wheel on Windows's own Python, under Wine. It needs wine and micromamba.
test-windows: $(VENV)/.with-test $(WINDOWS)/python.exe
	rm -rf $(WINDOWS)/wheel
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir $(WINDOWS)/wheel .
	$(BIN)/python -m pip install --quiet --upgrade --no-compile --only-binary=:all: \
		--platform win_amd64 --python-version 3.11 --target $(WINDOWS)/Lib/site-packages \
		$(WINDOWS)/wheel/*.whl colorama
	LP_GRADER_WINDOWS_PYTHON=$(abspath $(WINDOWS))/python.exe $(BIN)/pytest tests/test_windows.py

lint: $(VENV)/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.with-base
	$(BIN)/python -m benchmarks $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.with-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.with-test $(VENV)/.with-lint: $(VENV)/.with-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@

# Python 3.12's workers need a library that Wine 8 lacks. Under Wine, "lib" would hide "Lib".
$(WINDOWS)/python.exe: | $(BIN)/python
	micromamba create --quiet --yes --prefix $(abspath $(WINDOWS)) --platform win-64 \
		--channel conda-forge python=3.11
	rm -rf $(WINDOWS)/lib

$(VENV)/oldest-pictures/.ready: EXTRA := pictures
$(VENV)/oldest/.ready $(VENV)/oldest-pictures/.ready: pyproject.toml | $(BIN)/python
	$(PYTHON) -m venv --clear $(@D)
	$(PYTHON) .ci/oldest.py $(EXTRA) > $(@D)/pins.txt
	$(@D)/bin/python -m pip install --quiet --requirement $(@D)/pins.txt \
		hypothesis openpyxl pytest python-docx
	touch $@
