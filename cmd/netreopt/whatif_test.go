package main

import (
	"strings"
	"testing"
)

func TestMatrices(t *testing.T) {
	const tableau = ",D1,D2,Supply\nS1,4,1,5\nS2,2,9,5\nDemand,6,4,\n"
	netreopt(t, tableau, "solve -").want(t, 2, "give --matrix")
	for _, c := range []struct {
		text, flags string
		status      int
		want        string
	}{
		{tableau, "", 0, "s 18 f S1 D1 1 f S1 D2 4 f S2 D1 5 f S2 D2 0"},
		{tableau, "--maximize", 0, "s 58"},
		{tableau, "--unmatched-cost 3", 0, "s 17"},
		{strings.Replace(tableau, "9,5", "9,7", 1), "", 1, "--allow-surplus"},
		{"4 1.5 3\ninf 2 6\n", "--paths", 0, "path 1 r1 c3 path 1 r2 c2"},
		{"4;1,5\n;2\n9;9\n", "", 0, "s 6 "},
		{"sep=;\r\n4;1,5\r\n;2\r\n9;9\r\n", "", 0, "s 6 "},
		{"sep=;\n1;2\n3;x\n", "", 2, ":3: the cost"},
		{"1,\n2,\n", "", 1, "all forbidden"},
		{"-inf,5\n3,-2\n", "--maximize --ranges", 0, "r 1 -inf 10 r 2 -inf inf"},
		{"-1,5\n-3,-2\n", "--maximize --unmatched-cost 0 --paths", 0, "s 5 "},
		{"7\n3\n5\n", "--paths", 0, "path 1 r2 c1"},
		{",a,b\na,5,1\nb,1,5\n", "--duals", 0, "f a b 1 f b a 1 f b b 0 d a"},
		{"x,y\n5,1\n1,5\n", "", 0, "f r1 y 1"},
		{"x,5,1\ny,1,5\n", "", 0, "f x c2 1"},
		{"u w\nx 5 1\ny 1 5\n", "", 0, "f x w 1"},
		{"| | p | q |\n|---|---|---|\n| x y | 5 | 1 |\n", "", 0, `f "x y" q 1`},
		{",0,1\n0,5,1\n1,1,5\n", "", 0, "read as --labels both"},
		{",0,1\n0,5,1\n1,1,5\n", "--labels none", 0, "s 2 f r1 c1 0"},
		{"NA,1,3\n2,4,5\n3,2,1\n", "", 0, "read as --labels both"},
		{",D1,D2,Oferta\nA,4,1,5\nB,2,9,7\nDemanda,6,4,\n", "", 0, ":4: the last row and column look like demands"},
		{",D1,D2,Stock\nA,,1,5\nB,2,9,5\nNeed,6,4,10\n", "", 0, "look like demands"},
		{"4;1;5\n;9;5\n6;4;\n", "", 0, "look like demands"},
		{"1,2\n,\n3,4\n", "", 0, ":2: a row or column is empty"},
		{"4,x,3\n1,2,3\n", "", 2, `:1: the cost of r1 to c2 is "x"`},
		{"1,2\n3\n", "", 2, ":2: the row has 1 cells"},
		{",a,a\nx,1,2\n", "", 2, `:1: the label "a" comes twice`},
		{",a,supply\nx,1,2\n", "", 2, "needs both"},
		{",a,supply\nx,1,2\ndemand,-2,\n", "", 2, ":3: the demand -2 is negative"},
		{"p min 1 0\n", "", 2, "no grid of costs"},
	} {
		netreopt(t, c.text, "solve --matrix - "+c.flags).want(t, c.status, c.want)
	}
}

func TestPlainMatricesGetNoWarning(t *testing.T) {
	for _, text := range []string{",2,3\n2,,4\n3,4,\n", ",7,3\n1,,4\n5,6,\n", "4,1,5\n2,9,5\n6,4,3\n"} {
		if got := netreopt(t, text, "solve --matrix --labels none -"); got.stderr != "" {
			t.Errorf("%q: %s", text, got.stderr)
		}
	}
}

func TestVerifyAndStartTakeWhatSolvePrints(t *testing.T) {
	inScratch(t, map[string]string{
		"same.csv":   ",a,b,c\na,5,1,\nb,1,7,2.5\n",
		"ring.min":   "p min 3 4\nn 1 4\nn 3 -4\na 1 2 0 9 1\na 2 3 0 9 2\na 3 2 2 2 1\na 1 3 0 1 9\n",
		"sparse.min": "p min 900000 2\nn 7 4\nn 9 -1\na 7 9 0 9 1\na 7 8 2 9 1\n",
	})
	for _, file := range []string{"--matrix same.csv", "ring.min", "sparse.min"} {
		for _, terms := range []string{"", "--maximize", "--unmatched-cost 2", "--maximize --unmatched-cost 6"} {
			for _, proof := range []string{"", "--duals"} {
				solved := netreopt(t, "", "solve --ranges --paths "+strings.Join([]string{file, terms, proof}, " "))
				netreopt(t, solved.stdout, "verify "+file+" - "+terms).want(t, 0, "Verified")
				verdict, _, _ := strings.Cut(solved.stdout, "\n")
				netreopt(t, solved.stdout, "solve --start - "+file+" "+terms).want(t, solved.status, verdict)
			}
		}
	}
	netreopt(t, "s 8\nf 1 2 4\nf 2 3 6\nf 3 2 2\n", "verify --unmatched-cost 2 ring.min -").want(t, 1, "Rejected")
	netreopt(t, "", "solve --paths ring.min").want(t, 0, "path 4 1 2 3 cycle 2 2 3 2")
	netreopt(t, "", "solve --paths --ranges --json ring.min").want(t, 0, `{"arc":1,"low":"-inf","high":7}`, `"cycles":[{"amount":2,"nodes":[2,3,2],"arcs":[2,3]}]`)
}

func TestCurves(t *testing.T) {
	const third = "0.3333333333333333"
	inScratch(t, map[string]string{
		"money.min":   "p min 2 3\nn 1 1\nn 2 -1\na 1 2 0 1 1\na 1 2 0 1 2\na 1 2 0 1 5\n",
		"<b>.min":     "p min 2 3\nn 1 1\nn 2 -1\na 1 2 0 1 6\na 1 2 0 1 3\na 1 2 0 1 1\n",
		"large.min":   "p min 2 3\nn 1 4\nn 2 -4\na 1 2 0 1 1\na 1 2 0 1 2\na 1 2 0 1 5\n",
		"thirds.min":  "p min 3 2\nn 1 " + third + "\nn 2 0.6666666666666666\nn 3 -1\na 1 3 0 1 0\na 2 3 0 1 0\n",
		"narrow.max":  "p max 3 2\nn 1 s\nn 3 t\na 1 2 2\na 2 3 4\n",
		"wide.max":    "p max 3 2\nn 1 s\nn 3 t\na 1 2 6\na 2 3 4\n",
		"roads.csv":   "from,to,cost\nx,z,1\ny,z,3\n",
		"now.csv":     "node,supply\nx,2\ny,2\nz,0\n",
		"doubled.csv": "node,supply\nz,-5\ny,2\nx,2\n",
	})
	netreopt(t, "", "curve --out plots money.min <b>.min").want(t, 0, "b 0 1 b 0.25 2.25 b 0.6 2.6 b 1 1")
	if got := slurp(t, "plots/frontier.csv"); got != "from,to\n1,6\n2,3\n5,1\n" {
		t.Errorf("the frontier is %q", got)
	}
	if got := slurp(t, "plots/curve.svg"); !strings.Contains(got, "to &lt;b&gt;.min") {
		t.Errorf("the plot does not name its files as text:\n%s", got)
	}
	netreopt(t, "", "curve money.min large.min").want(t, 0, "b 0 1 b 1/3 3 b 2/3 8 b 1 infeasible")
	netreopt(t, "", "curve --maximize money.min large.min").want(t, 0, "b 0 5 b 1/3 7 b 2/3 8")
	netreopt(t, "", "curve --out empty large.min large.min").want(t, 1, "b 0 infeasible b 1 infeasible")
	netreopt(t, "", "curve thirds.min thirds.min").want(t, 0, "b 0 0 b 1 0", "taken as noise")
	netreopt(t, "", "curve narrow.max wide.max").want(t, 0, "b 0 2 b 0.5 4 b 1 4")
	netreopt(t, "", "curve --allow-surplus --nodes now.csv --to-nodes doubled.csv roads.csv roads.csv").want(t, 0, "b 0 0 b 0.4 2 b 0.8 8 b 1 infeasible")
	netreopt(t, "", "curve large.min <b>.min").want(t, 2, "the cost of arc 1 (1 to 2) and in the supply of node 1")
	netreopt(t, "", "curve money.min thirds.min").want(t, 2, "not of one shape")
}
