package design

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/rounding"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers/auto"
)

// A Series is a series file, whose network is the .min, .asn, .max, .csv or .tsv file of the same stem. Either may be gzipped.
type Series struct {
	Path string

	// Labels are factors, such as the application or the size. All of a study's series must have the same keys.
	Labels map[string]string
}

// Recorded returns a study of series that applications have really solved, with [Cold] as the baseline.
func Recorded(series ...Series) Study {
	return Study{
		Seed: PaperSeed, Series: series, Replicates: 1, Solvers: []Solver{Auto, Primal, Dual, Kilter, Cold},
		BenchTime: benchTime, Timeout: time.Minute,
	}
}

// Applications returns the study of six generated applications, with four replicates of each.
func Applications() Study {
	s := Recorded()
	s.Families, s.Replicates = []string{"branch-sparse", "lagrange", "planning", "pictures-blend", "unwrapping", "scheduler"}, 4
	return s
}

func (s Study) bringsChanges() bool { return len(s.Series)+len(s.Families) > 0 }

// The most that a family has in a study, so that the slowest method takes about a second.
const familyArcs, familySteps = 12_000, 200

func (s Study) ownBases() ([]*base, error) {
	var bases []*base
	for i, name := range s.Families {
		family, err := workload.Find(name)
		if err != nil {
			return nil, fmt.Errorf("families: %w", err)
		} else if slices.Contains(s.Families[:i], name) {
			return nil, fmt.Errorf("families has %s twice", name)
		}
		family.Arcs, family.Steps = min(family.Arcs, familyArcs), min(family.Steps, familySteps)
		for replicate := range s.Replicates {
			b := &base{name: fmt.Sprintf("%s.%d", name, replicate+1), group: "family=" + name + "/"}
			b.own = func() (workload.Workload, error) { return family.Generate(derive(s.Seed, "network", b.name)) }
			bases = append(bases, b)
		}
	}
	taken := map[string]bool{}
	for i, series := range s.Series {
		keys := slices.Sorted(maps.Keys(series.Labels))
		switch {
		case s.Replicates != 1:
			return nil, fmt.Errorf("replicates is %d; recordings are each other's replicates, so it must be 1", s.Replicates)
		case !slices.Equal(keys, slices.Sorted(maps.Keys(s.Series[0].Labels))):
			return nil, fmt.Errorf("labels of %s and %s have different keys", s.Series[0].Path, series.Path)
		case slices.ContainsFunc(s.Series[:i], func(other Series) bool { return other.Path == series.Path }):
			return nil, fmt.Errorf("series has %s twice", series.Path)
		}
		b := &base{name: freshName(series.Path, taken), own: series.read}
		for _, key := range keys {
			if key == "solver" || key == "base" || checkName("labels", key) != nil || checkName(key, series.Labels[key]) != nil {
				return nil, fmt.Errorf("labels has %q = %q: both are made of letters, digits and _ . + -, and the key is not solver or base", key, series.Labels[key])
			}
			b.group += key + "=" + series.Labels[key] + "/"
		}
		bases = append(bases, b)
	}
	return bases, nil
}

// networkOf returns the first of the possible names that exists, or else the commonest.
func networkOf(series string) string {
	stem := strings.TrimSuffix(series, ".gz")
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	for _, ending := range [...]string{".min", ".asn", ".max", ".csv", ".tsv"} {
		for _, network := range [...]string{stem + ending, stem + ending + ".gz"} {
			if _, err := os.Stat(network); err == nil {
				return network
			}
		}
	}
	return stem + ".min"
}

func (s Series) read() (w workload.Workload, err error) {
	series, err := os.Open(s.Path)
	if err != nil {
		return w, err
	}
	defer series.Close()
	file, err := netfile.Open(networkOf(s.Path))
	if errors.Is(err, fs.ErrNotExist) {
		return w, fmt.Errorf("%s needs its network: %w", s.Path, err)
	} else if err != nil {
		return w, err
	}
	steps, _, err := file.ReadSeries(series, s.Path)
	if err != nil {
		return w, err
	} else if len(steps) == 0 {
		return w, fmt.Errorf("%s has no subproblems to time", s.Path)
	}
	whole, err := rounding.ForStudy(file.Network, steps, auto.New)
	if err != nil {
		return w, fmt.Errorf("%s: %w", s.Path, err)
	}
	return workload.Workload{Network: whole.Network, Steps: whole.Steps}, nil
}
