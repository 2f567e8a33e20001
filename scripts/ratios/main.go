// Command ratios measures netreopt's solvers beside LEMON and Clp. Every
// contender is a separate process that speaks the replay protocol; they run in
// random order within each round, and their objectives must agree. It also
// races auto against the pure methods, and package floats against POT and scipy, from
// this process. It is run by make peers, and prints Markdown tables.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/design/replay"
	"github.com/netreopt/netreopt/internal/sample"
)

var (
	bin    = flag.String("bin", "bin", "folder with netreopt, lemon and clp")
	data   = flag.String("data", "", "folder with networks/, series/ and workloads/; without it, inputs are generated")
	rounds = flag.Int("rounds", 3, "runs of each contender on each input; the median counts")
	only   = flag.String("only", "series,workloads,behind,samples,large,cold,growth,pot", "tables to make")
	limit  = flag.Duration("limit", 10*time.Minute, "on one run")
	seed   = flag.Uint64("seed", 1, "of the generated workloads")

	samples     = flag.Int("samples", 200, "number of sampled problems")
	firstSample = flag.Uint64("first-sample", 70_000, "seed of the first; auto was tuned on lower ones")
	sampleNodes = flag.Int("sample-nodes", sample.MaxNodes, "most nodes in one")
)

var methods = []string{"auto", "primal", "dual", "kilter"}

const (
	simplex = "LEMON"
	scaling = "CostScaling"
	clp     = "Clp"
	afresh  = "afresh" // auto with no warm start

	base = " base" // after a contender's name: its first solve
)

func command(contender string) []string {
	switch contender {
	case simplex:
		return []string{filepath.Join(*bin, "lemon")}
	case scaling:
		return []string{filepath.Join(*bin, "lemon"), "--cost-scaling"}
	case afresh:
		return []string{filepath.Join(*bin, "netreopt"), "replay", "--cold"}
	case clp:
		return []string{filepath.Join(*bin, "clp")}
	}
	return []string{filepath.Join(*bin, "netreopt"), "replay", "--solver", contender}
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	dir, err := os.MkdirTemp("", "ratios")
	if err != nil {
		log.Fatal(err)
	}
	tables := map[string]func(string) error{
		"series": seriesTable, "workloads": workloadTable, "behind": behindTable, "samples": samplesTable,
		"large": largeTable, "cold": coldTable, "growth": growthTable, "pot": potTable,
	}
	for name := range strings.SplitSeq(*only, ",") {
		if tables[name] == nil {
			err = fmt.Errorf("no table is named %q", name)
		} else {
			err = tables[name](dir)
		}
		if err != nil {
			break
		}
	}
	os.RemoveAll(dir)
	if err != nil {
		log.Fatal(err)
	}
}

// times are median seconds by contender: for the base solve if the input has
// no steps, and otherwise for one subproblem.
type times map[string]float64

func measure(in input, contenders []string) (times, error) {
	log.Println("measuring", in.name)
	samples := map[string][]float64{}
	agreed := in.expected
	for range *rounds {
		for _, i := range rand.Perm(len(contenders)) {
			name := contenders[i]
			if slow, quick := samples[name], samples[simplex]; name == scaling && len(slow) > 0 && len(quick) > 0 && slow[0] > 4*quick[0] {
				continue // it is out of the running
			}
			ctx, cancel := context.WithTimeout(context.Background(), *limit)
			reply, err := replay.Call(ctx, command(name), in.network, in.series, in.steps)
			cancel()
			if agreed == nil {
				agreed = reply.Answers
			}
			if err == nil {
				err = reply.Check(agreed)
			}
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", name, in.name, err)
			}
			if in.steps == 0 {
				reply.Reopt = reply.Base
			}
			samples[name] = append(samples[name], reply.Reopt.Seconds()/float64(max(in.steps, 1)))
			samples[name+base] = append(samples[name+base], reply.Base.Seconds())
		}
	}
	medians := times{}
	for name, list := range samples {
		slices.Sort(list)
		medians[name] = list[len(list)/2]
	}
	return medians, nil
}

// A column is one speed ratio.
type column struct {
	title string
	ratio func(times) float64
}

func against(ours, peer string) column {
	return column{ours + " vs " + peer, func(t times) float64 { return t[peer] / t[ours] }}
}

func table(title string, inputs []input, contenders []string, columns ...column) error {
	text := fmt.Sprintf("\n%s\n\n| Input | LEMON, ms |", title)
	for _, c := range columns {
		text += " " + c.title + " |"
	}
	text += "\n|" + strings.Repeat(" --- |", len(columns)+2)
	ratios := make([][]float64, len(columns))
	for _, in := range inputs {
		t, err := measure(in, contenders)
		if err != nil {
			return err
		}
		text += fmt.Sprintf("\n| %s | %.2f |", in.name, 1000*t[simplex])
		for i, c := range columns {
			ratios[i] = append(ratios[i], c.ratio(t))
			text += fmt.Sprintf(" %.2f |", c.ratio(t))
		}
	}
	means, least := "\n| geometric mean | |", "\n| least | |"
	for _, list := range ratios {
		var logs float64
		for _, r := range list {
			logs += math.Log(r)
		}
		means += fmt.Sprintf(" %.2f |", math.Exp(logs/float64(len(list))))
		least += fmt.Sprintf(" %.2f |", slices.Min(list))
	}
	_, err := fmt.Println(text + means + least)
	return err
}

func seriesTable(dir string) error {
	inputs, err := studySeries(dir)
	if err != nil {
		return err
	}
	return table("Times as fast, on the study's series", inputs, append(slices.Clone(methods), simplex, scaling, clp),
		against("auto", simplex), against("auto", clp), against("auto", scaling),
		column{"auto vs best peer", func(t times) float64 { return min(t[simplex], t[clp], t[scaling]) / t["auto"] }},
		against("primal", simplex), against("dual", simplex), against("kilter", simplex),
		column{"best of those three", func(t times) float64 { return t[simplex] / min(t["primal"], t["dual"], t["kilter"]) }})
}

func eachMethod(title string, inputs []input) error {
	var columns []column
	for _, method := range methods {
		columns = append(columns, against(method, simplex))
	}
	return table(title, inputs, append(slices.Clone(methods), simplex), columns...)
}

func largeTable(dir string) error {
	inputs, err := generate(dir, 15_000, 80_000, 50, 25)
	if err != nil {
		return err
	}
	return eachMethod("Times as fast, at 15,000 nodes and 80,000 arcs", inputs)
}

func coldTable(dir string) error {
	inputs, err := coldNetworks(dir)
	if err != nil {
		return err
	}
	return eachMethod("Times as fast, solving cold", inputs)
}
