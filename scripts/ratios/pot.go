package main

import (
	"context"
	"encoding/binary"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netreopt/netreopt/solvers/floats"
)

var (
	python = flag.String("python", "/usr/bin/python3", "a Python with POT and scipy")
	drift  = flag.Float64("drift", 0.005, "standard deviation of a point's move in a frame, in the unit square")
)

const frames = 12

// A cloud is a transport problem between two sets of points that drift. The costs are their squared distances.
type cloud struct {
	size    int
	weights []float64   // the supplies, and then the demands; each sum to one
	costs   [][]float64 // by frame
}

func newCloud(size int, weight func(*rand.Rand) float64) cloud {
	random := rand.New(rand.NewPCG(*seed, uint64(size)))
	c := cloud{size: size, weights: make([]float64, 2*size)}
	points := make([][2]float64, 2*size)
	var sums [2]float64
	for i := range points {
		points[i], c.weights[i] = [2]float64{random.Float64(), random.Float64()}, weight(random)
		sums[i/size] += c.weights[i]
	}
	for i := range c.weights {
		c.weights[i] /= sums[i/size]
	}
	for range frames {
		costs := make([]float64, 0, size*size)
		for _, p := range points[:size] {
			for _, q := range points[size:] {
				costs = append(costs, (p[0]-q[0])*(p[0]-q[0])+(p[1]-q[1])*(p[1]-q[1]))
			}
		}
		c.costs = append(c.costs, costs)
		for i := range points {
			points[i][0] += *drift * random.NormFloat64()
			points[i][1] += *drift * random.NormFloat64()
		}
	}
	return c
}

func (c cloud) network(frame int) *floats.Network {
	n := &floats.Network{Supply: slices.Clone(c.weights), Arcs: make([]floats.Arc, len(c.costs[frame]))}
	for i := range c.size {
		n.Supply[c.size+i] *= -1
	}
	for i, cost := range c.costs[frame] {
		n.Arcs[i] = floats.Arc{From: int32(i / c.size), To: int32(c.size + i%c.size), Upper: math.Inf(1), Cost: cost}
	}
	return n
}

// A lap is one contender's answer to one frame.
type lap struct {
	objective         float64
	seconds, withPlan float64 // ours gives the objective before the flows
}

// solve times the preparation of a solver, the objective, and then the flows.
func solve(prepare func() (*floats.Solver, error)) (lap, error) {
	start := time.Now()
	solver, err := prepare()
	if err != nil {
		return lap{}, err
	}
	result, err := solver.Solve(context.Background())
	if err != nil {
		return lap{}, err
	}
	seconds := time.Since(start).Seconds()
	_, err = solver.AppendFlows(nil)
	return lap{result.Objective, seconds, time.Since(start).Seconds()}, err
}

// ours solves each frame afresh, and from the one before with a call for each cost.
func (c cloud) ours(laps map[string][]lap) error {
	var kept *floats.Solver
	for frame, costs := range c.costs {
		n := c.network(frame)
		var fresh *floats.Solver
		cold, err := solve(func() (solver *floats.Solver, err error) {
			fresh, err = floats.New(n, floats.Options{})
			return fresh, err
		})
		if err != nil {
			return err
		} else if frame == 0 {
			kept = fresh
			continue
		}
		warm, err := solve(func() (*floats.Solver, error) {
			for arc, cost := range costs {
				if err := kept.SetCost(arc, cost); err != nil {
					return nil, err
				}
			}
			return kept, nil
		})
		if err != nil {
			return err
		}
		laps["cold"], laps["warm"] = append(laps["cold"], cold), append(laps["warm"], warm)
	}
	return nil
}

// theirs leaves out the first frame too, in which Python warms up.
func (c cloud) theirs(dir string, laps map[string][]lap) error {
	path := filepath.Join(dir, "cloud")
	content, err := binary.Append(nil, binary.LittleEndian, slices.Concat(c.weights, slices.Concat(c.costs...)))
	if err != nil {
		return err
	} else if err := os.WriteFile(path, content, 0o666); err != nil {
		return err
	}
	command := exec.Command(*python, "scripts/peers/pot.py", path, strconv.Itoa(c.size))
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return fmt.Errorf("pot.py: %w", err)
	}
	for _, line := range slices.Collect(strings.Lines(string(output)))[1:] {
		var pot, scipy lap
		if _, err := fmt.Sscan(line, &pot.objective, &pot.seconds, &scipy.objective, &scipy.seconds); err != nil {
			return fmt.Errorf("pot.py: %q: %w", line, err)
		}
		laps["POT"], laps["scipy"] = append(laps["POT"], pot), append(laps["scipy"], scipy)
	}
	return nil
}

// race returns the median, over the rounds, of each contender's mean time for a frame.
func (c cloud) race(dir string) (times, error) {
	const agreement = 1e-9
	means := map[string][]float64{}
	for range *rounds {
		laps := map[string][]lap{}
		if err := c.ours(laps); err != nil {
			return nil, err
		} else if err := c.theirs(dir, laps); err != nil {
			return nil, err
		}
		for name, list := range laps {
			var seconds, withPlan float64
			for i, l := range list {
				if want := laps["cold"][i].objective; l.seconds > 0 && math.Abs(l.objective-want) > agreement*want {
					return nil, fmt.Errorf("%s has the objective %v in frame %d, and floats %v", name, l.objective, i+1, want)
				}
				seconds, withPlan = seconds+l.seconds/float64(len(list)), withPlan+l.withPlan/float64(len(list))
			}
			means[name], means[name+" plan"] = append(means[name], seconds), append(means[name+" plan"], withPlan)
		}
	}
	medians := times{}
	for name, list := range means {
		medians[name] = slices.Sorted(slices.Values(list))[len(list)/2]
	}
	return medians, nil
}

func potTable(dir string) error {
	fmt.Print("\nPackage floats, times as fast as POT's emd on drifting points\n\n",
		"| Size | Weights | POT, ms | Cold | Warm | Cold, with the flows | Warm, with the flows | scipy |\n|", strings.Repeat(" --- |", 8), "\n")
	for _, size := range []int{200, 300, 500, 1000} {
		for _, weights := range []struct {
			name string
			draw func(*rand.Rand) float64
		}{{"equal", func(*rand.Rand) float64 { return 1 }}, {"random", (*rand.Rand).Float64}} {
			log.Println("measuring", size, weights.name)
			t, err := newCloud(size, weights.draw).race(dir)
			if err != nil {
				return err
			}
			fmt.Printf("| %d | %s | %.1f |", size, weights.name, 1000*t["POT"])
			for _, name := range []string{"cold", "warm", "cold plan", "warm plan", "scipy"} {
				if t[name] > 0 {
					fmt.Printf(" %.2f", t["POT"]/t[name])
				}
				fmt.Print(" |")
			}
			fmt.Println()
		}
	}
	return nil
}
