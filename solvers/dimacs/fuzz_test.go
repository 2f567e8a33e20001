package dimacs_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// refused reports whether there is an error, which must then name the file.
func refused(t *testing.T, err error) bool {
	if _, positioned := errors.AsType[*dimacs.Error](err); err != nil && !positioned {
		t.Fatalf("an error with no file: %v", err)
	}
	return err != nil
}

// What is accepted must be written and read back the same, and every solver
// must prove one answer for it or call it out of range.
func FuzzNetwork(f *testing.F) {
	for _, seed := range []string{
		network, inUTF16(network), gzipped(network), "p asn 2 1\nn 1\na 1 2 1.5\n", "p max 2 1\nn 1 s\nn 2 t\na 1 2 inf\n",
		"p min 2 2\nn 1 288230376151711744\nn 2 -288230376151711744\na 1 2 -5 4e18 -1\na 2 1 0 1e18 0\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := dimacs.ReadNetwork(strings.NewReader(text), "net", dimacs.Options{})
		if refused(t, err) || len(p.Network.Supply) > 1000 {
			return
		}
		var written strings.Builder
		if err := dimacs.WriteNetwork(&written, p.Network); err != nil {
			t.Fatal(err)
		}
		// Rescaling can take a value past the limit that a file may state.
		again, err := dimacs.ReadNetwork(strings.NewReader(written.String()), "again", dimacs.Options{})
		if errors.Is(err, solvers.ErrRange) {
			return
		}
		if err != nil || !cmp.Equal(p.Network, again.Network, cmpopts.EquateEmpty()) {
			t.Fatalf("%q does not read back: %v", written.String(), err)
		}
		answers := map[string]bool{}
		for name, factory := range factories {
			if got, err := answer(t, factory, p, len(text)%2 == 0); err == nil {
				answers[got] = true
			} else if !errors.Is(err, solvers.ErrRange) {
				t.Fatalf("%s: %v", name, err)
			}
		}
		if len(answers) > 1 {
			t.Fatalf("the solvers disagree: %v", answers)
		}
	})
}

// Every step that is accepted must apply.
func FuzzSeries(f *testing.F) {
	f.Add(series)
	f.Add("p series 3 3 1\nt\nk 1 0.25\nl 3 1e1\nu 3 -1\n")
	f.Fuzz(func(t *testing.T, text string) {
		p := read(t, network)
		s, err := p.ReadSeries(strings.NewReader(text), "chg")
		if refused(t, err) {
			return
		}
		for i, step := range s.Steps {
			if err := p.Network.Apply(step...); err != nil {
				t.Fatalf("step %d: %v", i+1, err)
			}
		}
	})
}

// Verify must accept no answer but the right one.
func FuzzSolution(f *testing.F) {
	f.Add("s 32\nf 1 2 6\nf 2 3 6\nf 1 3 4\nd 1 0\nd 2 4\nd 3 5\n")
	f.Add("s infeasible\nm 1\ni 1\n")
	f.Add("s unbounded\ny 2\nw 1 3 9\nw 1 2 1.0\nw 2 3 1\n")
	f.Fuzz(func(t *testing.T, text string) {
		p := read(t, network)
		s, err := p.ReadSolution(strings.NewReader(text), "sol")
		if !refused(t, err) && solvers.Verify(p.Network, s) == nil && p.FormatResult(s.Result) != "32" {
			t.Fatalf("accepted the answer %s", p.FormatResult(s.Result))
		}
	})
}
