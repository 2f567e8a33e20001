package main

import (
	"encoding/json"
	"strings"
	"testing"
)

var networks = map[string]string{
	"ok.min":      "p min 3 3\nn 1 10\nn 3 -10\na 1 2 0 6 1\na 2 3 0 -1 1\na 1 3 0 8 5\n",
	"tight.min":   "p min 3 2\nn 1 10\nn 3 -10\na 1 2 0 6 1\na 2 3 0 -1 1\n",
	"endless.min": "p min 2 2\na 1 2 0 -1 -2\na 2 1 0 -1 1\n",
	"surplus.min": "p min 3 2\nn 1 5\nn 2 5\nn 3 -7\na 1 3 0 9 1\na 2 3 0 9 2\n",
	"zero.min":    "p min 2 1\nn 0 1\nn 1 -1\na 0 1 0 1 3\n",
	"ok.chg":      "p series 3 3 3\nt\nk 3 1\nt\nn 1 20\nn 3 -20\nt\nu 3 -1\n",
}

func TestSolveAndVerify(t *testing.T) {
	inScratch(t, networks)
	for _, solver := range []string{"auto", "primal", "dual", "kilter"} {
		for _, c := range []struct {
			args   string
			status int
			says   string
		}{
			{"ok.min", 0, "s 32 f 1 2 6 f 2 3 6 f 1 3 4 d 1"},
			{"tight.min", 1, "s infeasible m 4"},
			{"endless.min", 1, "s unbounded y"},
			{"surplus.min", 1, "s infeasible m 3"},
			{"--allow-surplus surplus.min", 0, "s 9 f 1 3 5 f 2 3 2"},
			{"--zero-based zero.min", 0, "s 3 f 0 1 1 d 0"},
		} {
			solved := netreopt(t, "", "solve --duals --solver "+solver+" "+c.args).want(t, c.status, c.says)
			netreopt(t, solved.stdout, "verify "+c.args+" -").want(t, 0, "Verified")
			if (c.status == 0) != (solved.stderr == "") {
				t.Errorf("%s: the explanation is %q", c.args, solved.stderr)
			}
		}
		for _, cold := range []string{"", "--cold"} {
			netreopt(t, "", "replay ok.min ok.chg --solver "+solver+" "+cold).want(t, 0, "s 32 s 12 s infeasible s 20 c base-ns", "c reopt-ns")
		}
	}
	netreopt(t, "s 32\nf 1 2 6\nf 2 3 6\nf 1 3 4\n", "verify ok.min -").want(t, 0, "Verified")
	netreopt(t, "s 44\nf 1 2 2\nf 2 3 2\nf 1 3 8\n", "verify ok.min -").want(t, 1, "Rejected")
	netreopt(t, "s infeasible\n", "verify ok.min -").want(t, 1, "Rejected")

	var answer struct {
		Status    string
		Objective int
	}
	if err := json.Unmarshal([]byte(netreopt(t, networks["ok.min"], "solve --json -").want(t, 0).stdout), &answer); err != nil || answer.Objective != 32 {
		t.Errorf("JSON gave %+v, %v", answer, err)
	}
}

func TestGeneratedSeriesStayFeasible(t *testing.T) {
	network := netreopt(t, "", "gen network --seed 5").want(t, 0, "p min 400 2000").stdout
	inScratch(t, map[string]string{"n.min": network})
	series := netreopt(t, "", "gen series --change mixed --pct 25 --steps 30 n.min").want(t, 0).stdout
	if answers := netreopt(t, series, "replay n.min -").want(t, 0).stdout; strings.Count("\n"+answers, "\ns ") != 31 || strings.Contains(answers, "infeasible") {
		t.Errorf("want 31 objectives:\n%s", answers)
	}
	if timedOut := netreopt(t, "", "solve --time-limit 1ns n.min").want(t, 3, "time limit"); timedOut.stdout != "" {
		t.Errorf("a solve that gave up printed %q", timedOut.stdout)
	}
}

func TestBadUsageExitsWithTwo(t *testing.T) {
	inScratch(t, networks)
	for line, says := range map[string]string{
		"slove":                             "unknown command",
		"solve":                             "usage: netreopt solve NETWORK",
		"solve none.min":                    "none.min",
		"solve zero.min":                    "zero.min:2: node 0",
		"solve --solver magic ok.min":       `unknown solver "magic"`,
		"replay tight.min ok.chg":           "ok.chg:1: the series is for",
		"gen network --sources 400":         "sources",
		"report --scale cubic ok.min":       "--scale",
		"report ok.min":                     "ok.min: found no benchmark results",
		"report .":                          "no results files",
		"preliminary -":                     "standard input",
		"gate ok.min":                       "give --ref",
		"gate ok.min ok.min":                "void",
		"study --shard 5/4":                 "is not I/N",
		"study --shard 1/25":                "too many",
		"study --slurm 0":                   "--slurm",
		"study --exec lemon":                "NAME=COMMAND",
		"study --exec x=./absent":           "solver x",
		"study --init ok.min":               "exists",
		"study --file ok.min":               "ok.min:1",
		"study --quick --out ok.min/inside": "ok.min",
	} {
		netreopt(t, "", line).want(t, 2, says)
	}
	netreopt(t, "", "--version").want(t, 0, "netreopt version")
	netreopt(t, "", "completion bash").want(t, 0, "complete")
}
