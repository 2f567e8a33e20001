package workload

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

var data = flag.String("data", "", "the folder that holds applications/multicommodity")

func TestLagrangianBound(t *testing.T) {
	// Two origins of 5 share a road of 6 at cost 1000; the rest go at 3000.
	m := multicommodity{
		arcs:     []solvers.Arc{{From: 0, To: 1, Upper: 6, Cost: 1000}, {From: 0, To: 1, Upper: 99, Cost: 3000}},
		supplies: [][]int64{{5, -5}, {5, -5}},
	}
	if bound, err := m.price(auto.New, 200, func([]solvers.Change) {}); err != nil || bound > 18000 || bound < 17910 {
		t.Errorf("the bound is %d, %v; the optimum is 18000", bound, err)
	}
}

func TestPublishedMulticommodityOptima(t *testing.T) {
	if *data == "" {
		t.Skip("needs -data")
	}
	const scale = 1000
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(*data, "applications/multicommodity", name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	for _, name := range []string{"planar30", "planar100", "grid3", "grid10"} {
		var nodes, arcs, commodities int
		var optimum float64
		_, line, _ := strings.Cut(read("optima.tsv"), name+"\t")
		fmt.Sscan(line, &optimum)
		in := strings.NewReader(read(name + ".txt"))
		fmt.Fscan(in, &nodes, &arcs, &commodities)
		m := multicommodity{arcs: make([]solvers.Arc, arcs), supplies: make([][]int64, nodes)}
		for i := range m.arcs {
			a := &m.arcs[i]
			fmt.Fscan(in, &a.From, &a.To, &a.Cost, &a.Upper)
			a.From, a.To, a.Cost = a.From-1, a.To-1, a.Cost*scale
		}
		for range commodities {
			var from, to, demand int64
			if _, err := fmt.Fscan(in, &from, &to, &demand); err != nil {
				t.Fatal(name, err)
			}
			if m.supplies[from-1] == nil {
				m.supplies[from-1] = make([]int64, nodes)
			}
			m.supplies[from-1][from-1] += demand
			m.supplies[from-1][to-1] -= demand
		}
		m.supplies = slices.DeleteFunc(m.supplies, func(supply []int64) bool { return supply == nil })
		bound, err := m.price(auto.New, 200, func([]solvers.Change) {})
		gap := 1 - float64(bound)/scale/optimum
		if t.Logf("%s: %.4f%% below", name, 100*gap); err != nil || gap < 0 || gap > 0.005 {
			t.Errorf("%s: the bound is %d/%d, %v; the optimum is %v", name, bound, scale, err, optimum)
		}
	}
}

func TestFixedShapeKeepsTheAnswers(t *testing.T) {
	family, _ := Find("scheduler")
	family.Arcs, family.Steps = 400, 30
	w, err := family.Generate(1)
	if err != nil {
		t.Fatal(err)
	}
	answers := func(w Workload) (objectives []int64) {
		solver, err := auto.New(w.Network)
		for _, step := range w.Steps {
			if err == nil {
				err = solver.Apply(step...)
			}
			if err != nil {
				t.Fatal(err)
			}
			result, _ := solver.Solve(t.Context())
			objectives = append(objectives, result.Objective)
		}
		return objectives
	}
	if got, want := answers(w.InFixedShape()), answers(w); !slices.Equal(got, want) || slices.Contains(want, 0) {
		t.Errorf("got %v, want %v", got, want)
	}
}
