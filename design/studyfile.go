package design

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/netreopt/netreopt/design/internal/journal"
	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/netfile"
)

//go:embed starter.toml
var starter string

// StarterFile returns a study file for [Default] that explains every key.
func StarterFile() string { return starter }

const (
	studyFileVersion = 1
	maxStudyFile     = 16 << 20
)

// A studyFile is a Study as TOML has it. A nil value takes the default.
type studyFile struct {
	Version    *int      `toml:"version"`
	Seed       *uint64   `toml:"seed"`
	Classes    *[]string `toml:"classes"`
	Sizes      *[]string `toml:"sizes"`
	Networks   *[]string `toml:"networks"`
	Replicates *int      `toml:"replicates"`
	Changes    *[]string `toml:"changes"`
	Percents   *[]int    `toml:"percents"`
	Batches    *[]int    `toml:"batches"`
	Steps      *[]int    `toml:"steps"`
	Solvers    *[]string `toml:"solvers"`
	BenchTime  *string   `toml:"bench_time"`
	Timeout    *string   `toml:"timeout"`

	Exec   map[string]string     `toml:"exec,omitempty"`
	Class  map[string]classTable `toml:"class,omitempty"`
	Size   map[string]sizeTable  `toml:"size,omitempty"`
	Groups []groupTable          `toml:"group,omitempty"`
}

type classTable struct {
	SourcePercent      *int   `toml:"source_percent"`
	MinSources         *int   `toml:"min_sources"`
	MinCost            *int64 `toml:"min_cost"`
	MaxCost            *int64 `toml:"max_cost"`
	HighCostPercent    *int   `toml:"high_cost_percent"`
	CapacitatedPercent *int   `toml:"capacitated_percent"`
	MinCapacity        *int64 `toml:"min_capacity"`
	MaxCapacity        *int64 `toml:"max_capacity"`
}

type sizeTable struct {
	Nodes  *int   `toml:"nodes"`
	Arcs   *int   `toml:"arcs"`
	Supply *int64 `toml:"supply"`
}

type groupTable struct {
	Class    string   `toml:"class,omitempty"`
	Size     string   `toml:"size,omitempty"`
	Networks []string `toml:"networks"`
}

func set[T any](dst *T, given *T) {
	if given != nil {
		*dst = *given
	}
}

// ReadStudy reads a TOML study file, or the study at the head of a results
// file. Paths in it start at dir; name is for messages.
func ReadStudy(in io.Reader, name, dir string) (Study, error) {
	decoded := transform.NewReader(io.LimitReader(in, maxStudyFile), unicode.BOMOverride(encoding.Nop.NewDecoder()))
	raw, err := io.ReadAll(decoded)
	if err != nil {
		return Study{}, fmt.Errorf("%s: %w", name, err)
	}
	text := string(raw)
	if embedded, isResults := journal.Definition(text); isResults {
		text = embedded
	} else if len(text) >= maxStudyFile/2 {
		return Study{}, fmt.Errorf("%s: a study file is at most %d MiB", name, maxStudyFile>>21)
	}
	// Comments may be in any code page.
	text = strings.ToValidUTF8(text, "\ufffd")

	var file studyFile
	decodeErr := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&file)
	if file.Version != nil && *file.Version != studyFileVersion {
		return Study{}, locate(name, text, fmt.Errorf("version %d is not known to this netreopt, which reads version %d", *file.Version, studyFileVersion))
	}
	if decodeErr != nil {
		return Study{}, explainTOML(name, text, decodeErr)
	}
	if !regexp.MustCompile(`(?m)^\s*[^#\s]`).MatchString(text) {
		return Study{}, fmt.Errorf("%s: the file sets nothing; netreopt study --init writes a starter", name)
	}
	study, err := file.study(dir)
	if err == nil {
		_, err = study.Plan()
	}
	if err != nil {
		return Study{}, locate(name, text, err)
	}
	return study, nil
}

var wrongType = regexp.MustCompile(`^cannot (?:decode TOML|store) (?:an? )?(.*) in(?:to)? .*?(\[\])?(\w+)$`)

func explainTOML(name, text string, err error) error {
	if unknown, is := errors.AsType[*toml.StrictMissingError](err); is {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s:%d: unknown key %q; netreopt study --init shows the keys", name, line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	fault, is := errors.AsType[*toml.DecodeError](err)
	if !is {
		return fmt.Errorf("%s: %w", name, err)
	}
	line, _ := fault.Position()
	cause := strings.TrimPrefix(fault.Error(), "toml: ")
	if m := wrongType.FindStringSubmatch(cause); m != nil {
		cause = "a value of the wrong type (" + m[1] + ")"
		if m[2] != "" {
			cause += "; this key takes a list, in [ ]"
		}
	}
	lines := strings.Split(text, "\n")
	return fmt.Errorf("%s:%d: %s: %.60q", name, line, cause, strings.TrimSpace(lines[min(max(line, 1), len(lines))-1]))
}

// locate adds the line of the key that an error starts with.
func locate(name, text string, err error) error {
	key := regexp.MustCompile(`^\w*`).FindString(err.Error())
	if at := regexp.MustCompile(`(?m)^[ \t\[]*` + key + `\b`).FindStringIndex(text); key != "" && at != nil {
		return fmt.Errorf("%s:%d: %w", name, 1+strings.Count(text[:at[0]], "\n"), err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (f *studyFile) study(dir string) (Study, error) {
	s := Default()
	set(&s.Seed, f.Seed)
	set(&s.Percents, f.Percents)
	set(&s.Steps, f.Steps)
	err := cmp.Or(f.readFiles(&s, dir), f.readShapes(&s), f.readChanges(&s), f.readSolvers(&s, dir),
		readDuration("bench_time", f.BenchTime, &s.BenchTime), readDuration("timeout", f.Timeout, &s.Timeout))
	set(&s.Replicates, f.Replicates)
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
		groups = append(groups, groupTable{Networks: *f.Networks})
	}
	for _, group := range groups {
		if len(group.Networks) == 0 {
			return errors.New("networks is empty")
		}
		for _, pattern := range group.Networks {
			paths, err := findFiles(dir, pattern)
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

// findFiles returns absolute paths. A name that exists is not read as a pattern.
func findFiles(dir, pattern string) ([]string, error) {
	literal := pattern
	if !filepath.IsAbs(pattern) {
		dir, err := filepath.Abs(dir)
		if err != nil {
			return nil, err
		}
		literal = filepath.Join(dir, pattern)
		pattern = filepath.Join(regexp.MustCompile(`[*?\[]`).ReplaceAllString(dir, "[$0]"), pattern)
	}
	if _, err := os.Stat(literal); err == nil {
		return []string{literal}, nil
	}
	paths, _ := filepath.Glob(pattern)
	paths = slices.DeleteFunc(paths, netfile.IsNodes)
	if len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %s", literal)
	}
	return paths, nil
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
	for _, name := range programs {
		if _, taken := known[name]; taken {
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
