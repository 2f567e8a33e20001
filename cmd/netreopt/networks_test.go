package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestNetworksAsPeopleHoldThem(t *testing.T) {
	t.Chdir("testdata/networks")
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{"solve float-5x5.asn", 0, "s 2.20137757786942"},
		{"solve neglog-2x2.asn", 0, "s 0.106361015991409"},
		{"solve --exact neglog-2x2.asn", 0, "s 0.1063610159914098144 f"},
		{"solve ot-thirds.min", 0, "s 56.8333333333333"},
		{"solve ot-thirds.min", 0, "differ by 1e-16, which was taken as noise"},
		{"solve --tolerance 0 ot-thirds.min", 1, "--tolerance 2e-16"},
		{"solve ot-3x3-6places.min", 0, "s 0.42367"},
		{"solve --exact bigm-1e9.asn", 0, "s 3.123456789 f"},
		{"replay --allow-surplus rejoin.csv rejoin.chg", 0, "s 3 s 5 s 2 c"},
		{"solve --allow-surplus --column from=to --column to=from rejoin.csv", 1, "s infeasible"},
		{"solve inf-cost.asn", 0, "s 4 f"},
		{"replay detour.min fine2.chg", 0, "s 32 s 29.2499999999999998 c"},
		{"replay path.max max-cost.chg", 2, "max-cost.chg:3: a maximum flow problem has no costs"},
		{"gen series --change mixed path.max", 2, "no costs"},
		{"gen series --steps 1 path.max", 0, "t u"},
		{"solve asn-same-side.asn", 2, "asn-same-side.asn:5: arc 2 (3 to 4)"},
		{"solve asn-reversed.asn", 2, "asn-reversed.asn:4: arc 1 (3 to 1)"},
		{"solve cap-1e30.min", 0, "s 15 f"},
		{"solve cap-plusinf.min", 0, "s 15 f"},
		{"solve cap-1e18-decimal.min", 0, "s 7.5 f"},
		{"solve cap-int32max-decimal.min", 0, "s 0.3703703673 f"},
		{"solve cap-minus2.min", 2, "write inf"},
		{"solve trailing-comment.min", 0, "s 15 f"},
		{"solve rect-2x3.asn", 1, "--allow-shortage"},
		{"solve --allow-shortage rect-2x3.asn", 0, "s 3 f"},
		{"solve --allow-shortage shortage.min", 0, "s 13 f"},
		{"solve bottleneck.min", 1, "--most-flow"},
		{"solve --most-flow bottleneck.min", 0, "s 6 f 1 2 3"},
		{"solve --most-flow bottleneck.min", 0, "ships 3 of 5"},
		{"solve osm-ids.min", 0, "s 1 f 5000000001 5000000002 1"},
		{"verify detour.min noise-objective.sol", 1, "--tolerance"},
		{"verify --tolerance 1e-9 detour.min noise-objective.sol", 0, "Verified"},
		{"verify detour.min p-prices.sol", 0, "Verified"},
	} {
		got := netreopt(t, "", c.line).want(t, c.status, c.says)
		if args, solved := strings.CutPrefix(c.line, "solve "); solved && c.status < 2 {
			netreopt(t, got.stdout, "verify "+args+" -").want(t, 0, "Verified")
			netreopt(t, netreopt(t, "", c.line+" --duals").stdout, "verify "+args+" -").want(t, 0, "Verified")
		}
	}
	netreopt(t, "s 4\nf 1 2 2\nf 2 3 2\n", "verify --most-flow bottleneck.min -").want(t, 1, "it ships 2, but 3 can be shipped")
	netreopt(t, "s 0\n", "verify --allow-shortage shortage.min -").want(t, 1, "Rejected")
	netreopt(t, "s 2.8134\nf 1 3 1\nf 1 4 0\nf 2 3 0\nf 2 4 1\n", "verify neglog-2x2.asn -").want(t, 1, "Rejected")
	for _, c := range []struct {
		network string
		status  int
		says    string
	}{
		{"p min 2 1\nn 1 4e17\nn 2 -4e17\na 1 2 0 inf 0.5\n", 0, "s 200000000000000000 f"},
		{"p min 2 1\nn 1 123456789012345\nn 2 -123456789012345\na 1 2 0 inf 1000000001\n", 0, "s 123456789135801789012345 f"},
		{"p min 2 1\nn 1 10000000000001\nn 2 -10000000000000\na 1 2 0 inf 1\n", 1, "a difference of 1."},
		{"p min 2 3\nn 1 1\nn 2 -1\n" + strings.Repeat("a 1 2 0 0.3333333333333333 3\n", 3), 0, "hold back 1e-16"},
		{"p min 2 1\nn 1 -2\nn 2 2\na 1 2 -inf 0 3\n", 0, "s -6 f 1 2 -2"},
		{"p max 3 2\nn 1 s\nn 3 t\na 1 2 1234.5678901234567\na 2 3 0.00012345678901234567\n", 0, "s 0.000123456789012"},
	} {
		netreopt(t, c.network, "solve -").want(t, c.status, c.says)
	}
}

func TestArcLists(t *testing.T) {
	inScratch(t, map[string]string{
		"roads.csv":       "\ufeffRoads, 2026\r\n\r\nFrom;To;Cost;Capacity;Note\r\nK\u00f6ln;\"New York\";1,5;6;\r\nK\u00f6ln;=HUB;0,5;;x\r\n=HUB;New York;2;1.000,0;\r\n;;;;\r\n",
		"roads.nodes.csv": "node,supply\nK\xf6ln,10\nNew York,-10\n",
		"more.csv":        "node,supply,demand\nK\u00f6ln,2000,\nNew York,,2000\n",
		"what-if.chg":     "p series 3 3\nt\nn K\u00f6ln 4\nn \"New York\" -4\nt\nv Oslo\na K\u00f6ln Oslo 0 1 0\na Oslo \"New York\" 0 1 0\n",
		"study.toml":      "networks = [\"roads*.csv\"]\nchanges = [\"cost\"]\npercents = [5]\nsteps = [3]\nbench_time = \"1ms\"\n",
	})
	solved := netreopt(t, "", "solve --duals roads.csv").want(t, 0, `s 19 f Köln "New York" 6 f Köln =HUB 4`, `not used: "Note"`)
	netreopt(t, solved.stdout, "verify roads.csv -").want(t, 0, "Verified")
	netreopt(t, solved.stdout, "solve --start - --json roads.csv").want(t, 0, `{"from":"Köln","to":"New York","flow":6}`)
	netreopt(t, "", "solve roads.csv --nodes more.csv").want(t, 1, `(Köln to "New York")`, "The shortfall is 994")
	netreopt(t, "", "replay --flows roads.csv what-if.chg").want(t, 0, `s 6 f Köln "New York" 4 1`, "s 4.5", "f Köln Oslo 1 4")
	for _, kind := range []string{"rhs", "shape"} {
		netreopt(t, netreopt(t, "", "gen series roads.csv --change "+kind).want(t, 0).stdout, "replay roads.csv -").want(t, 0, "c reopt-ns")
	}
	netreopt(t, "", "study --file study.toml --out out").want(t, 0, "fastest")
	for table, says := range map[string]string{
		"from,to\na,b\n":                    ":1: expected a header",
		"from,to,cost\na,b,1,5\n":           ":2: the row has 4 cells",
		"from;to;cost\n\na;b;1.500\n":       ":3: 1.500 could have a decimal mark",
		"from,to,cost\na,,1\n":              ":2: a node has no name",
		"from,to,cost\na,b,\n":              ":2: the cost is empty",
		"from,to,cost\na,b,1\n\"a,b,1\nc\n": ":3: a quote is out of place",
		"from,to,cost,weight\n":             "could both be cost",
	} {
		netreopt(t, table, "solve -").want(t, 2, says)
	}
}

func TestReplayAnswersAPipeAtOnce(t *testing.T) {
	t.Chdir("testdata/networks")
	series, feed := io.Pipe()
	answers, out := io.Pipe()
	status := make(chan int)
	go func() {
		code := run(t.Context(), []string{"replay", "detour.min", "-"}, series, out, io.Discard)
		out.Close()
		status <- code
	}()
	lines := bufio.NewScanner(answers)
	for _, exchange := range [][2]string{{"", "s 32"}, {"p series 3 3\nt\nk 3 1\nt\n", "s 12"}, {"k 3 0.25\nt\n", "s 6"}} {
		if exchange[0] != "" {
			fmt.Fprint(feed, exchange[0])
		}
		if lines.Scan(); lines.Text() != exchange[1] {
			t.Fatalf("after %q came %q, not %q", exchange[0], lines.Text(), exchange[1])
		}
	}
	feed.Close()
	if rest, _ := io.ReadAll(answers); !strings.HasPrefix(string(rest), "c base-ns") || <-status != 0 {
		t.Errorf("it ended with %q", rest)
	}
}

// endless repeats a line.
type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestFaultsAreRefusedWhereTheyFirstShow(t *testing.T) {
	t.Chdir("testdata/networks")
	for _, c := range []struct{ line, start, repeated, says string }{
		{"solve -", "p min 9 0\n", "n 1 1\n", ":3: node 1 is already given"},
		{"verify detour.min -", "s 1\n", "f 1 2 1\n", ":3: more flows"},
		{"verify detour.min -", "s 1\n", "d 1 2\n", ":3: node 1 already"},
		{"verify detour.min -", "s infeasible\n", "i 1\n", ":5: the cut"},
		{"verify detour.min -", "s unbounded\n", "y 1\n", ":5: the cycle"},
	} {
		var said strings.Builder
		if status := run(t.Context(), strings.Fields(c.line), io.MultiReader(strings.NewReader(c.start), endless(c.repeated)), io.Discard, &said); status != 2 || !strings.Contains(said.String(), c.says) {
			t.Errorf("%s on %q: status %d, %s", c.line, c.repeated, status, &said)
		}
	}
	silent, feed := io.Pipe()
	defer feed.Close()
	if status := run(t.Context(), strings.Fields("solve --time-limit 1ms -"), silent, io.Discard, io.Discard); status != 3 {
		t.Errorf("waiting for input past the time limit gave status %d", status)
	}
}
