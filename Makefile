PREFIX ?= /usr/local
GO ?= go
PYTHON ?= /usr/bin/python3
PYTHON_FILES := $(wildcard examples/python/*.py bench/speed/baselines/*.py)

# Every target compiles with the same flags, and so do the builds that the tests start. Each other set of flags would
# compile all the dependencies once more.
export CGO_ENABLED := 0
export GOFLAGS := $(filter-out -trimpath,$(shell $(GO) env GOFLAGS 2>/dev/null)) -trimpath

# Only some shells expand the ~ in PREFIX=~/.local.
ROOT = $(DESTDIR)$(if $(filter ~ ~/%,$(firstword $(PREFIX))),$(HOME)$(patsubst ~%,%,$(PREFIX)),$(PREFIX))
CHECK_PREFIX = $(if $(filter-out ~ ~/%,$(filter ~%,$(firstword $(PREFIX)))),$(error PREFIX is $(PREFIX); give the folder's full path))
PROGRAMS := $(notdir $(wildcard cmd/*))
COMPLETIONS := bash:bash-completion/completions/restock zsh:zsh/site-functions/_restock fish:fish/vendor_completions.d/restock.fish

# Outside a checkout there is no version unless one is given, and restock falls back on Go's build info.
git = $(if $(wildcard .git),$(shell git $(1) 2>/dev/null))
VERSION = $(call git,describe --tags --match 'v[0-9]*' --always --dirty)
SOURCE_DATE_EPOCH ?= $(call git,log -1 --format=%ct)
STAMP = -X github.com/restock-sim/restock/internal/cli.version=$(VERSION)

GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
GENERATORS := github.com/bufbuild/buf/cmd/buf@v1.75.0 \
	google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12 \
	google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2
TOOLS := $(CURDIR)/.tools
LINTER := $(TOOLS)/golangci-lint-$(lastword $(subst @, ,$(GOLANGCI_LINT)))

# The race detector needs a C compiler. It runs where processes or goroutines meet.
RACE ?= $(if $(shell command -v $$($(GO) env CC)),-race)
CONCURRENT := ./core/inventory/... ./internal/cli/... ./internal/run/host/... ./plugins/sdk/...

# `make lint` runs go vet, which here would analyse every dependency a second time.
TEST = $(GO) test -vet=off -timeout 30m

# An assignment to an existing variable between `if` or `switch` and its condition. The usual check of an error is fine.
HIDDEN_ASSIGNMENT := ^\s*(\} else )?(if|switch) [^:;"`]*([^:=!<>]= .*|\+\+|--);\s
ERROR_CHECK := \berr = .*; err [!=]= nil \{

.PHONY: build demo pictures check test test-slow promises lint lint-python generate install uninstall dist paper bench bench-search bench-forecast clean

build:
	$(GO) build -ldflags '$(STAMP)' -o bin/ ./cmd/...

demo: build
	@mkdir -p out
	bin/restock optimize examples/costs/pallets.yaml --report out/demo.html

pictures:
	$(TEST) -count=1 ./internal/acceptance -run 'Tutorial|Pictures' -pictures

# Go repeats only the tests whose code has changed. It cannot tell that of tests that start a build, hence -count=1.
check:
	$(TEST) -short $$($(GO) list ./... | grep -vE '/internal/(acceptance|promises)$$')
	$(TEST) -short -count=1 ./internal/promises

# The longest package goes first, so that the others run beside it.
test:
	$(TEST) -count=1 ./internal/acceptance ./...

test-slow:
	$(TEST) -count=1 -tags slow ./release
	$(if $(RACE),CGO_ENABLED=1 $(TEST) -count=1 $(RACE) $(CONCURRENT),@echo "there is no C compiler, so no race detector")

promises:
	$(TEST) -count=1 ./internal/promises -renew

lint: $(LINTER)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	@if grep -rnE --include='*.go' --exclude='*.pb.go' '$(HIDDEN_ASSIGNMENT)' . | grep -vE '$(ERROR_CHECK)'; then \
		echo "give each of these assignments a line of its own"; exit 1; \
	fi
	$(GO) vet -tags slow ./...
	$(LINTER) run ./...
	cd examples/go-plugin && $(GO) vet ./... && $(LINTER) run ./...

lint-python:
	$(PYTHON) -m flake8 --max-line-length 120 $(PYTHON_FILES)
	$(PYTHON) -m mypy --strict --ignore-missing-imports --scripts-are-modules $(PYTHON_FILES)

$(LINTER):
	GOBIN=$(TOOLS) $(GO) install $(GOLANGCI_LINT)
	mv $(TOOLS)/golangci-lint $@

generate:
	for tool in $(GENERATORS); do GOBIN=$(TOOLS) $(GO) install $$tool || exit 1; done
	cd plugins/sdk/protocol && PATH="$(TOOLS):$$PATH" buf generate
	$(TOOLS)/buf build plugins/sdk/protocol --exclude-source-info --as-file-descriptor-set -o examples/python/restock.binpb
	$(GO) run ./docs/generate > docs/reference/variables.md

install: build
	$(CHECK_PREFIX)
	umask 022 && mkdir -p "$(ROOT)/bin"
	install -m 755 $(addprefix bin/,$(PROGRAMS)) "$(ROOT)/bin"
	umask 022 && for entry in $(COMPLETIONS); do \
		script="$(ROOT)/share/$${entry#*:}"; \
		mkdir -p "$${script%/*}" && bin/restock completion $${entry%%:*} > "$$script" || exit 1; \
	done

uninstall:
	$(CHECK_PREFIX)
	for program in $(PROGRAMS); do rm -f "$(ROOT)/bin/$$program" || exit 1; done
	for entry in $(COMPLETIONS); do rm -f "$(ROOT)/share/$${entry#*:}" || exit 1; done

# PLATFORMS="linux/amd64 windows/arm64" builds only those.
dist:
	SOURCE_DATE_EPOCH=$(SOURCE_DATE_EPOCH) GOOS= GOARCH= $(GO) run ./release \
		-version '$(or $(VERSION),devel)' -ldflags '$(STAMP)' $(PLATFORMS)

# FULL=1 runs the paper's whole protocol.
paper: build
	mkdir -p out
	for rules in as-published textbook; do \
		bin/restock study examples/paper/$$rules.yaml $(if $(FULL),--full) --report out/$$rules.html || exit 1; \
	done

bench: build
	$(GO) run ./bench/speed $(ARGS)

bench-search: build
	$(GO) run ./bench/search $(ARGS)

# DATA is a folder of sales histories.
bench-forecast: build
	$(GO) run ./bench/forecast $(ARGS) $(DATA)

clean:
	rm -rf bin out dist .tools
