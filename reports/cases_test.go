package reports_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/reports"
)

func TestTablesAsPeopleHaveThem(t *testing.T) {
	censored := []string{"alpha is fastest: 2.0", "on the 8 cases that both have", "beta solved 8 of 12"}
	for _, c := range []struct {
		files   string
		options reports.Options
		want    []string
	}{
		{files: "censored-na.csv", want: censored},
		{files: "censored-tl.csv", want: censored},
		{files: "censored-inf.csv", want: censored},
		{files: "censored-gt.csv", want: append(censored, "a shift of 10.00 and each failure at the limit of 3600")},
		{files: "skips-large.txt", want: []string{"linear is fastest", "on the 2 cases that both have", "quadratic has results in 10 of 20"}},
		{"files-all.txt files-small.txt", reports.Options{Compare: "file"}, []string{"tie for fastest", "1.00× as fast"}},
		{files: "status.csv", want: []string{"alpha is fastest: 1.98×", "beta solved 6 of 12"}},
		{files: "all-timeout.csv", want: []string{"Nothing was solved", "all 24 runs"}},
		{files: "rate-ops_per_sec.csv", want: []string{"quick is fastest: 2.9"}},
		{"better-higher.txt", reports.Options{Response: "ops/ms"}, []string{"quick is fastest: 2.98×"}},
		{files: "mean-sd.csv", want: []string{"time_mean: which solver", "quick looks fastest, untested: 3.0", "nothing was tested"}},
		{files: "jmh.csv", want: []string{"Score: which", "quick looks fastest, untested: 3.00×", "nothing was tested"}},
		{files: "hyperfine.csv", want: []string{"mean: which", "quick looks fastest, untested: 2.99×"}},
		{files: "pytest.csv", want: []string{"mean: which", "test_quick looks fastest, untested: 28.2×"}},
		{files: "start-time.csv", want: []string{"of runtime", "quick is fastest"}},
		{files: "time-limit-last.csv", want: []string{"of time,", "alpha is fastest: 3.0"}},
		{files: "german-thousands.csv", want: []string{"of time_ms", "quick is fastest: 2.98×"}},
		{files: "units-in-cells.csv", want: []string{"of time", "quick is fastest: 3.0"}},
		{files: "mixed-units.csv", want: []string{"quick is fastest: 22"}},
		{files: "wide.csv", want: []string{"alpha is fastest: 1.99× as fast as beta", "4.92× as fast as gamma"}},
		{files: "config-lines.txt", want: []string{"For commit=before, a is fastest", "For commit=after, b is fastest"}},
		{files: "cpu8.txt cpu2.txt", want: []string{"comparing impl over procs"}},
		{files: "one-cpu-sizes.txt", want: []string{"sha-1 is fastest", "sha-256", "sha-512"}},
		{files: "empty-level.txt", want: []string{"(empty) is fastest"}},
	} {
		t.Run(c.files, func(t *testing.T) {
			var texts []string
			for file := range strings.FieldsSeq(c.files) {
				texts = append(texts, slurp(t, "testdata", "cases", file))
			}
			wantAll(t, said(t, c.options, texts...), c.want...)
			if !json.Valid([]byte(slurp(t, written(t, c.options, texts...), "report.json"))) {
				t.Error("report.json is not JSON")
			}
		})
	}
}

func TestOtherTablesOfTheSameKinds(t *testing.T) {
	for text, want := range map[string]string{
		"problem,algo,solved,secs\np,a,True,1\np,b,False,0.1\nq,a,True,2\nq,b,True,4\nr,a,True,1\nr,b,True,2.1\n":                           "b solved 2 of 3",
		"problem,algo,exit_code,secs\np,a,0,1\np,b,139,0.1\nq,a,0,2\nq,b,0,4\n":                                                             "a looks fastest",
		"instance,solver,time,time_limit\np,a,1,60\np,b,60.2,60\nq,a,2,60\nq,b,4,60\n":                                                      "b solved 1 of 2",
		"instance,solver,time\np,a,1\np,b,TL\nq,a,2\nq,b,TL\n":                                                                              "b solved 0 of 2. * Overall, only a has results.",
		"instance,solver,time\np,a,1\np,b,TL\nq,a,TL\nq,b,3\n":                                                                              "cannot be estimated",
		"instance,solver,time\np,a,1\np,b,2\nq,a,TL\nq,b,3\n":                                                                               "but only where it succeeds",
		"instance,solver,time\np,a,0.00\np,b,0.03\nq,a,0.50\nq,b,1.00\n":                                                                    "Some times are zero, so 0.01000 is added",
		"instance,solver,nodes,gap,time,notes\np,a,5,0.1,1,\np,b,77,0.2,2,\nq,a,9,0,2,\nq,b,31,0.3,4.1,\n":                                  "a is fastest: 2.02×",
		"instance,cplex,gurobi\np,1,2\nq,TL,9\nr,3,6.1\n":                                                                                   "cplex solved 2 of 3",
		"n,quick_ms,heap_ms\n10,1,2\n100,9,18.5\n1000,100,201\n":                                                                            "quick is fastest: 2.02×",
		"impl,time\na,900ms\nb,1m30s\na,0.9 s\nb,1:30\n":                                                                                    "100× as fast as b",
		"impl,requestsPerSecond\na,\"1,000.5\"\nb,2'001\n":                                                                                  "b looks fastest, untested: 2.00×",
		"impl,accuracy\na,0.5\nb,0.9\n":                                                                                                     "give --better higher",
		"Benchmark,Mode,Threads,Samples,Score,Score Error (99.9%),Unit,Param: n\nx,thrpt,1,5,10,1,ops/s,1\ny,thrpt,1,5,30,2,ops/s,1\n":      "y looks fastest, untested: 3.00×",
		"command,mean,stddev,median,user,system,min,max,parameter_n\na 1,1,0.1,1,1,0,1,1,1\nb 1,2,0.1,2,2,0,2,2,1\na 9,9,0.1,9,9,0,9,9,9\n": "a {n} looks fastest, untested: 2.00×",
		"2026-01-01\nRun on (2 X 3000 MHz)\nname,iterations,real_time,cpu_time,time_unit,bytes_per_second,label,error_occurred\nA/8,9,1,1,us,,,\nB/8,7,3000,3000,ns,,,\nA/8_stddev,2,9,9,us,,,\nA/64,5,80,80,us,,,\n": "A looks fastest, untested: 3.00×",
	} {
		wantAll(t, said(t, reports.Options{}, text), want)
	}
	wantAll(t, said(t, reports.Options{Better: reports.HigherIsBetter}, "impl,accuracy\na,0.5\nb,0.9\n"), "b looks highest")
	const limited = "instance,solver,time\np,a,1\np,b,100\nq,a,3\nq,b,4\n"
	// With a shift of 1: √(101 × 5) - 1.
	wantAll(t, said(t, reports.Options{TimeLimit: 100, Shift: 1}, limited), "b solved 1 of 2", "b 1 2 1 0 21.47")
	wantAll(t, said(t, reports.Options{}, small+"# failed: BenchmarkS/solver=b/base=z: no answer within the timeout of 5m0s\nBenchmarkS/solver=a/base=z-2 \t1\t9 ns/op\n"),
		"b solved 2 of 3", "a shift of 10.0 s and each failure at the limit of 300 s")
}

type analysed struct {
	Answer           []string
	Slices, Headline []struct {
		Slice  string
		Groups []struct {
			Level string
			Mean  *float64
		}
		Pairs []struct {
			A, B            string
			Diff, Low, High *float64
		}
	}
}

func asJSON(t *testing.T, text string) (one analysed) {
	report, err := analyze(reports.Options{Compare: "solver", Unit: "instance"}, text)
	var document strings.Builder
	if err != nil || reports.WriteJSON(report, &document) != nil {
		t.Fatal(err, text)
	}
	var all struct{ Analyses []analysed }
	if err := json.Unmarshal([]byte(document.String()), &all); err != nil || len(all.Analyses) == 0 {
		return one
	}
	return all.Analyses[0]
}

func TestSlowerOnEverySharedCaseIsNeverCalledFaster(t *testing.T) {
	checked := 0
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 12))
		levels, loss, limit := 2+random.IntN(3), random.Float64()*0.6, math.Exp(6*random.Float64())
		text, times := "instance,kind,solver,time\n", map[string][]float64{}
		for instance := range 4 + random.IntN(10) {
			for _, kind := range []string{"x", "y"}[:1+seed%2] {
				hardness, name := 3*random.NormFloat64(), fmt.Sprint(instance, ",", kind)
				times[name] = make([]float64, levels)
				for level := range levels {
					time := math.Exp(hardness + 0.3*float64(level) + random.NormFloat64()*float64(seed%3))
					if instance > 0 && random.Float64() < loss {
						continue
					} else if instance > 0 && time > limit/float64(1+level%2*9) {
						text += fmt.Sprintf("%s,s%d,%s\n", name, level, []string{"TL", "NA", "inf"}[seed%3])
					} else {
						text, times[name][level] = text+fmt.Sprintf("%s,s%d,%v\n", name, level, time), time
					}
				}
			}
		}
		report := asJSON(t, text)
		for _, slice := range slices.Concat(report.Slices, report.Headline) {
			alwaysSlower := func(a, b string) bool {
				shared := 0
				for name, row := range times {
					x, y := row[a[1]-'0'], row[b[1]-'0']
					if x > 0 && y > 0 && (slice.Slice == "all" || strings.HasSuffix(name, slice.Slice[len("kind="):])) {
						if shared++; x < y {
							return false
						}
					}
				}
				return shared > 0
			}
			for _, p := range slice.Pairs {
				if alwaysSlower(p.A, p.B) && !(*p.Diff > 0) || alwaysSlower(p.B, p.A) && !(*p.Diff < 0) {
					t.Fatalf("seed %d, %s: %s less %s is %v", seed, slice.Slice, p.A, p.B, *p.Diff)
				}
			}
			for _, slow := range slice.Groups {
				for _, quick := range slice.Groups {
					if slow == quick || !alwaysSlower(slow.Level, quick.Level) {
						continue
					}
					checked++
					opening := strings.Replace("For "+slice.Slice, "For all", "Overall", 1) + ", " + slow.Level
					named := slices.ContainsFunc(report.Answer, func(s string) bool {
						return strings.HasPrefix(s, opening+" is fastest") || strings.HasPrefix(s, opening+" looks fastest")
					})
					if named || slow.Mean != nil && *slow.Mean < *quick.Mean {
						t.Fatalf("seed %d, %s: %s is put ahead of %s: %q", seed, slice.Slice, slow.Level, quick.Level, report.Answer)
					}
				}
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d pairs had one level always slower", checked)
	}
}

// The figures are from R's emmeans, on lm(log(time) ~ series + kind:solver).
func TestGapsAgreeWithR(t *testing.T) {
	got := rows(t, written(t, reports.Options{}, slurp(t, "testdata", "gaps.csv")), "pairs.csv")
	want := rows(t, "testdata", "gaps-pairs.csv")
	for i, row := range want[1:] {
		for column, cell := range row {
			x, err := strconv.ParseFloat(cell, 64)
			y, _ := strconv.ParseFloat(got[i+1][column], 64)
			if err != nil && cell != got[i+1][column] || math.Abs(x-y) > 1e-4 {
				t.Errorf("got %v, want %v", got[i+1], row)
			}
		}
	}
}

// The intervals of a slice hold together, so it is their joint coverage that should be 95%.
func TestHeadlineIntervalsCoverTheTruth(t *testing.T) {
	for _, deviations := range [][]float64{{0.1, 0.4}, {0.1, 0.1, 0.4}, {0.05, 0.2, 0.3}, {0.2, 0.2, 0.2}} {
		covered, all := 0, 0
		for seed := range uint64(400) {
			random := rand.New(rand.NewPCG(seed, 5))
			text := "instance,change,solver,time\n"
			for instance := range 24 {
				for change, spread := range []float64{1, 0.5, 2} {
					hardness := random.NormFloat64()
					for level, deviation := range deviations {
						if noise := spread * deviation * random.NormFloat64(); random.Float64() > 0.2 {
							text += fmt.Sprintf("i%d,c%d,s%d,%v\n", instance, change, level, math.Exp(hardness+0.5*float64(level)+noise))
						}
					}
				}
			}
			for _, slice := range asJSON(t, text).Headline {
				inside := true
				for _, p := range slice.Pairs {
					truth := 0.5 * (float64(p.A[1]) - float64(p.B[1]))
					inside = inside && *p.Low <= truth && truth <= *p.High
				}
				if all++; inside {
					covered++
				}
			}
		}
		share := 100 * float64(covered) / float64(all)
		if t.Logf("deviations %v: %.1f%%", deviations, share); share < 93 || share > 97 {
			t.Errorf("deviations %v: the intervals cover the truth %.1f%% of the time", deviations, share)
		}
	}
}
