package gate

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A launcher starts the binaries of both sides.
type launcher struct {
	binaries [2]Binary
	args     []string
	timeout  time.Duration
}

// A manner is how the two sides run.
type manner uint8

const (
	inTurn   manner = iota
	together        // at once, on one processor
	evenly          // together, and each with just half of it throughout, so that wall times compare
)

type output struct {
	*results.Set
	text []byte
}

// exactly returns the -bench pattern for one benchmark. It matches too if the
// name ends in a -N that was taken for a count of processors.
func exactly(name string) string {
	return "^" + strings.ReplaceAll(regexp.QuoteMeta(name), "/", "$/^") + `(-\d+)?$`
}

// both runs the benchmarks that match a pattern on each side, in random order.
func (l launcher) both(ctx context.Context, bench, benchTime string, way manner) (outputs [2]output, err error) {
	if l.timeout > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(ctx, l.timeout, fmt.Errorf("%s had no end within the timeout of %v", bench, l.timeout))
		defer cancel()
	}
	args := append([]string{"-test.run=^$", "-test.benchmem", "-test.bench=" + bench, "-test.benchtime=" + benchTime}, l.args...)
	order, commands := rand.Perm(2), make([]*exec.Cmd, 2)
	var texts [2]bytes.Buffer
	for i, s := range order {
		if l.binaries[s].Path == "" {
			continue
		}
		cmd := exec.CommandContext(ctx, l.binaries[s].Path, args...)
		cmd.Dir, cmd.WaitDelay, cmd.Stdout, cmd.Stderr = l.binaries[s].Dir, time.Second, &texts[i], &texts[i]
		commands[i] = cmd
	}
	exits := make([]error, 2)
	if way != inTurn {
		exits = runOnOneProcessor(commands, way == evenly)
	}
	for i, cmd := range commands {
		if way == inTurn && cmd != nil {
			exits[i] = cmd.Run()
		}
	}
	for i, s := range order {
		name, text := "the "+side(s).String(), texts[i].Bytes()
		set, unreadable := read(File{name, bytes.NewReader(text)})
		if commands[i] == nil || exits[i] == nil && errors.Is(unreadable, results.ErrNoBenchmark) {
			set, unreadable = new(results.Set), nil
		}
		// A failed benchmark explains an exit status better than the status does.
		if exits[i] != nil && (unreadable == nil || !bytes.Contains(text, []byte("--- FAIL"))) {
			firstLine, _, _ := bytes.Cut(text, []byte("\n"))
			if at := bytes.Index(text, []byte("panic: ")); at >= 0 {
				firstLine, _, _ = bytes.Cut(text[at:], []byte("\n"))
			}
			unreadable = fmt.Errorf("%s: %w: %.200s", name, exits[i], firstLine)
		}
		outputs[s], err = output{set, text}, cmp.Or(err, unreadable)
	}
	return outputs, cmp.Or(context.Cause(ctx), err)
}
