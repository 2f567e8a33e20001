package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestOneLargeNumberSpoilsNothing(t *testing.T) {
	t.Chdir("testdata/floats")
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{"solve --allow-surplus ample-infeasible.min", 1, "must take in a net 40.5, but the bounds on arc 1 allow at most 30"},
		{"solve missed-cycle.min", 1, "costs -6.8"},
		{"verify missed-cycle.min unbounded.sol", 0, "Verified: unbounded"},
		{"replay stale-scale.min stale-scale.chg", 0, "s -999999999999999949 s 51 s infeasible"},
		{"replay --cold stale-scale.min stale-scale.chg", 0, "s -999999999999999949 s 51 s infeasible"},
		{"replay sticky-noise.min sticky-noise.chg", 0, "s 0.333333333333333 s infeasible"},
		{"verify verify-loose.min verify-loose.sol", 1, "but the answer is -27138275.4229"},
		{"verify --allow-surplus ample-supply.min ample-supply.sol", 1, "arc 2 (1 to 3) carries more than its upper bound"},
		{"verify --allow-surplus three.min false-duals.sol", 1, "arc 1 (1 to 2) has a positive reduced cost"},
		{"verify --most-flow three.min false-duals.sol", 1, "arc 1 (1 to 2) has a positive reduced cost"},
		{"verify --tolerance 1e-6 three.min false-duals.sol", 1, "arc 1 (1 to 2) has a positive reduced cost"},
		{"verify parallel.min parallel.sol", 1, "parallel arcs take their flows in order"},
		{"solve --exact twenty-digits.min", 0, "s -66227047.247211009264 f"},
		{"solve whole-penalty.asn", 0, "s 1000000000000000002 f"},
		{"solve forbidden-row.asn", 1, "an infinite cost forbids arcs 1, 2"},
	} {
		netreopt(t, "", c.line).want(t, c.status, c.says)
	}
}

func TestVerifyPassesOurOwnAnswersUnderEveryFlag(t *testing.T) {
	t.Chdir("testdata/floats")
	networks, _ := filepath.Glob("*.[ma][is]n")
	for _, network := range networks {
		for _, flag := range []string{"", "--allow-surplus", "--allow-shortage", "--most-flow", "--exact", "--tolerance 1e-6"} {
			args := flag + " " + network
			netreopt(t, netreopt(t, "", "solve "+args).stdout, "verify "+args+" -").want(t, 0, "Verified")
			netreopt(t, netreopt(t, "", "solve --duals "+args).stdout, "verify "+args+" -").want(t, 0, "Verified")
		}
	}
	if len(networks) < 10 {
		t.Errorf("only %v were found", networks)
	}
}

func TestReplayGoesOnPastWholeNumbers(t *testing.T) {
	t.Chdir("testdata/floats")
	for series, says := range map[string]string{
		"t\nk 3 4\nt\nk 3 0.5\nt\nk 3 7\n":                   "s 32 s 28 s 8 s 40 c",
		"t\nk 3 1e18\nt\nk 3 3\n":                            "s 32 s 4000000000000000012 s 24 c",
		"t\nz 2\nu 3 -1\nt\nn 1 1e19\nn 3 -1e19\nt\nk 3 0\n": "s 32 s 50 s 50000000000000000000 s 0 c",
	} {
		for _, flag := range []string{"", "--cold"} {
			netreopt(t, "p series 3 3\n"+series, "replay three.min - "+flag).want(t, 0, says)
		}
	}
}

func TestStudyTakesWhatReplayDoes(t *testing.T) {
	inScratch(t, map[string]string{
		"long.min": "p min 3 4\nn 1 0.3333333333333333\nn 3 -0.33333333333333337\n" +
			"a 1 2 -inf 1e18 1.4142135623730951\na 2 3 0 inf 1e-9\na 1 3 0 1 inf\na 1 3 0 1 1e18\n",
		"long.chg":        "p series 3 4\nt\nk 3 0.1\nt\nn 1 0.1\nn 3 -0.1\nv\na 1 4 0 1 inf\nt\nz 2\n",
		"pairs.asn":       "p asn 4 4\nn 1\nn 2\na 1 3 1e18\na 1 4 1e18\na 2 3 2\na 2 4 5\n",
		"pairs.chg":       "p series 4 4\nt\nk 4 1\n",
		"roads.csv":       "from,to,cost\nLyon,Paris,1e15\n",
		"roads.nodes.csv": "node,supply\nLyon,1e15\nParis,-1e15\n",
		"roads.chg":       "p series 2 1\nt\nn Lyon 2\nn Paris -2\n",
		"zero.min":        "p min 2 1\nn 0 1\nn 1 -1\na 0 1 0 inf 0.1\n",
		"zero.chg":        "p series 2 1\nt\nn 0 2\nn 1 -2\n",
		"study.toml":      "bench_time = \"1ms\"\n[[recording]]\nseries = [\"*.chg\"]\n",
	})
	netreopt(t, "", "study --file study.toml --out out").want(t, 0)
	if results := slurp(t, "out", "results.txt"); strings.Count(results, "cpu-ns/op") < 20 {
		t.Errorf("some runs have no time:\n%s", results)
	}
}

func TestAGeneratedSeriesIsHeldToTheTrueAmounts(t *testing.T) {
	const wide = "p min 3 3\nn 1 1e19\nn 3 -1e19\na 1 3 0 inf 1\na 1 2 0 0.107 0\na 2 3 0 0.107 0\n"
	netreopt(t, wide, "gen series --change lower -").want(t, 2, "too many digits for the generator")
	netreopt(t, wide, "gen series --change cost -").want(t, 0, "p series 3 3 200")
}

func TestNoiseBelowTheFloatsIsStillNoted(t *testing.T) {
	inScratch(t, map[string]string{"speck.min": "p min 2 1\nn 1 1e-400\nn 2 -1.0000000000001e-400\na 1 2 0 inf 1\n"})
	solved := netreopt(t, "", "solve speck.min").want(t, 0, "taken as noise")
	netreopt(t, solved.stdout, "verify speck.min -").want(t, 0, "Verified")
}

func TestAWiderToleranceStillPassesTheDefaultAnswer(t *testing.T) {
	inScratch(t, map[string]string{"noisy.min": "p min 3 2\nn 1 1000000\nn 2 1\nn 3 -1000000.9999999\na 1 3 0 inf -0.000001\na 2 3 0 inf 1\n"})
	for _, flag := range []string{"--tolerance 1e-9", "--tolerance 1e-3"} {
		for _, solve := range []string{"solve", "solve --duals", "solve " + flag} {
			netreopt(t, netreopt(t, "", solve+" noisy.min").stdout, "verify noisy.min - "+flag).want(t, 0, "Verified")
		}
	}
}
