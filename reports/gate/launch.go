package gate

import (
	"bytes"
	"cmp"
	"context"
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
	together bool // at once, on one processor
}

type output struct {
	*results.Set
	text []byte
}

// exactly returns the -bench pattern for one benchmark. It matches too if the
// name ends in a -N that was taken for a count of processors.
func exactly(name string) string {
	return "^" + strings.ReplaceAll(regexp.QuoteMeta(name), "/", "$/^") + `(-\d+)?$`
}

func startAll(commands []*exec.Cmd) []error {
	errs := make([]error, len(commands))
	for i, cmd := range commands {
		errs[i] = cmd.Start()
	}
	return errs
}

// both runs the benchmarks that match a pattern on each side, in random order.
func (l launcher) both(ctx context.Context, bench, benchTime string) (outputs [2]output, err error) {
	if l.timeout > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(ctx, l.timeout, fmt.Errorf("%s had no end within the timeout of %v", bench, l.timeout))
		defer cancel()
	}
	args := append([]string{"-test.run=^$", "-test.benchmem", "-test.bench=" + bench, "-test.benchtime=" + benchTime}, l.args...)
	order, commands := rand.Perm(2), make([]*exec.Cmd, 2)
	var texts [2]bytes.Buffer
	for i, s := range order {
		cmd := exec.CommandContext(ctx, l.binaries[s].Path, args...)
		cmd.Dir, cmd.WaitDelay, cmd.Stdout, cmd.Stderr = l.binaries[s].Dir, time.Second, &texts[i], &texts[i]
		commands[i] = cmd
	}
	exits := make([]error, 2)
	if l.together {
		exits = startOnOneProcessor(commands)
	}
	for i, cmd := range commands {
		if !l.together {
			exits[i] = cmd.Run()
		} else if exits[i] == nil {
			exits[i] = cmd.Wait()
		}
	}
	for i, s := range order {
		name, text := "the "+side(s).String(), texts[i].Bytes()
		set, unreadable := read(File{name, bytes.NewReader(text)})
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
