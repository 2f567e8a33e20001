package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/netreopt/netreopt/design/replay"
)

// growthTable runs auto alone, up to a million arcs. GNU time gives the peak
// resident memory of the whole process, the file's network included.
func growthTable(dir string) error {
	fmt.Print("\nGrowth of auto with size\n\n",
		"| Input | reading, ms | cold solve, ms | subproblem, ms | peak bytes an arc |\n| --- | --- | --- | --- | --- |\n")
	peakFile := filepath.Join(dir, "peak")
	timed := append([]string{"time", "--format=%M", "--output=" + peakFile}, command("auto")...)
	for _, arcs := range []int{8000, 80_000, 1_000_000} {
		inputs, err := generate(dir, arcs*3/16, arcs, 50, 25)
		if err != nil {
			return err
		}
		for _, in := range inputs {
			log.Println("measuring", in.name)
			start := time.Now()
			if _, err := readProblem(in.network); err != nil {
				return err
			}
			reading := time.Since(start)
			reply, err := replay.Call(context.Background(), timed, in.network, in.series, in.steps)
			if err != nil {
				return fmt.Errorf("%s: %w", in.name, err)
			}
			peak, err := os.ReadFile(peakFile)
			if err != nil {
				return err
			}
			kilobytes, err := strconv.Atoi(strings.TrimSpace(string(peak)))
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %.1f | %.1f | %.3f | %d |\n", in.name, 1000*reading.Seconds(), 1000*reply.Base.Seconds(),
				1000*reply.Reopt.Seconds()/float64(in.steps), 1024*kilobytes/arcs)
		}
	}
	return nil
}
