package design

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/rounding"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// A Class is a shape of generated network. The fields are as in [gen.Params].
type Class struct {
	Name string

	// SourcePercent of the nodes are sources, and as many are sinks; but no
	// fewer than MinSources, where that is at most a quarter of the nodes.
	SourcePercent, MinSources int

	MinCost, MaxCost                    int64
	HighCostPercent, CapacitatedPercent int
	MinCapacity, MaxCapacity            int64
}

// A Size is a size of generated network.
type Size struct {
	Name        string
	Nodes, Arcs int
	Supply      int64
}

// A File is a DIMACS network or an arc list as a base problem. If one file has a Class or a
// Size, all must, and it is a factor.
type File struct {
	Path        string
	Class, Size string
}

// The classes and sizes of the paper's Table III.
var (
	Transportation = paperClass("transportation", 50, 0)
	Transshipment  = paperClass("transshipment", 5, 25)

	Small  = Size{Name: "small", Nodes: 400, Arcs: 2000, Supply: 200_000}
	Medium = Size{Name: "medium", Nodes: 1000, Arcs: 5000, Supply: 500_000}
	Large  = Size{Name: "large", Nodes: 1500, Arcs: 8000, Supply: 750_000}
)

func paperClass(name string, sourcePercent, minSources int) Class {
	return Class{
		Name: name, SourcePercent: sourcePercent, MinSources: minSources,
		MinCost: 1, MaxCost: 1000, CapacitatedPercent: 50, MinCapacity: 50, MaxCapacity: 100,
	}
}

// paperSeeds are Table III's, for P01 to P24.
var paperSeeds = [...]uint64{
	2135024, 46378532, 85319210, 71685392, 21328751, 48597281, 50832175, 78530620,
	55202473, 73455831, 37203644, 51926435, 61714889, 21882420, 96293372, 49539439,
	51968364, 61374058, 52106343, 10924580, 55204734, 42048303, 37203645, 75215754,
}

// A base is a base problem, the unit of the experiment.
type base struct {
	name  string
	group string // the levels that it shares with its replicates, as the start of a benchmark name

	params gen.Params
	path   string // if set, params are not

	// own, if set, makes the network and its one series.
	own func() (workload.Workload, error)
}

func (b *base) network() (*solvers.Network, error) {
	if b.path == "" {
		return gen.Network(b.params)
	}
	file, err := netfile.Open(b.path)
	if err != nil {
		return nil, err
	}
	whole, err := rounding.ForStudy(file.Network, nil, auto.New)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.path, err)
	}
	return whole.Network, nil
}

func (s Study) generatedBases() ([]*base, error) {
	var bases []*base
	for _, class := range s.Classes {
		for _, size := range s.Sizes {
			sources := max(size.Nodes*class.SourcePercent/100, min(class.MinSources, size.Nodes/4), 1)
			params := gen.Params{
				Nodes: size.Nodes, Arcs: size.Arcs, Supply: size.Supply, Sources: sources, Sinks: sources,
				MinCost: class.MinCost, MaxCost: class.MaxCost, HighCostPercent: class.HighCostPercent,
				CapacitatedPercent: class.CapacitatedPercent, MinCapacity: class.MinCapacity, MaxCapacity: class.MaxCapacity,
			}
			if err := params.Validate(); err != nil {
				return nil, fmt.Errorf("class %s at size %s: %w", class.Name, size.Name, err)
			}
			// With fewer replicates than the paper's, the bases keep their numbers.
			first := len(bases) / s.Replicates * max(s.Replicates, 4)
			for i := first; i < first+s.Replicates; i++ {
				name := fmt.Sprintf("P%02d", i+1)
				if params.Seed = derive(s.Seed, "network", name); s.Seed == PaperSeed && i < len(paperSeeds) {
					params.Seed = paperSeeds[i]
				}
				bases = append(bases, &base{name: name, group: "class=" + class.Name + "/size=" + size.Name + "/", params: params})
			}
		}
	}
	return bases, nil
}

func (s Study) fileBases() ([]*base, error) {
	var bases []*base
	taken := map[string]bool{}
	for _, file := range s.Files {
		if (file.Class == "") != (s.Files[0].Class == "") || (file.Size == "") != (s.Files[0].Size == "") {
			return nil, fmt.Errorf("%s and %s: if one network has a class or a size, all must", s.Files[0].Path, file.Path)
		}
		group := ""
		for _, label := range [][2]string{{"class", file.Class}, {"size", file.Size}} {
			if label[1] == "" {
				continue
			}
			if err := checkName(label[0], label[1]); err != nil {
				return nil, err
			}
			group += label[0] + "=" + label[1] + "/"
		}
		name := freshName(file.Path, taken)
		if s.Replicates == 1 {
			bases = append(bases, &base{name: name, group: group, path: file.Path})
			continue
		}
		if group != "" {
			return nil, errors.New("replicates: networks with a class or a size are each other's replicates, so it must be 1")
		}
		for i := range s.Replicates {
			bases = append(bases, &base{name: fmt.Sprintf("%s.%d", name, i+1), group: "network=" + name + "/", path: file.Path})
		}
	}
	return bases, nil
}

var (
	// Other characters mean something in a benchmark name, or in a planned line.
	unfitForName = regexp.MustCompile(`[^\pL\pN_.+-]`)
	// This ending reads as the benchmark's count of processors.
	processorSuffix = regexp.MustCompile(`-(\d+)$`)
)

func checkName(factor, name string) error {
	if name == "" || unfitForName.MatchString(name) {
		return fmt.Errorf("%s %q: a name is made of letters, digits and _ . + -", factor, name)
	}
	return nil
}

// fileLevel turns a file's name into a level's.
func fileLevel(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	name = cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), "network")
	return processorSuffix.ReplaceAllString(unfitForName.ReplaceAllString(name, "_"), "_$1")
}

func freshName(path string, taken map[string]bool) string {
	name := fileLevel(path)
	for i := 2; taken[name]; i++ {
		name = fmt.Sprintf("%s_%d", fileLevel(path), i)
	}
	taken[name] = true
	return name
}
