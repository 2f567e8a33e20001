package gate

import (
	"cmp"
	"context"
	"fmt"
	"go/version"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// A linker is how the benchmarks of both sides are linked.
//
// Any change moves the code after it, and that alone can make a tight loop twice as slow,
// in every run of that binary. Starting each function on a cache line removes most of
// this. For the rest, a suspect is tried on binaries with their functions in other orders.
type linker struct {
	flags      []string
	canShuffle bool
	trimsPaths bool
}

// newLinker uses what the toolchains of some folders all have, unless the user has flags for it.
func newLinker(ctx context.Context, dirs ...string) *linker {
	const firstToShuffle, firstToAlign = "go1.23", "go1.25"
	oldest := firstToAlign
	for _, dir := range dirs {
		if !exists(dir) {
			continue
		}
		sh := &shell{ctx: ctx}
		toolchain, flags, _ := strings.Cut(sh.run(dir, nil, "go", "env", "GOVERSION", "GOFLAGS"), "\n")
		if strings.Contains(flags, "-ldflags") {
			return &linker{}
		}
		if release, _, _ := strings.Cut(toolchain, " "); version.Compare(release, oldest) < 0 {
			oldest = release
		}
	}
	l := &linker{canShuffle: version.Compare(oldest, firstToShuffle) >= 0}
	if oldest == firstToAlign {
		l.flags = []string{"-funcalign=64"}
	}
	return l
}

func (l *linker) build(sh *shell, b Binary, more ...string) {
	command := []string{"go", "test", "-c", "-vet=off", "-o", b.Path}
	if l.trimsPaths {
		command = append(command, "-trimpath")
	}
	if flags := slices.Concat(l.flags, more); len(flags) > 0 {
		command = append(command, "-ldflags="+strings.Join(flags, " "))
	}
	sh.run(b.Dir, nil, command...)
}

// mostLayouts keeps one unlucky layout to a small part of a suspect's samples.
const mostLayouts = 4

// shuffle links both sides again, unless a package has enough layouts. It reports the time that took.
// A failure only means that no more are tried.
func (l *launcher) shuffle(ctx context.Context, notPast time.Time) time.Duration {
	if l.linker == nil || !l.linker.canShuffle || len(l.layouts) == mostLayouts {
		return 0
	}
	start := time.Now()
	ctx, cancel := context.WithDeadline(ctx, notPast)
	defer cancel()
	layout := l.binaries
	var errs [2]error
	var linking sync.WaitGroup
	for _, s := range sides {
		layout[s].Path = filepath.Join(filepath.Dir(layout[s].Path), fmt.Sprintf("layout%d.exe", len(l.layouts)))
		linking.Go(func() {
			sh := &shell{ctx: ctx}
			l.linker.build(sh, layout[s], "-w", fmt.Sprint("-randlayout=", 1+rand.IntN(1<<30)))
			errs[s] = sh.err
		})
	}
	linking.Wait()
	if cmp.Or(errs[base], errs[head]) != nil {
		l.linker = nil
	} else {
		l.layouts = append(l.layouts, layout)
	}
	return time.Since(start)
}

// layout returns the binaries for a turn. The first pair is not used once there are
// others, since it may be just what made a suspect.
func (l *launcher) layout(turn int) [2]Binary {
	if len(l.layouts) == 0 {
		return l.binaries
	}
	return l.layouts[turn%len(l.layouts)]
}
