# make help lists the targets.
SHELL       := bash
.SHELLFLAGS := -o pipefail -c

GO       ?= go
OUT      ?= out/study
NETREOPT := bin/netreopt
VERSION  ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS  := -X main.version=$(VERSION)

.PHONY: help build install dist study preliminary applications crosscheck check-r peers difftest \
	test race lint api-check conformance soak soak-floats fuzz slurm-test work-check work-update gate gate-trials

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "%-12s %s\n", $$1, $$2}'

build: ## build bin/netreopt
	@$(GO) build -ldflags '$(LDFLAGS)' -o $(NETREOPT) ./cmd/netreopt

install: ## install netreopt in Go's bin folder, or in PREFIX/bin
	$(if $(PREFIX),GOBIN="$(abspath $(PREFIX))/bin") $(GO) install -trimpath -ldflags '$(LDFLAGS)' ./cmd/netreopt

dist: ## build archives for Linux, macOS and Windows in dist/
	$(GO) run ./scripts/dist -version '$(VERSION)'

# The study

study: build ## run the study and its report into OUT; STUDY adds flags of go test
	@mkdir -p "$(OUT)"
	@[ ! -s "$(OUT)/bench.json" ] || mv "$(OUT)/bench.json" "$(OUT)/bench-before-$$(date +%Y%m%d-%H%M%S).json"
	@$(GO) test -json -bench=. $(STUDY) | tee "$(OUT)/bench.json" | $(NETREOPT) report --out "$(OUT)" -

$(OUT)/observations.csv:
	@$(MAKE) --no-print-directory study

preliminary: build ## run the paper's preliminary studies into out/preliminary
	@mkdir -p out/preliminary
	@$(GO) test -run=NONE -bench=Preliminary $(STUDY) ./design | tee out/preliminary/bench.txt | $(NETREOPT) preliminary --out out/preliminary -

applications: build ## run the study of applications and the break-even map into out/applications
	@mkdir -p out/applications
	@$(GO) test -run=NONE -bench='Applications|BreakEven' -benchtime=20ms $(STUDY) ./design | tee out/applications/bench.txt | $(NETREOPT) report --out out/applications -

crosscheck: $(OUT)/observations.csv ## run the real benchstat on the report in OUT
	@$(GO) run ./scripts/crosscheck "$(OUT)"

check-r: $(OUT)/observations.csv ## compute the report in OUT again in R
	@command -v Rscript >/dev/null || scripts/need.sh r-base-core
	Rscript scripts/check.R "$(OUT)"

PEER_FLAGS := -std=c++17 -O3 -march=native -DNDEBUG

bin/lemon: scripts/peers/lemon.cpp scripts/peers/replay.h
	@scripts/need.sh g++ liblemon-dev
	@mkdir -p bin
	$(CXX) $(PEER_FLAGS) -o $@ $< -llemon

bin/clp: scripts/peers/clp.cpp scripts/peers/replay.h
	@scripts/need.sh g++ pkg-config coinor-libclp-dev
	@mkdir -p bin
	$(CXX) $(PEER_FLAGS) -o $@ $< $$(pkg-config --cflags --libs clp)

peers: build bin/lemon bin/clp ## measure the solvers beside LEMON, Clp, POT and each other, on DATA if given
	@scripts/need.sh time python3-pot python3-scipy
	$(GO) run ./scripts/ratios -data "$(DATA)" $(PEERS)

GLPK := --single --objective '(?m)^s bas \d+ \d+ f f (\S+)' --infeasible 'NO (PRIMAL )?FEASIBLE' --unbounded 'UNBOUNDED|NO DUAL FEASIBLE'

# A peer may fail, with the status 1. The table in docs/difftest.md says where.
# The count of cases ends each test, and not the time, so that every machine gives one result.
test-peer = $(NETREOPT) difftest --cases 33 --time 1h --timeout 1m --json --out out/difftest/$(1) $(DIFFTEST) $(2) >out/difftest/$(1).json || [ $$? = 1 ]

difftest: build bin/lemon bin/clp ## install LEMON, Clp, GLPK and networkx, test them and our solvers, and check the manual's table
	@scripts/need.sh python3-networkx glpk-utils
	@rm -rf out/difftest && mkdir -p out/difftest
	for solver in primal dual kilter auto; do $(call test-peer,$$solver,--shape -- $(NETREOPT) replay --solver $$solver) || exit 2; done
	$(call test-peer,lemon,-- bin/lemon)
	$(call test-peer,scaling,-- bin/lemon --cost-scaling)
	$(call test-peer,clp,-- bin/clp)
	$(call test-peer,glpk,$(GLPK) -- glpsol --mincost {} -w /dev/stdout)
	$(call test-peer,networkx,-- /usr/bin/python3 docs/driver.py)
	$(GO) test -count=1 -run '^TestTheManualsTable$$' ./cmd/netreopt/internal/difftest -results "$(abspath out/difftest)"

# Checks

test: ## run the tests
	$(GO) test ./...

race: ## run the solvers side by side under the race detector
	$(GO) test -race -run 'TestMethods/.*/Parallel' ./solvers/solvertest

lint: ## gofmt, go vet, go build and staticcheck
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) build ./...
	$(GO) tool staticcheck -tests ./...

RELEASED := ad9af54 50486f5

api-check: ## fail if the exported API breaks that of a commit in RELEASED
	@for release in $(RELEASED); do scripts/api-check.sh $$release || exit 1; done

conformance: build ## check every answer in the folder DATA
	scripts/conformance.sh $(NETREOPT) "$(DATA)"
	$(GO) test -count=1 -run '^TestPublished' ./solvers ./internal/workload -data "$(abspath $(DATA))"

SOAK ?= 10000000

soak: ## certify and cross-check SOAK mixed subproblems (35 minutes on two cores)
	$(GO) test -v -timeout 0 -run '^TestSoak$$' ./solvers/solvertest -soak $(SOAK)
	$(GO) test -v -timeout 0 -run '^TestEverySwitch$$' ./solvers/auto -soak $$(($(SOAK) / 20 + 30000))

soak-floats: ## hold a million float networks to an oracle in rationals (ten minutes on two cores)
	$(GO) test -v -timeout 0 -run '^TestAgainstTheOracle$$' ./internal/refine -cases 1000000

FUZZTIME ?= 2m

fuzz: ## run each fuzz target for FUZZTIME
	@grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | sed 's|/[^/]*:func | |' | while read -r dir target; do \
		echo "$$target"; $(GO) test -run=NONE -fuzz="^$$target$$" -fuzztime=$(FUZZTIME) -fuzzminimizetime=2s "$$dir" | tail -n 20 || exit 1; done

slurm-test: build ## run four shards on a one-node Slurm of its own (needs root)
	@scripts/need.sh slurm-wlm iproute2
	scripts/slurm-test.sh $(NETREOPT)

# The gate on speed

work-check: ## compare counts of pivots, work and effort with their baselines
	$(GO) test -count=1 -run '^TestWork$$' ./design ./solvers/auto

work-update: ## rewrite those baselines
	$(GO) test -count=1 -run '^TestWork$$' ./design ./solvers/auto -update-work

# Every solver under every kind of change, on a small network of each class, and auto
# on large changes. Both sides repeat their series alike, which makes a sample cheap.
GATE_CELLS := --bench 'Workloads|Reopt//size=small//pct=25//base=P(01|13)' --benchtime 60ms --by solver,change
gate gate-trials: export NETREOPT_REPEAT = 1

gate: build ## fail if a solver is slower than at the git ref BASE; GATE adds flags
	@test -n "$(BASE)" || { echo "usage: make gate BASE=REF" >&2; exit 2; }
	@rm -f out/gate/gate.md out/gate/gate.json
	@$(NETREOPT) gate --ref "$(BASE)" --package . --package ./solvers/auto $(GATE_CELLS) --out out/gate $(GATE) -- -auto -test.short

gate-trials: build ## count the gate's false alarms and detections (an hour and a half)
	@scripts/gate-trials.sh $(NETREOPT) $(GATE_CELLS) -- -auto -test.short
