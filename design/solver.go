package design

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/netreopt/netreopt/design/replay"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

// A Solver is a level of the solver factor: a Go solver or another program.
type Solver struct {
	Name string
	New  solvers.Factory

	// Command, used when New is nil, is a program and its first arguments.
	// It is started without a shell and must speak the replay protocol.
	Command []string
}

// netreopt's own solvers.
var (
	Primal = Solver{Name: "primal", New: primal.New}
	Dual   = Solver{Name: "dual", New: dual.New}
	Kilter = Solver{Name: "kilter", New: kilter.New}
	Auto   = Solver{Name: "auto", New: auto.New}

	// Cold is Auto starting afresh on each subproblem: the baseline that a warm start must beat.
	Cold = Solver{Name: "cold", New: replay.Cold(auto.New)}
)

func builtins() map[string]Solver {
	return map[string]Solver{Primal.Name: Primal, Dual.Name: Dual, Kilter.Name: Kilter, Auto.Name: Auto}
}

// Builtin returns one of netreopt's own solvers by name.
func Builtin(name string) (Solver, error) {
	if s, known := builtins()[name]; known {
		return s, nil
	}
	return Solver{}, fmt.Errorf("unknown solver %q; the solvers are auto, primal, dual and kilter", name)
}

// Program returns the solver that a command line starts. Spaces separate the
// arguments and quotes keep one together; no other character is special.
func Program(name, commandLine string) (Solver, error) {
	s := Solver{Name: name}
	var word strings.Builder
	quote, inWord := rune(0), false
	for _, r := range commandLine + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote, inWord = r, true
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
			inWord = true
		case inWord:
			s.Command = append(s.Command, word.String())
			word.Reset()
			inWord = false
		}
	}
	if quote != 0 {
		return s, fmt.Errorf("the command has an unclosed %c", quote)
	}
	if len(s.Command) == 0 {
		return s, errors.New("the command is empty")
	}
	return s, nil
}
