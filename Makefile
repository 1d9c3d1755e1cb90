# Every target installs what it needs. "make help" lists them.

ONNXRUNTIME := lib/cacah/libonnxruntime.so.1
GOLANGCI_VERSION := v2.15.0
GOLANGCI := .tools/golangci-lint-$(GOLANGCI_VERSION)
PYTHON := .tools/venv/bin/python

# Test programs are built in a temporary folder, so they cannot find the library beside themselves.
WITH_RUNTIME := CACAH_ONNXRUNTIME="$${CACAH_ONNXRUNTIME:-$(CURDIR)/$(ONNXRUNTIME)}"

.PHONY: build demo test test-leaks lint test-python tools clean help

build: tools ## build bin/cacah
	go build -o bin/cacah ./cmd/cacah

demo: build ## run the sample study from its video
	bin/cacah run samples/study.yaml -o out/demo
	@echo
	@echo "Open $(CURDIR)/out/demo/report.html in a browser."

test: tools ## run the tests, with real video, a browser and PostgreSQL
	@scripts/need chromium postgresql
	$(WITH_RUNTIME) go test -timeout 30m ./...

test-leaks: tools ## check that a count frees every picture; compiles GoCV a second time
	$(WITH_RUNTIME) go test -tags matprofile -run NoMat ./internal/survey

test-python: tools $(PYTHON) ## test the detector's recipe; installs PyTorch
	$(WITH_RUNTIME) $(PYTHON) -m pytest -q

lint: tools $(GOLANGCI) $(PYTHON) ## run the linters and the type checkers
	go vet ./...
	$(GOLANGCI) run
	CGO_ENABLED=0 go build ./analysis/... ./calibrate ./counter ./tracker
	$(PYTHON) -m ruff check
	$(PYTHON) -m ruff format --check
	$(PYTHON) -m mypy

tools: $(ONNXRUNTIME)
	@scripts/need go g++ opencv ffmpeg

$(ONNXRUNTIME):
	@scripts/get-onnxruntime $@

$(GOLANGCI):
	GOBIN="$(CURDIR)/.tools" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
	mv .tools/golangci-lint $@

.DELETE_ON_ERROR:
$(PYTHON): training/requirements.txt requirements-dev.txt
	@scripts/need venv
	python3 -m venv --copies .tools/venv
	$(PYTHON) -m pip install -q -r requirements-dev.txt

clean: ## remove what make has built and fetched
	rm -rf bin lib dist .tools out/demo

help:
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sed -E 's/:.*## /\t/' | expand -t 14

-include bench/bench.mk packaging/packaging.mk
