// Package progress shows how far a study has come, and the time that remains.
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
}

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
	if file, isFile := m.out.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		if m.bar == nil {
			m.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(m.out), progressbar.OptionShowCount(),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd(),
				progressbar.OptionClearOnFinish())
		}
		m.bar.ChangeMax(total)
		m.bar.Describe(fmt.Sprintf("runs, about %v left", left))
		_ = m.bar.Set(finished) // a bar that cannot be drawn is no reason to stop
	} else if time.Since(m.lastLine) > 10*time.Second && finished < total {
		m.lastLine = time.Now()
		fmt.Fprintf(m.out, "%d of %d runs, about %v left\n", finished, total, left)
	}
}

// Clear takes the bar off the screen, until the next Set.
func (m *Meter) Clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}
