// Package child runs other programs, and leaves none of their processes behind.
package child

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// ErrStart is in the error of a command for which no process began.
var ErrStart = errors.New("it did not start")

// Output runs a command without a shell, and returns what it printed, up to about a
// limit, even if it fails. Ending ctx kills it. An error from its exit has the end of its standard error.
func Output(ctx context.Context, command []string, limit int) (string, error) {
	if len(command) == 0 {
		return "", errors.New("no command")
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	stdout := &capped{limit: limit, overflow: func() { stop(errors.New("it wrote far more than the protocol needs")) }}
	stderr := new(tail)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = stdout, stderr, time.Second
	if err := Run(cmd, cmd.Start); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		if ctx.Err() != nil {
			return stdout.text.String(), context.Cause(ctx)
		}
		if cmd.Process == nil {
			return "", fmt.Errorf("%w: %w", ErrStart, err)
		}
		if said := strings.Join(strings.Fields(string(*stderr)), " "); said != "" {
			err = fmt.Errorf("%w: %s", err, said)
		}
		return stdout.text.String(), err
	}
	return stdout.text.String(), nil
}

type capped struct {
	text     bytes.Buffer
	limit    int
	overflow func()
}

func (c *capped) Write(p []byte) (int, error) {
	if c.text.Len() > c.limit {
		c.overflow()
		return len(p), nil
	}
	return c.text.Write(p)
}

// A tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	*t = (*t)[max(len(*t)-300, 0):]
	return len(p), nil
}
