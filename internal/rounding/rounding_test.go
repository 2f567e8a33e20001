package rounding_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/rounding"
	"github.com/netreopt/netreopt/solvers/auto"
)

func TestForStudy(t *testing.T) {
	for _, c := range []struct{ network, series, want string }{
		{
			"n 1 2.5;n 2 -2.5;a 1 2 0 9 0.25", "t;k 1 0.125",
			"{3 1} [25 -25] [{0 1 0 90 250}] [[{cost 0 125}]]",
		},
		{
			"n 1 2;n 2 -2;a 1 2 0 9 inf", "t;k 1 4;t;k 1 inf",
			"{0 0} [2 -2] [{0 1 0 0 0}] [[{cost 0 4} {upper bound 0 9}] [{cost 0 0} {upper bound 0 0}]]",
		},
		{ // the objective would not fit, and the supplies balance only to within noise
			"n 1 0.6666666666666666;n 2 -0.6666666666666667;a 1 2 0 1 1.4142135623730951", "t;n 1 0.25000000049999999;n 2 -0.2500000005",
			"{7 8} [66666667 -66666667] [{0 1 0 100000000 14142135}] [[{supply 0 25000000} {supply 1 -25000000}]]",
		},
	} {
		lines := func(text string) *strings.Reader { return strings.NewReader(strings.ReplaceAll(text, ";", "\n")) }
		f, err := netfile.ReadDIMACS(lines("p min 2 1;"+c.network), "network", 1)
		if err != nil {
			t.Fatal(err)
		}
		steps, _, err := f.ReadSeries(lines("p series 2 1;"+c.series), "series")
		if err != nil {
			t.Fatal(err)
		}
		in, err := rounding.ForStudy(f.Network, steps, auto.New)
		if got := fmt.Sprint(in.Places, in.Network.Supply, in.Network.Arcs, in.Steps); err != nil || got != c.want {
			t.Errorf("%s: got %s, %v", c.network, got, err)
		}
	}
}
