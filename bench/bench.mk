.PHONY: bench-measures

bench-measures: build $(PYTHON) ## measure the errors of queues, speeds and delay against SUMO
	@scripts/need sumo
	$(PYTHON) -m bench.simulate.generate out/simulated
	$(PYTHON) -m bench.simulate.check bin/cacah out/simulated/*
