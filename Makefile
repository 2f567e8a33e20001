# make help lists the targets.
GO       ?= go
NETREOPT := bin/netreopt
VERSION  ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS  := -X main.version=$(VERSION)

.PHONY: help build test lint conformance peers

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "%-16s %s\n", $$1, $$2}'

build: ## build bin/netreopt
	@$(GO) build -ldflags '$(LDFLAGS)' -o $(NETREOPT) ./cmd/netreopt

test: ## run the tests
	$(GO) test ./...

lint: ## gofmt, go vet, go build and staticcheck
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) build ./...
	$(GO) tool staticcheck -tests ./...

conformance: build ## check every answer in the folder DATA
	scripts/conformance.sh $(NETREOPT) "$(DATA)"

PEER_FLAGS := -std=c++17 -O3 -march=native -DNDEBUG

bin/lemon: scripts/peers/lemon.cpp scripts/peers/replay.h
	@scripts/need.sh g++ liblemon-dev
	@mkdir -p bin
	$(CXX) $(PEER_FLAGS) -o $@ $< -llemon

bin/clp: scripts/peers/clp.cpp scripts/peers/replay.h
	@scripts/need.sh g++ pkg-config coinor-libclp-dev
	@mkdir -p bin
	$(CXX) $(PEER_FLAGS) -o $@ $< $$(pkg-config --cflags --libs clp)

peers: build bin/lemon bin/clp ## measure the solvers beside LEMON and Clp, on DATA if given
	@scripts/need.sh time
	$(GO) run ./scripts/ratios -data "$(DATA)" $(PEERS)

# Every solver under every kind of change, on a small network of each class.
GATE_CELLS := --bench 'Reopt//size=small//pct=25//base=P(01|13)' --benchtime 60ms --by solver,change

gate: build ## fail if a solver is slower than at the git ref BASE
	@test -n "$(BASE)" || { echo "usage: make gate BASE=REF" >&2; exit 2; }
	@$(NETREOPT) gate --ref "$(BASE)" $(GATE_CELLS) --out out/gate $(GATE) -- -auto -test.short

gate-trials: build ## count the gate's false alarms and detections (half an hour)
	@scripts/gate-trials.sh $(NETREOPT) $(GATE_CELLS) -- -auto -test.short

work-check: ## compare pivots and work counts with the baseline
	$(GO) test -count=1 -run '^TestWork$$' ./design

work-update: ## rewrite that baseline
	$(GO) test -count=1 -run '^TestWork$$' ./design -update-work
