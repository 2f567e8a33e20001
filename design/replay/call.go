package replay

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/child"
)

// A Reply is what a program said through the protocol.
type Reply struct {
	Answers     []string // the text after each "s"
	Base, Reopt time.Duration
}

// Call runs a program and its first arguments, without a shell, on a network
// file and a series file of a number of steps. Ending ctx kills the program.
func Call(ctx context.Context, command []string, network, series string, steps int) (Reply, error) {
	if len(command) == 0 {
		return Reply{}, errors.New("no command")
	}
	output, err := child.Output(ctx, slices.Concat(command, []string{network, series}), 64<<20+64*steps)
	if err != nil {
		return Reply{}, err
	}
	return parse(output, steps)
}

func parse(output string, steps int) (Reply, error) {
	var reply Reply
	times := map[string]*time.Duration{"base-ns": &reply.Base, "reopt-ns": &reply.Reopt}
	for line := range strings.Lines(strings.TrimPrefix(output, "\ufeff")) {
		switch f := strings.Fields(line); {
		case len(f) == 2 && f[0] == "s":
			reply.Answers = append(reply.Answers, f[1])
		case len(f) == 3 && f[0] == "c" && times[f[1]] != nil:
			ns, err := strconv.ParseFloat(f[2], 64)
			if err != nil || !(ns >= 0 && ns < 1e18) {
				return Reply{}, fmt.Errorf("%s is %.40q, not a time", f[1], f[2])
			}
			*times[f[1]] = time.Duration(ns)
		}
	}
	if len(reply.Answers) != steps+1 {
		return Reply{}, fmt.Errorf("it gave %d s lines, not %d", len(reply.Answers), steps+1)
	}
	if reply.Reopt == 0 && steps > 0 {
		return Reply{}, errors.New(`it gave no "c reopt-ns N" line with a time above zero`)
	}
	return reply, nil
}

// Check reports the first answer that differs from the right one. Numbers are
// compared by value, and may have the noise of floating point: a billionth, but
// never so much that another whole number could be meant.
func (r Reply) Check(right []string) error {
	if len(r.Answers) != len(right) {
		return fmt.Errorf("%d answers, not %d", len(r.Answers), len(right))
	}
	for i, got := range r.Answers {
		if !strings.EqualFold(got, right[i]) && !sameNumber(got, right[i]) {
			return &StepError{i, fmt.Errorf("wrong answer %.40q, not %s", got, right[i])}
		}
	}
	return nil
}

func sameNumber(a, b string) bool {
	if _, err := strconv.ParseFloat(a, 64); err != nil || len(a) > 100 {
		return false
	}
	x, isNumber := new(big.Rat).SetString(a)
	y, alsoNumber := new(big.Rat).SetString(b)
	if !isNumber || !alsoNumber {
		return false
	}
	size, _ := y.Float64()
	off, _ := new(big.Rat).Sub(x, y).Float64()
	size = math.Abs(size)
	noise := min(1e-9*size, 0.25)
	if y.IsInt() {
		noise = max(noise, 1e-6)
	}
	if size >= 1<<53 || strings.ContainsAny(a, ".eE") {
		noise = max(noise, 2e-15*size) // a few units in the last place
	}
	return math.Abs(off) <= noise
}
