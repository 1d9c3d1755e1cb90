.PHONY: bench bench-measures

SHARED ?= ../shared
RECIPE_PYTHON := .tools/recipe/bin/python

bench: build $(RECIPE_PYTHON) ## time cacah against ffmpeg and the usual Python recipe
	$(RECIPE_PYTHON) -m bench.speed bin/cacah $(SHARED) out/bench
	$(WITH_RUNTIME) go test -p 1 -run '^$$' -bench 'Frame|RecountADay' ./internal/detect ./internal/survey

$(RECIPE_PYTHON): bench/speed/requirements.txt
	@scripts/need venv
	python3 -m venv --copies .tools/recipe
	$@ -m pip install -q -r $<

bench-measures: build $(PYTHON) ## measure the errors of queues, speeds and delay against SUMO
	@scripts/need sumo
	$(PYTHON) -m bench.simulate.generate out/simulated
	$(PYTHON) -m bench.simulate.check bin/cacah out/simulated/*
