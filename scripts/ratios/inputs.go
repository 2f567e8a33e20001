package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

type input struct {
	name            string
	network, series string // paths
	steps           int
	expected        []string // the answers, if they are known
}

func readProblem(path string) (*dimacs.Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return dimacs.ReadNetwork(file, path, dimacs.Options{})
}

// read returns the input's network and series.
func (in input) read() (workload.Workload, error) {
	problem, err := readProblem(in.network)
	if err != nil {
		return workload.Workload{}, err
	}
	file, err := os.Open(in.series)
	if err != nil {
		return workload.Workload{}, err
	}
	defer file.Close()
	series, err := problem.ReadSeries(file, in.series)
	if err != nil {
		return workload.Workload{}, err
	}
	return workload.Workload{Network: problem.Network, Steps: series.Steps}, nil
}

func writeNetwork(path string, n *solvers.Network) error {
	var text bytes.Buffer
	return cmp.Or(dimacs.WriteNetwork(&text, n), os.WriteFile(path, text.Bytes(), 0o666))
}

func writeSeries(path string, n *solvers.Network, steps [][]solvers.Change) error {
	var text bytes.Buffer
	return cmp.Or(dimacs.NewProblem(n).WriteSeries(&text, steps), os.WriteFile(path, text.Bytes(), 0o666))
}

func find(pattern string) ([]string, error) {
	paths, err := filepath.Glob(filepath.Join(*data, pattern))
	if len(paths) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("%s has no %s", *data, pattern))
	}
	return paths, nil
}

func studySeries(dir string) ([]input, error) {
	var inputs []input
	if *data == "" {
		for _, size := range [][2]int{{400, 2000}, {1000, 5000}, {1500, 8000}} {
			more, err := generate(dir, size[0], size[1], 200, 5, 25)
			if err != nil {
				return nil, err
			}
			inputs = append(inputs, more...)
		}
		return inputs, nil
	}
	paths, err := find("series/*.chg")
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".chg")
		base, _, _ := strings.Cut(name, "-")
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, input{name: name, network: filepath.Join(*data, "networks/study", base+".min"), series: path, steps: bytes.Count(text, []byte("\nt"))})
	}
	return inputs, err
}

func coldNetworks(dir string) ([]input, error) {
	if *data == "" {
		return generate(dir, 5000, 25_000, 0)
	}
	var inputs []input
	paths, err := find("networks/standard/*.min")
	for _, path := range paths {
		problem, err := readProblem(path)
		if err != nil {
			return nil, err
		}
		name := filepath.Base(path)
		in := input{name: strings.TrimSuffix(name, ".min"), network: path, series: filepath.Join(dir, name+".chg")}
		if err := writeSeries(in.series, problem.Network, nil); err != nil {
			return nil, err
		}
		inputs = append(inputs, in)
	}
	return inputs, err
}

// generate writes a network of each of the study's classes, with a series for
// each kind of change and percentage; with no percentages, one empty series.
func generate(dir string, nodes, arcs, length int, percents ...int) ([]input, error) {
	var inputs []input
	for class, name := range []string{"transportation", "transshipment"} {
		ends := []int{nodes / 2, max(nodes/20, 25)}[class]
		n, err := gen.Network(gen.Params{
			Seed: 1, Nodes: nodes, Sources: ends, Sinks: ends, Arcs: arcs, MinCost: 1, MaxCost: 1000,
			Supply: 500 * int64(nodes), CapacitatedPercent: 50, MinCapacity: 50, MaxCapacity: 100,
		})
		if err != nil {
			return nil, err
		}
		name = fmt.Sprintf("%s-%d", name, arcs)
		network := filepath.Join(dir, name+".min")
		if err := cmp.Or(writeNetwork(network, n), writeSeries(network+".chg", n, nil)); err != nil {
			return nil, err
		}
		if len(percents) == 0 {
			inputs = append(inputs, input{name: name, network: network, series: network + ".chg"})
		}
		for _, kind := range []gen.Kind{gen.Cost, gen.Bound, gen.RHS} {
			for _, percent := range percents {
				in := input{name: fmt.Sprintf("%s-%v-%d", name, kind, percent), network: network, steps: length}
				in.series = filepath.Join(dir, in.name+".chg")
				steps, err := gen.Series(n, gen.SeriesParams{Seed: 1, Kind: kind, Percent: percent, Steps: length})
				if err := cmp.Or(err, writeSeries(in.series, n, steps)); err != nil {
					return nil, err
				}
				inputs = append(inputs, in)
			}
		}
	}
	return inputs, nil
}
