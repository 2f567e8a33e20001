package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// smallStudy has 4 bases, 2 series on each and 2 solvers.
const smallStudy = `classes = ["transshipment"]
sizes = ["small"]
changes = ["cost", "mixed"]
percents = [25]
steps = [3]
solvers = ["primal", "dual"]
bench_time = "0s"
`

func self(t *testing.T) string {
	t.Setenv(role, "netreopt")
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestProgramsAsSolvers(t *testing.T) {
	program := `"` + self(t) + `" `
	inScratch(t, map[string]string{"s.toml": smallStudy + "replicates = 2\n"})
	netreopt(t, "", "study s.toml --dry-run").want(t, 0, "8 runs", "unit 1, series 1, within 2", "Estimated time")
	netreopt(t, "", "study s.toml --out good --exec", "afresh="+program+"replay --cold").want(t, 0, "12 observations", "afresh")
	netreopt(t, "", "study s.toml --out good").want(t, 2, "different study")
	netreopt(t, "", "study s.toml --out bad --exec", "crash="+program+"crash", "--exec", "lie="+program+"lie").
		want(t, 1, "8 observations", "Failed: BenchmarkReopt/", "exit status 2", `wrong answer "1"`)
	netreopt(t, "", "study s.toml --out slow --timeout 1s --shard 1/2 --exec", "hang="+program+"hang").want(t, 1, "no answer within the timeout")
	if html := slurp(t, "bad", "report.html"); strings.Count(html, "wrong answer") < 4 {
		t.Error("report.html does not name the failed runs")
	}
}

func TestShardsMerge(t *testing.T) {
	inScratch(t, map[string]string{"s.toml": smallStudy})
	for shard := 1; shard <= 3; shard++ {
		netreopt(t, "", fmt.Sprintf("study s.toml --out o --shard %d/4", shard)).want(t, 0, "is finished")
	}
	netreopt(t, "", "report o").want(t, 0, "Shard 4/4 is missing", "Missing: BenchmarkReopt/", "12 observations")
	netreopt(t, "", "study s.toml --out o --shard 4/4").want(t, 0)
	if merged := netreopt(t, "", "report o").want(t, 0, "16 observations"); strings.Contains(merged.stdout, "issing") {
		t.Errorf("something is still missing:\n%s", merged.stdout)
	}
	netreopt(t, "", "report o o/results-2-of-4.txt").want(t, 0, "Shard 2/4 is doubled")
}

func TestStoppedStudyResumes(t *testing.T) {
	program := self(t)
	inScratch(t, map[string]string{"s.toml": strings.Replace(smallStudy, `"0s"`, `"80ms"`, 1)})
	runs := func(dir string) [][]string {
		content, _ := os.ReadFile(filepath.Join(dir, "results.txt")) // it may not be there yet
		found := regexp.MustCompile(`(?m)^(Benchmark\S*)\t.*cpu-ns/op(.*work/op).*\n`).FindAllStringSubmatch(string(content), -1)
		for i := range found {
			found[i] = found[i][1:]
		}
		return found
	}
	for _, signal := range []os.Signal{os.Kill, os.Interrupt} {
		if signal == os.Interrupt && runtime.GOOS == "windows" {
			continue
		}
		cmd, before := exec.CommandContext(t.Context(), program, "study", "s.toml", "--out", "stopped"), len(runs("stopped"))
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for wait := 0; len(runs("stopped")) < min(before+2, 16) && wait < 12_000; wait++ {
			time.Sleep(5 * time.Millisecond)
		}
		cmd.Process.Signal(signal)
		cmd.Wait()
		if status := cmd.ProcessState.ExitCode(); signal == os.Interrupt && status != 130 && len(runs("stopped")) < 16 {
			t.Errorf("an interrupt gave status %d", status)
		}
	}
	netreopt(t, "", "study s.toml --out stopped").want(t, 0, "Resuming", "16 observations")
	netreopt(t, "", "study s.toml --out straight").want(t, 0)
	if diff := cmp.Diff(runs("straight"), runs("stopped")); diff != "" || len(runs("straight")) != 16 {
		t.Errorf("runs and work counts (-uninterrupted +resumed):\n%s", diff)
	}
}

// The files in testdata are of format version 1, and must open in every later release.
func TestStoredFilesStillOpen(t *testing.T) {
	netreopt(t, "", "report testdata/results-v1.txt").want(t, 0, "16 observations", "within error 6")
	netreopt(t, "", "study --dry-run testdata/results-v1.txt").want(t, 0, "16 runs")
	netreopt(t, "", "gate testdata/results-v1.txt testdata/results-v1.txt").want(t, 0, "Passed")
	stored := slurp(t, "testdata", "results-v1.txt")
	inScratch(t, map[string]string{"results.txt": stored[:strings.LastIndex(stored, "\nBenchmark")+1], "s.toml": smallStudy})
	netreopt(t, "", "study s.toml --out .").want(t, 0, "15 of 16 runs", "16 observations")
}

func TestGateExitsWithOneOnARegression(t *testing.T) {
	inScratch(t, map[string]string{
		"old.txt": strings.Repeat("BenchmarkA 1 100 ns/op\nBenchmarkA 1 101 ns/op\n", 3),
		"new.txt": strings.Repeat("BenchmarkA 1 121 ns/op\nBenchmarkA 1 120 ns/op\n", 3),
	})
	netreopt(t, "", "gate old.txt new.txt --out o").want(t, 1, "BenchmarkA is slower")
	netreopt(t, "", "gate old.txt new.txt --threshold 30 --format json").want(t, 0, `"verdict": "passed"`)
	if !strings.Contains(slurp(t, "o", "gate.md"), "# Regression") || !strings.Contains(slurp(t, "o", "gate.json"), "regressed") {
		t.Error("the files do not give the verdict")
	}
}

func TestKilledStudyLeavesNoChild(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it looks in /proc")
	}
	program := self(t)
	inScratch(t, map[string]string{"hang.sh": "sleep 600 &\necho $! > pid.new && mv pid.new pid\nwait\n"})
	t.Setenv("TMPDIR", t.TempDir())
	cmd := exec.CommandContext(t.Context(), program, "study", "--quick", "--exec", "hang=sh hang.sh")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	await := func(what string, done func() bool) {
		for wait := 0; !done(); wait++ {
			if time.Sleep(5 * time.Millisecond); wait > 12_000 {
				t.Fatal("still waiting for", what)
			}
		}
	}
	await("the program", func() bool { _, err := os.Stat("pid"); return err == nil })
	cmd.Process.Kill()
	cmd.Wait()
	await("the end of its child", func() bool {
		stat, err := os.ReadFile("/proc/" + strings.TrimSpace(slurp(t, "pid")) + "/stat")
		return err != nil || strings.Contains(string(stat), ") Z ")
	})
}

func TestArrayThrottleReachesSbatch(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for sbatch is a shell script")
	}
	inScratch(t, nil)
	if err := os.WriteFile("sbatch", []byte("#!/bin/sh\necho \"$@\" >> calls\necho 7\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	here, _ := os.Getwd()
	t.Setenv("PATH", here+":"+os.Getenv("PATH"))
	netreopt(t, "", "study --quick --slurm 4 --sbatch=--array=1-4%2 --sbatch=--time=5").want(t, 0, "Submitted 4 shards")
	array, report, _ := strings.Cut(slurp(t, "calls"), "\n")
	if strings.Count(array, "--array") != 1 || !strings.Contains(array, "--array=1-4%2") || strings.Contains(report, "--array") || !strings.Contains(report, "--time=5") {
		t.Errorf("sbatch got %q and %q", array, report)
	}
	netreopt(t, "", "study --quick --slurm 4 --sbatch=--array=1-9").want(t, 2, "only a throttle")
}

func TestStudyOfRecordings(t *testing.T) {
	inScratch(t, map[string]string{"mine.toml": `solvers = ["auto", "cold"]
bench_time = "1ms"
[[recording]]
series = ["lagrange*.chg"]
labels = { app = "pricing" }
[[recording]]
series = ["scheduler*.chg"]
labels = { app = "tasks" }
`, "shares.toml": "sizes = [\"small\"]\nreplicates = 2\nchanges = [\"bound\"]\npercents = [25]\nshares = [1, 100]\nsteps = [2]\nsolvers = [\"dual\", \"cold\"]\nbench_time = \"1ms\"\n"})
	for _, family := range []string{"lagrange", "scheduler"} {
		for _, seed := range []string{"1", "2"} {
			netreopt(t, "", "gen workload --arcs 300 --steps 4 --seed "+seed+" --out "+family+seed+" "+family).want(t, 0)
		}
	}
	netreopt(t, "", "gen workload --out lagrange1 lagrange").want(t, 2, "exists")
	netreopt(t, "", "study --quick --series scheduler1.chg --out one").want(t, 0, "untested", "cold")
	netreopt(t, "", "study --series absent.chg").want(t, 2, "absent.chg")
	netreopt(t, "", "study --file mine.toml --shard 1/2 --out both").want(t, 0)
	netreopt(t, "", "study --file both/results-1-of-2.txt --shard 2/2 --out both").want(t, 0)
	netreopt(t, "", "report both").want(t, 0, "8 observations", "app")
	netreopt(t, "", "study --file shares.toml --out map").want(t, 0, "Does a warm start pay? dual")
	if figure, err := os.ReadFile("map/break-even-1.svg"); err != nil || !strings.Contains(string(figure), "×<") || !strings.Contains(string(figure), ">100%<") {
		t.Errorf("the map lacks its axes: %v", err)
	}
}
