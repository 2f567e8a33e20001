package dimacs_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"runtime"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

const (
	network = "c a detour\np min 3 3\nn 1 10\nn 3 -10\na 1 2 0 6 1\na 2 3 0 -1 1\na 1 3 0 9 5\n"
	series  = "p series 3 3 2\nt\nk 3 1\nu 1 5\nt\nn 1 9\nn 3 -9\nl 2 1\n"
)

func read(t *testing.T, text string) *dimacs.Problem {
	t.Helper()
	p, err := dimacs.ReadNetwork(strings.NewReader(text), "net", dimacs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write([]byte(text))
	w.Close()
	return packed.String()
}

func inUTF16(text string) string {
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	return string(wide)
}

func TestFilesAsPeopleHaveThem(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	forms := map[string]func(string) string{
		"gzip": gzipped, "UTF-16": inUTF16, "upper case": strings.ToUpper, "no final newline": strings.TrimSpace,
		"BOM":         func(s string) string { return "\ufeff" + s },
		"code page":   func(s string) string { return "c Z\xfcrich \x85 \xa0\n" + s },
		"CRLF":        replace("\n", "\r\n"),
		"tabs":        replace(" ", "\t "),
		"blank lines": replace("\n", "\n \n"),
		"floats":      replace(" 9", " 9.000000", " 5\n", " 5e+00\n"),
		"late nodes":  replace("n 3 -10\n", "", "9 5\n", "9 5\nn 3 -10\n"),
	}
	want := read(t, network)
	wantSteps, err := want.ReadSeries(strings.NewReader(series), "chg")
	if err != nil {
		t.Fatal(err)
	}
	for name, form := range forms {
		got := read(t, form(network))
		steps, err := got.ReadSeries(strings.NewReader(form(series)), "chg")
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if diff := cmp.Diff(want.Network, got.Network) + cmp.Diff(wantSteps.Steps, steps.Steps); diff != "" {
			t.Errorf("%s (-clean +got):\n%s", name, diff)
		}
	}
}

func TestAnswersAreInTheFilesTerms(t *testing.T) {
	for text, want := range map[string]string{
		network: "s 32\nf 1 2 6\nf 2 3 6\nf 1 3 4\n",
		"p min 2 2\nn 1 0.3\nn 2 -0.3\na 1 2 0 0.1 0.1\na 1 2 0 1 2.25\n":       "s 0.46\nf 1 2 0.1\nf 1 2 0.2\n",
		"p asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 2\na 2 3 2\na 2 4 9\n":             "s 4\nf 1 3 0\nf 1 4 1\nf 2 3 1\nf 2 4 0\n",
		"p max 3 3\nn 1 s\nn 3 t\na 1 2 4\na 2 3 3\na 1 3 2\n":                  "s 5\nf 1 2 3\nf 2 3 3\nf 1 3 2\n",
		"p min 150000000 1\nn 7 2\nn 150000000 -2\na 7 150000000 0 inf 3\n":     "s 6\nf 7 150000000 2\n",
		"p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 4 1\n":                               "s infeasible\n",
		"p min 2 2\na 1 2 0 9223372036854775807 -2\na 2 1 0 -1 1\n":             "s unbounded\n",
		"p min 2 1\nn 1 -1\nn 2 1\na 1 2 -3 -1 7\nc a true upper bound of -1\n": "s -7\nf 1 2 -1\n",
	} {
		p := read(t, text)
		var solution solvers.Solution
		solver, err := auto.New(p.Network)
		if err == nil {
			_, err = solver.Solve(t.Context())
		}
		if err != nil {
			t.Fatal(err)
		}
		var plain, proved strings.Builder
		if err := errors.Join(solver.Solution(&solution), p.WriteSolution(&plain, &solution, false), p.WriteSolution(&proved, &solution, true)); err != nil {
			t.Fatal(err)
		}
		if plain.String() != want {
			t.Errorf("%q gives %q, want %q", text, plain.String(), want)
		}
		again, err := p.ReadSolution(strings.NewReader(proved.String()), "sol")
		if err != nil || solvers.Verify(p.Network, again) != nil {
			t.Errorf("%q: the written proof %q does not read back and verify: %v", text, proved.String(), err)
		}
	}
}

func TestFaultsNameLineAndCause(t *testing.T) {
	packed := gzipped(network)
	for _, c := range []struct{ network, series, want string }{
		{"", "", `net: expected "p min`},
		{"p min 2 1\na 0 1 0 1 1\n", "", "net:2: node 0"},
		{"p min 2 1\na 1 3 0 1 1\n", "", "net:2: node 3 is not among"},
		{"p min 2 1\na 1 2 5\n", "", "net:2: expected \"a FROM TO LOWER UPPER COST\""},
		{"p min 2 2\na 1 2 0 1 1\n", "", "net:2: the file ends after 1 arcs"},
		{"p min 2 0\na 1 2 0 1 1\n", "", "net:2: more arcs"},
		{"p min 2 1\na 1 2 3 2 1\n", "", "net:2: invalid problem: arc 1 has lower bound 3"},
		{"p min 2 1\na 1 2 0 1 NaN\n", "", "net:2: cost \"NaN\""},
		{"p min 2 1\na 1 2 0 1 1,5\n", "", "net:2: cost \"1,5\""},
		{"p min 2 1\na 1 2 0 1 -1e30\n", "", "net:2: cost"},
		{"p min 2 0\nn 1 1\nn 1 2\n", "", "net:3: node 1 is already given"},
		{"p min 2 999999999999\n", "", "net:1: 999999999999 arcs: the count must be from 0 to the limit"},
		{"p min 1 0\nc " + strings.Repeat("x", dimacs.MaxLineLength), "", "net:2: the line is longer"},
		{packed[:len(packed)-6], "", "cut off"},
		{"p min 2 1\na 1 2 0 1 0.12345678901234567890123\n", "", "needs more than 64 bits"},
		{network, "p series 3 4 0\n", "chg:1: the series is for"},
		{network, "p series 3 3 1\nk 1 1\n", "chg:2: a change before"},
		{network, "p series 3 3 1\nt\nk 4 1\n", "chg:3: arc 4"},
		{network, "p series 3 3 1\nt\nl 1 7\n", "chg:3: invalid problem"},
		{network, "p series 3 3 2\nt\n", "chg:2: the file ends after 1"},
	} {
		p, err := dimacs.ReadNetwork(strings.NewReader(c.network), "net", dimacs.Options{})
		if err == nil {
			_, err = p.ReadSeries(strings.NewReader(c.series), "chg")
		}
		if _, positioned := errors.AsType[*dimacs.Error](err); !positioned || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q with %q: got %v, want %s", c.network, c.series, err, c.want)
		}
	}
}

func TestZeroBased(t *testing.T) {
	p, err := dimacs.ReadNetwork(strings.NewReader("p min 2 1\nn 0 1\nn 1 -1\na 0 1 0 1 1\n"), "net", dimacs.Options{ZeroBased: true})
	if err != nil || p.Network.Supply[0] != 1 || p.NodeNumber(1) != 1 {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestMemoryFollowsTheData(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := dimacs.ReadNetwork(strings.NewReader("p min 200000000 500000000\na 1 2 0 1 1\n"), "net", dimacs.Options{})
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 2<<20 {
		t.Errorf("a false header took %d bytes, with the error %v", used, err)
	}
}
