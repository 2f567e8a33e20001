package design

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/netreopt/netreopt/design/internal/studyfile"
	"github.com/netreopt/netreopt/internal/netfile"
)

// Definition returns the study as a study file that spells every value out. A
// Go solver appears by its name alone.
func (s Study) Definition() (string, error) {
	f := studyfile.File{
		Shares: s.Shares, Families: s.Families,
		Version: new(studyfile.Version), Seed: &s.Seed, Replicates: &s.Replicates,
		Changes: new([]string), Percents: &s.Percents, Batches: &s.Batches, Steps: &s.Steps, Solvers: new([]string),
		BenchTime: new(s.BenchTime.String()), Timeout: new(s.Timeout.String()),
		Exec: map[string]string{}, Class: map[string]studyfile.Class{}, Size: map[string]studyfile.Size{},
	}
	if len(s.Files) == 0 {
		f.Classes, f.Sizes = new([]string), new([]string)
	}
	for _, c := range s.Classes {
		*f.Classes = append(*f.Classes, c.Name)
		f.Class[c.Name] = studyfile.Class{
			SourcePercent: &c.SourcePercent, MinSources: &c.MinSources, MinCost: &c.MinCost, MaxCost: &c.MaxCost, HighCostPercent: &c.HighCostPercent,
			CapacitatedPercent: &c.CapacitatedPercent, MinCapacity: &c.MinCapacity, MaxCapacity: &c.MaxCapacity,
		}
	}
	for _, size := range s.Sizes {
		*f.Sizes = append(*f.Sizes, size.Name)
		f.Size[size.Name] = studyfile.Size{Nodes: &size.Nodes, Arcs: &size.Arcs, Supply: &size.Supply}
	}
	for i, file := range s.Files {
		if i == 0 || file.Class != s.Files[i-1].Class || file.Size != s.Files[i-1].Size {
			f.Groups = append(f.Groups, studyfile.Group{Class: file.Class, Size: file.Size})
		}
		group := &f.Groups[len(f.Groups)-1]
		group.Networks = append(group.Networks, file.Path)
	}
	for _, series := range s.Series {
		f.Recordings = append(f.Recordings, studyfile.Recording{Series: []string{series.Path}, Labels: series.Labels})
	}
	for _, kind := range s.Changes {
		*f.Changes = append(*f.Changes, kind.String())
	}
	for _, solver := range s.Solvers {
		if *f.Solvers = append(*f.Solvers, solver.Name); solver.New == nil {
			f.Exec[solver.Name] = commandLine(solver.Command)
		}
	}
	text, err := toml.Marshal(f)
	return string(text), err
}

// commandLine is the inverse of Program.
func commandLine(command []string) string {
	words := slices.Clone(command)
	for i, word := range words {
		if fields := strings.Fields(word); len(fields) != 1 || fields[0] != word || strings.ContainsAny(word, `"'`) {
			words[i] = `"` + strings.ReplaceAll(word, `"`, `"'"'"`) + `"`
		}
	}
	return strings.Join(words, " ")
}

// identity is the same for two studies only if their results can be mixed. A
// file counts by its name and content, wherever it lies, and the timeout not at all.
func (s Study) identity() (string, error) {
	s.Files, s.Timeout = slices.Clone(s.Files), 0
	for i, file := range s.Files {
		content, err := networkContent(file.Path)
		if err != nil {
			return "", err
		}
		s.Files[i].Path = fmt.Sprintf("%s %x", fileLevel(file.Path), sha256.Sum256(content))
	}
	s.Series = slices.Clone(s.Series)
	for i, series := range s.Series {
		steps, noSeries := os.ReadFile(series.Path)
		network, noNetwork := networkContent(networkOf(series.Path))
		if err := cmp.Or(noSeries, noNetwork); err != nil {
			return "", err
		}
		s.Series[i].Path = fmt.Sprintf("%s %x %x", fileLevel(series.Path), sha256.Sum256(network), sha256.Sum256(steps))
	}
	text, err := s.Definition()
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text))), err
}

// networkContent returns a network's bytes, and those of the supplies beside it.
func networkContent(path string) ([]byte, error) {
	content, err := os.ReadFile(path)
	nodes := netfile.NodesBeside(path)
	if nodes == "" || err != nil {
		return content, err
	}
	supplies, err := os.ReadFile(nodes)
	return append(content, supplies...), err
}
