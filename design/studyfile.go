package design

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/design/internal/studyfile"
	"github.com/netreopt/netreopt/gen"
)

//go:embed starter.toml
var starter string

// StarterFile returns a study file for [Default] that explains every key.
func StarterFile() string { return starter }

// A studyFile gives a file's keys their meaning.
type studyFile struct{ *studyfile.File }

func set[T any](dst *T, given *T) {
	if given != nil {
		*dst = *given
	}
}

// ReadStudy reads a TOML study file, or the study at the head of a results
// file. Paths in it start at dir; name is for messages.
func ReadStudy(in io.Reader, name, dir string) (Study, error) {
	file, err := studyfile.Read(in, name)
	if err != nil {
		return Study{}, err
	}
	study, err := (&studyFile{file}).study(dir)
	if err == nil {
		_, err = study.Plan()
	}
	if err != nil {
		return Study{}, file.Locate(err)
	}
	return study, nil
}

func (f *studyFile) study(dir string) (Study, error) {
	s := Default()
	if err := f.readSeries(&s, dir); err != nil {
		return s, err
	}
	set(&s.Seed, f.Seed)
	set(&s.Percents, f.Percents)
	set(&s.Steps, f.Steps)
	err := cmp.Or(f.readFiles(&s, dir), f.readShapes(&s), f.readChanges(&s), f.readSolvers(&s, dir),
		readDuration("bench_time", f.BenchTime, &s.BenchTime), readDuration("timeout", f.Timeout, &s.Timeout))
	set(&s.Replicates, f.Replicates)
	if s.Shares = f.Shares; len(s.Shares) > 0 {
		s.Batches = nil
	}
	set(&s.Batches, f.Batches)
	return s, err
}

func readDuration(key string, text *string, dst *time.Duration) (err error) {
	if text == nil {
		return nil
	}
	if *dst, err = time.ParseDuration(*text); err != nil || *dst < 0 {
		return fmt.Errorf("%s is %q, not a time such as \"30s\"", key, *text)
	}
	return nil
}

func (f *studyFile) readFiles(s *Study, dir string) error {
	groups := f.Groups
	if f.Networks != nil {
		groups = append(groups, studyfile.Group{Networks: *f.Networks})
	}
	for _, group := range groups {
		if len(group.Networks) == 0 {
			return errors.New("networks is empty")
		}
		for _, pattern := range group.Networks {
			paths, err := studyfile.FindFiles(dir, pattern)
			if err != nil {
				return fmt.Errorf("networks: %w", err)
			}
			for _, path := range paths {
				if slices.ContainsFunc(s.Files, func(f File) bool { return f.Path == path }) {
					return fmt.Errorf("networks has %s twice", path)
				}
				s.Files = append(s.Files, File{Path: path, Class: group.Class, Size: group.Size})
			}
		}
	}
	if len(s.Files) > 0 {
		s.Classes, s.Sizes, s.Batches = nil, nil, []int{0}
	}
	if len(s.Files) > 1 {
		s.Replicates = 1
	}
	return nil
}

func (f *studyFile) readSeries(s *Study, dir string) error {
	var list []Series
	for _, recording := range append(f.Recordings, studyfile.Recording{Series: f.Series}) {
		for _, pattern := range recording.Series {
			paths, err := studyfile.FindFiles(dir, pattern)
			if err != nil {
				return fmt.Errorf("series: %w", err)
			}
			for _, path := range paths {
				list = append(list, Series{Path: path, Labels: recording.Labels})
			}
		}
	}
	if len(list) > 0 {
		*s = Recorded(list...)
	} else if len(f.Families) > 0 {
		*s = Applications()
	}
	s.Families = f.Families
	return nil
}

func (f *studyFile) readShapes(s *Study) error {
	classes := map[string]Class{Transportation.Name: Transportation, Transshipment.Name: Transshipment}
	for name, t := range f.Class {
		c := cmp.Or(classes[name], paperClass(name, 5, 0))
		set(&c.SourcePercent, t.SourcePercent)
		set(&c.MinSources, t.MinSources)
		set(&c.MinCost, t.MinCost)
		set(&c.MaxCost, t.MaxCost)
		set(&c.HighCostPercent, t.HighCostPercent)
		set(&c.CapacitatedPercent, t.CapacitatedPercent)
		set(&c.MinCapacity, t.MinCapacity)
		set(&c.MaxCapacity, t.MaxCapacity)
		if classes[name] = c; c.SourcePercent < 0 || c.SourcePercent > 50 {
			return fmt.Errorf("source_percent is %d; it must be from 0 to 50", c.SourcePercent)
		}
	}
	sizes := map[string]Size{Small.Name: Small, Medium.Name: Medium, Large.Name: Large}
	for name, t := range f.Size {
		size := cmp.Or(sizes[name], Size{Name: name})
		set(&size.Nodes, t.Nodes)
		set(&size.Arcs, t.Arcs)
		size.Supply = 500 * int64(size.Nodes)
		set(&size.Supply, t.Supply)
		sizes[name] = size
	}
	return cmp.Or(
		pick("classes", &s.Classes, f.Classes, classes, slices.Collect(maps.Keys(f.Class)), func(c Class) string { return c.Name }),
		pick("sizes", &s.Sizes, f.Sizes, sizes, slices.Collect(maps.Keys(f.Size)), func(s Size) string { return s.Name }))
}

// pick looks the given names up, or else the names of the default levels. Every
// level that the file defines must be among them.
func pick[T any](key string, levels *[]T, given *[]string, known map[string]T, defined []string, name func(T) string) error {
	var names []string
	for _, level := range *levels {
		names = append(names, name(level))
	}
	set(&names, given)
	*levels = nil
	for _, n := range names {
		level, isKnown := known[n]
		if !isKnown {
			return fmt.Errorf("%s has %q, which is none of %s", key, n, strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		}
		*levels = append(*levels, level)
	}
	for _, n := range defined {
		if !slices.Contains(names, n) {
			return fmt.Errorf("%s lacks %q, which the file defines", key, n)
		}
	}
	return nil
}

func (f *studyFile) readChanges(s *Study) error {
	kinds := map[string]gen.Kind{}
	for kind := range gen.Shape + 1 {
		kinds[kind.String()] = kind
	}
	return pick("changes", &s.Changes, f.Changes, kinds, nil, gen.Kind.String)
}

func (f *studyFile) readSolvers(s *Study, dir string) error {
	known := builtins()
	programs := slices.Sorted(maps.Keys(f.Exec))
	known[Cold.Name] = Cold
	for _, name := range programs {
		if _, taken := builtins()[name]; taken {
			return fmt.Errorf("exec: %s is the name of one of netreopt's own solvers", name)
		}
		solver, err := Program(name, f.Exec[name])
		if err != nil {
			return fmt.Errorf("exec: %s: %w", name, err)
		}
		if program := solver.Command[0]; filepath.Base(program) != program && !filepath.IsAbs(program) {
			if solver.Command[0], err = filepath.Abs(filepath.Join(dir, program)); err != nil {
				return err
			}
		}
		known[name] = solver
	}
	err := pick("solvers", &s.Solvers, f.Solvers, known, nil, func(s Solver) string { return s.Name })
	for _, name := range programs {
		if !slices.ContainsFunc(s.Solvers, func(s Solver) bool { return s.Name == name }) {
			s.Solvers = append(s.Solvers, known[name])
		}
	}
	return err
}
