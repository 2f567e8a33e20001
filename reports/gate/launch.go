package gate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/child"
	"github.com/netreopt/netreopt/reports/internal/results"
)

// A launcher starts the binaries of one package.
type launcher struct {
	binaries [2]Binary
	args     []string // the user's, which outrank ours
	timeout  time.Duration
	startUp  time.Duration // of a binary, until it prints

	linker  *linker
	layouts [][2]Binary
}

// userFlag returns the value that the user gives to a flag of package testing.
func (l *launcher) userFlag(name string) (value string) {
	for i, arg := range l.args {
		key, joined, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		switch {
		case key != name:
		case hasValue:
			value = joined
		case i+1 < len(l.args):
			value = l.args[i+1]
		}
	}
	return value
}

// A target is a benchmark as package testing knows it.
type target struct {
	name    string
	pattern string    // for -bench and -skip
	printed [2]string // by way: the name in its result line
}

// targetOf takes a record of a run that had GOMAXPROCS at its usual value.
func (l *launcher) targetOf(r results.Record) target {
	if l.userFlag("test.cpu") != "" {
		// A -N at the end of the name may have been taken for a count of processors.
		pattern := strings.TrimSuffix(exactly(r.Name), "$") + `(-\d+)?$`
		return target{runName(r), pattern, [2]string{r.Printed, r.Printed}}
	}
	name := r.Printed
	if all := runtime.GOMAXPROCS(0); all > 1 {
		name = strings.TrimSuffix(name, "-"+strconv.Itoa(all))
	}
	return target{name, exactly(name), [2]string{name, r.Printed}}
}

func exactly(name string) string {
	return "^" + strings.ReplaceAll(regexp.QuoteMeta(name), "/", "$/^") + "$"
}

// A launch is one start of a binary.
type launch struct {
	side       side
	turn       int // picks the layout
	flags      []string
	skip       []string // patterns, beside the user's
	maxProcs   int
	bound      bool
	processor  int
	patience   time.Duration // with a binary that prints nothing
	notPast    time.Time
	onlyListed bool // it runs no benchmark
}

// An ending is how a binary came to stop.
type ending uint8

const (
	finished ending = iota
	stalled
	outOfTime
)

// An output is what a binary printed. If it was stopped, that is the results before then.
type output struct {
	records []results.Record
	took    []time.Duration // by record: the wall time since the one before, or since the binary first printed
	startUp time.Duration
	text    []byte
	ending  ending
}

var (
	errStalled   = errors.New("stalled")
	errOutOfTime = errors.New("out of time")
)

// A timedLog notes when each line ends, and calls heard on every write.
type timedLog struct {
	text  bytes.Buffer
	ends  []time.Time
	heard func()
}

func (t *timedLog) Write(p []byte) (int, error) {
	t.heard()
	for range bytes.Count(p, []byte("\n")) {
		t.ends = append(t.ends, time.Now())
	}
	return t.text.Write(p)
}

func (l *launcher) run(ctx context.Context, o launch) (output, error) {
	limited, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	silence := time.AfterFunc(o.patience, func() { stop(errStalled) })
	defer silence.Stop()
	defer time.AfterFunc(time.Until(o.notPast), func() { stop(errOutOfTime) }).Stop()
	if l.timeout > 0 {
		tooLong := fmt.Errorf("the %v had no end within the timeout of %v", o.side, l.timeout)
		defer time.AfterFunc(l.timeout, func() { stop(tooLong) }).Stop()
	}

	log := &timedLog{heard: func() { silence.Reset(o.patience) }}
	cmd := l.command(limited, o)
	cmd.Stdout, cmd.Stderr = log, log
	start := cmd.Start
	if o.bound {
		start = func() error { return startOn(o.processor, cmd) }
	}
	began := time.Now()
	exit := child.Run(cmd, start)

	out := output{text: log.text.Bytes()}
	var err error
	switch cause := context.Cause(limited); {
	case ctx.Err() != nil:
		return out, context.Cause(ctx)
	case exit == nil || cause == nil:
		out.records, err = readWhole(o, out.text, exit)
	case cause == errStalled || cause == errOutOfTime:
		out.ending = outOfTime
		if cause == errStalled {
			out.ending = stalled
		}
		out.text = out.text[:bytes.LastIndexByte(out.text, '\n')+1]
		out.records, err = readPart(o.side, out.text)
	default:
		return out, cause
	}
	out.time(began, log.ends)
	return out, err
}

func (l *launcher) command(ctx context.Context, o launch) *exec.Cmd {
	args := slices.Concat([]string{"-test.run=^$", "-test.benchmem"}, o.flags, l.args)
	if len(o.skip) > 0 {
		skip := o.skip
		if own := l.userFlag("test.skip"); own != "" {
			skip = append([]string{own}, skip...)
		}
		args = append(args, "-test.skip="+strings.Join(skip, "|"))
	}
	binary := l.layout(o.turn)[o.side]
	cmd := exec.CommandContext(ctx, binary.Path, args...)
	cmd.Dir = binary.Dir
	cmd.Env = append(cmd.Environ(), "GOMAXPROCS="+strconv.Itoa(o.maxProcs))
	cmd.WaitDelay = 100 * time.Millisecond // for a child of the binary that holds the pipe
	return cmd
}

func (o *output) time(began time.Time, lineEnds []time.Time) {
	if len(lineEnds) == 0 {
		return
	}
	last := lineEnds[0]
	o.startUp = last.Sub(began)
	for _, record := range o.records {
		end := lineEnds[min(record.Line, len(lineEnds))-1]
		o.took = append(o.took, end.Sub(last))
		last = end
	}
}

var crash = regexp.MustCompile(`panic: |fatal error: `)

// readWhole reads the output of a binary that came to its own end.
func readWhole(o launch, text []byte, exit error) ([]results.Record, error) {
	if errors.Is(exit, exec.ErrWaitDelay) {
		exit = nil
	}
	if o.onlyListed {
		return nil, exit
	}
	name := "the " + o.side.String()
	set, err := read(File{name, bytes.NewReader(text)})
	// A failed benchmark explains an exit status better than the status does.
	if exit != nil && (err == nil || !bytes.Contains(text, []byte("--- FAIL"))) {
		telling := text
		if at := crash.FindIndex(text); at != nil {
			telling = text[at[0]:]
		}
		line, _, _ := bytes.Cut(telling, []byte("\n"))
		return nil, fmt.Errorf("%s: %w: %.200s%s", name, exit, line, whereItStopped(text))
	}
	if hasBegun := bytes.Contains(text, []byte("goos: ")); exit == nil && hasBegun && !bytes.Contains(text, []byte("PASS")) {
		return nil, fmt.Errorf("%s exited before its benchmarks had ended%s", name, whereItStopped(text))
	}
	if errors.Is(err, results.ErrNoBenchmark) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return set.Records, nil
}

func whereItStopped(text []byte) string {
	if begun := begunNames(text); len(begun) > 0 {
		return ", in " + begun[len(begun)-1]
	}
	return ""
}

// begunNames returns the benchmarks that -test.v has announced, parents included.
func begunNames(text []byte) (names []string) {
	for line := range strings.Lines(string(text)) {
		name := strings.TrimRight(line, "\r\n")
		if strings.HasPrefix(name, "Benchmark") && !strings.ContainsAny(name, " \t") {
			names = append(names, name)
		}
	}
	return names
}

// readPart reads the output of a binary that was stopped, which need not have any result yet.
func readPart(s side, text []byte) ([]results.Record, error) {
	name := "the " + s.String()
	set, err := results.Read([]results.Source{{Name: name, Reader: bytes.NewReader(append(slices.Clip(text), "PASS\n"...))}}, results.Options{})
	switch {
	case errors.Is(err, results.ErrNoBenchmark):
		return nil, nil
	case err != nil:
		return nil, err
	case len(set.Failures) > 0:
		return nil, errors.New(name + ": " + set.Failures[0])
	}
	return set.Records, nil
}
