// Package progress shows how far a long command has come, and the time that remains.
package progress

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A Meter is a bar on a terminal, and an occasional line in a log.
type Meter struct {
	out io.Writer
	bar *progressbar.ProgressBar

	start, lastLine time.Time
	already         int // finished at the start
	shown           int // characters of the status line on a terminal
}

// How long a line stands before the next.
const (
	logInterval      = 10 * time.Second
	terminalInterval = 100 * time.Millisecond
)

// New returns a meter that shows nothing for work that ends within a second.
func New(out io.Writer) *Meter { return &Meter{out: out} }

// Set records that some of the runs are finished.
func (m *Meter) Set(finished, total int) {
	if m.start.IsZero() {
		m.start, m.already = time.Now(), finished
	}
	elapsed := time.Since(m.start)
	if elapsed < time.Second || finished <= m.already {
		return
	}
	left := time.Duration(float64(elapsed) * float64(total-finished) / float64(finished-m.already)).Round(time.Second)
	if m.onTerminal() {
		if m.bar == nil {
			m.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(m.out), progressbar.OptionShowCount(),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd(),
				progressbar.OptionClearOnFinish())
		}
		m.bar.ChangeMax(total)
		m.bar.Describe(fmt.Sprintf("runs, about %v left", left))
		_ = m.bar.Set(finished) // a bar that cannot be drawn is no reason to stop
	} else if time.Since(m.lastLine) > logInterval && finished < total {
		m.lastLine = time.Now()
		fmt.Fprintf(m.out, "%d of %d runs, about %v left\n", finished, total, left)
	}
}

// Say shows a line of status, for work that is not a known number of runs.
func (m *Meter) Say(status fmt.Stringer) {
	if m.start.IsZero() {
		m.start = time.Now()
	}
	if time.Since(m.start) < time.Second || time.Since(m.lastLine) < terminalInterval {
		return
	}
	if m.onTerminal() {
		text := status.String()
		fmt.Fprintf(m.out, "\r%-*s", m.shown, text)
		m.lastLine, m.shown = time.Now(), len(text)
	} else if time.Since(m.lastLine) > logInterval {
		fmt.Fprintln(m.out, status)
		m.lastLine = time.Now()
	}
}

func (m *Meter) onTerminal() bool {
	file, isFile := m.out.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// Clear takes the bar or the status off the screen, until the next is shown.
func (m *Meter) Clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
	if m.shown > 0 {
		fmt.Fprintf(m.out, "\r%*s\r", m.shown, "")
		m.shown = 0
	}
}
