// Package studyfile is the syntax of study files.
package studyfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/netreopt/netreopt/design/internal/journal"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/text"
)

const (
	Version      = 1
	maxStudyFile = 16 << 20
)

// A File is a Study as TOML has it. A nil value takes the default.
type File struct {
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

	Exec   map[string]string `toml:"exec,omitempty"`
	Class  map[string]Class  `toml:"class,omitempty"`
	Size   map[string]Size   `toml:"size,omitempty"`
	Groups []Group           `toml:"group,omitempty"`

	Shares     []float64   `toml:"shares,omitempty"`
	Series     []string    `toml:"series,omitempty"`
	Families   []string    `toml:"families,omitempty"`
	Recordings []Recording `toml:"recording,omitempty"`

	name, text string
}

type Class struct {
	SourcePercent      *int   `toml:"source_percent"`
	MinSources         *int   `toml:"min_sources"`
	MinCost            *int64 `toml:"min_cost"`
	MaxCost            *int64 `toml:"max_cost"`
	HighCostPercent    *int   `toml:"high_cost_percent"`
	CapacitatedPercent *int   `toml:"capacitated_percent"`
	MinCapacity        *int64 `toml:"min_capacity"`
	MaxCapacity        *int64 `toml:"max_capacity"`
}

type Size struct {
	Nodes  *int   `toml:"nodes"`
	Arcs   *int   `toml:"arcs"`
	Supply *int64 `toml:"supply"`
}

// A Recording gives labels to some series files.
type Recording struct {
	Series []string          `toml:"series"`
	Labels map[string]string `toml:"labels,omitempty"`
}

type Group struct {
	Class    string   `toml:"class,omitempty"`
	Size     string   `toml:"size,omitempty"`
	Networks []string `toml:"networks"`
}

// Read reads a study file, or the study at the head of a results file; name is for messages.
func Read(in io.Reader, name string) (*File, error) {
	var raw []byte
	decoded, err := text.Decode(in)
	if err == nil {
		raw, err = io.ReadAll(io.LimitReader(decoded, maxStudyFile))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	text := strings.TrimPrefix(string(raw), "\ufeff")
	if embedded, isResults := journal.Definition(text); isResults {
		text = embedded
	} else if len(text) >= maxStudyFile/2 {
		return nil, fmt.Errorf("%s: a study file is at most %d MiB", name, maxStudyFile>>21)
	}
	// Comments may be in any code page.
	text = strings.ToValidUTF8(text, "\ufffd")

	file := File{name: name, text: text}
	decodeErr := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&file)
	if file.Version != nil && *file.Version != Version {
		return nil, file.Locate(fmt.Errorf("version %d is not known to this netreopt, which reads version %d", *file.Version, Version))
	}
	if decodeErr != nil {
		return nil, explainTOML(name, text, decodeErr)
	}
	if !regexp.MustCompile(`(?m)^\s*[^#\s]`).MatchString(text) {
		return nil, fmt.Errorf("%s: the file sets nothing; netreopt study --init writes a starter", name)
	}
	return &file, nil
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

// Locate adds the line of the key that an error starts with.
func (f *File) Locate(err error) error {
	name, text := f.name, f.text
	key := regexp.MustCompile(`^\w*`).FindString(err.Error())
	if at := regexp.MustCompile(`(?m)^[ \t\[]*` + key + `\b`).FindStringIndex(text); key != "" && at != nil {
		return fmt.Errorf("%s:%d: %w", name, 1+strings.Count(text[:at[0]], "\n"), err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// FindFiles returns absolute paths. A name that exists is not read as a pattern.
func FindFiles(dir, pattern string) ([]string, error) {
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
