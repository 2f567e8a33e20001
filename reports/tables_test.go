package reports_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/reports"
)

func TestTablesAreReadByTheirStructure(t *testing.T) {
	limit := reports.Options{TimeLimit: 300}
	for _, c := range []struct {
		files   string
		options reports.Options
		want    []string
	}{
		{files: "wide-int.csv", want: []string{"Read as: --wide a,b,c --compare solver --unit instance", "a is lowest"}},
		{files: "wide-max-name.csv", want: []string{"min_conflicts is lowest"}},
		{files: "wide-drops-solver.csv", want: []string{"a solved 12 of 12, b solved 12 of 12 and c solved 5 of 12"}},
		{files: "wide-mixed-units.csv", want: []string{"a is fastest: 9.91×"}},
		{files: "wide-size-cols.csv", want: []string{"Left out: rows, cols", "gurobi is lowest: 2.01×"}},
		{files: "wide-total-row.csv", want: []string{"2.00× lower", "on 4 levels of instance", `left out: "solved", "geomean"`}},
		{files: "minus-one.csv", want: []string{"--failed -1", "quitter solved 2 of 6"}},
		{files: "file-a.csv file-b.csv", want: []string{"file1 is fastest: 2.02×"}},
		{files: "count-column-winner.csv", want: []string{"Left out: restarts", "a is fastest: 5.93×"}},
		{files: "found-all-fast.csv", want: []string{"* steady solved 12 of 12 and quitter solved 3 of 12"}},
		{"found-all-fast.csv", reports.Options{Solved: []string{"false"}}, []string{"quitter solved 9 of 12 and steady solved 0 of 12"}},
		{"found-all-fast.csv", reports.Options{Status: []string{"none"}}, []string{"Left out: found", "quitter is fastest:"}},
		{"exit-code-10.csv", reports.Options{Solved: []string{"10"}}, []string{"good solved 6 of 6 and quitter solved 2 of 6"}},
		{files: "infeasible-disagrees.csv", want: []string{"* The solvers contradict each other on 4 instances", "good is 1.98× as fast"}},
		{"infeasible-disagrees.csv", reports.Options{Solved: []string{"optimal"}}, []string{"quitter solved 2 of 6"}},
		{"timeouts-win.csv", limit, []string{"* steady solved 12 of 12 and flaky solved 3 of 12. * The shifted geometric mean is 27.51 for steady and 142.2 for flaky"}},
		{"sgm-subset.csv", limit, []string{"newcomer solved 3 of 3", "142.2 for flaky, over the 12 cases", "newcomer did not run all of those cases"}},
		{files: "google-names.csv", want: []string{"BM_mean looks fastest, untested: 1.99× as fast as BM_median"}},
		{files: "jmh-sample.csv", want: []string{"o.B.quick looks fastest, untested: 3.00× as fast as o.B.slow."}},
		{files: "jmh-gc.csv", want: []string{"o.B.quick looks fastest, untested: 3.00× as fast as o.B.slow."}},
		{files: "pytest-params.csv", want: []string{"Overall, quick looks fastest"}},
		{files: "hyperfine-scan.csv", want: []string{"Overall, zstd -T{t} data1.bin looks fastest"}},
		{files: "hyperfine-2.csv", want: []string{"Overall, zstd -T{t} f looks fastest"}},
		{files: "hyperfine.json", want: []string{"quick is fastest: 3.01×"}},

		{files: "../tools/hyperfine-scan.csv", want: []string{"Overall, sleep 0.00{n} looks fastest"}},
		{files: "../tools/hyperfine-scan.json", want: []string{"24 observations", "sleep 0.00{n} is fastest"}},
		{files: "../tools/hyperfine-failing.json", want: []string{"broken solved 0 of 5", "quick is fastest"}},
		{files: "../tools/google.csv", want: []string{"12 observations", "BM_broken solved 0 of 3", "BM_vector is fastest"}},
		{files: "../tools/google.json", want: []string{"12 observations", "BM_broken solved 0 of 3", "BM_vector is fastest"}},
		{files: "../tools/google-means.csv", want: []string{"Overall, BM_vector looks fastest", "only summaries"}},
		{files: "../tools/google-means.json", want: []string{"Overall, BM_vector looks fastest", "only summaries"}},
		{files: "../tools/pytest.csv", want: []string{"Overall, builtin looks fastest"}},
		{files: "../tools/pytest.json", want: []string{"20 observations", "builtin is fastest"}},
	} {
		t.Run(c.files, func(t *testing.T) {
			var texts []string
			for file := range strings.FieldsSeq(c.files) {
				texts = append(texts, slurp(t, "testdata", "cases", file))
			}
			wantAll(t, said(t, c.options, texts...), c.want...)
		})
	}
}

// rowsOf writes a table with a header, and what a function gives for each number below a count.
func rowsOf(header string, count int, row func(i int, size float64) string) string {
	text := header + "\n"
	for i := range count {
		text += row(i, math.Round(100*math.Exp(float64(i*7%count)/3+0.1))/100) + "\n"
	}
	return text
}

func TestOtherShapesOfTables(t *testing.T) {
	const jmh = `[{"benchmark":"o.B.a","mode":"avgt","threads":1,"params":{"n":"1"},"primaryMetric":{"score":1,"scoreUnit":"ms/op","rawData":[[1,1.2],[0.8,1]]}},
		{"benchmark":"o.B.b","mode":"avgt","threads":1,"params":{"n":"1"},"primaryMetric":{"score":9,"scoreUnit":"ms/op","rawDataHistogram":[[[[8,1],[12,3]]],[[[9,2]]]]}}]`
	for _, c := range []struct{ text, want string }{
		{jmh, "o.B.a is fastest: 10.0×"},
		{"% runs\n@RELATION r\n@ATTRIBUTE instance_id STRING\n@ATTRIBUTE algorithm STRING\n@ATTRIBUTE runtime NUMERIC\n@DATA\np,a,1\np,b,2\n", "a looks fastest, untested: 2.00×"},
		{"RESULT algo=a n=5 time=1\nRESULT algo=b n=5 time=3\n", "a looks fastest, untested: 3.00×"},
		{"instance  a    b\np        1.5  3.0\nq        2.5  5.1\n", "a is lowest: 2.02×"},
		{rowsOf("x1,x2,time", 8, func(i int, t float64) string { return fmt.Sprintf("p%d,quick,%v\np%[1]d,slow,%[3]v", i, t, 2*t) }), "--compare x2 --unit x1"},
		{rowsOf("instance,a_time,a_status,b_time,b_status", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,%v,ok,%v,%s", i, t, t/2, []string{"ok", "memout"}[i%2])
		}), "a solved 8 of 8 and b solved 4 of 8"},
		{rowsOf("instance,a_time,b_time,a_exit,b_exit", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,%v,%v,0,%d", i, t, t/2, i%2)
		}), "a solved 8 of 8 and b solved 4 of 8"},
		{rowsOf("instance,solver,exit_code,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,%d,%v\np%[1]d,b,%[4]d,%[5]v", i, 10+i%2*10, t, (10+i%2*10)*(i/5), t/2)
		}), "a solved 8 of 8 and b solved 3 of 8"},
		{rowsOf("instance,a,b", 8, func(i int, t float64) string { return fmt.Sprintf("p%d,%v,%v", i, t, []float64{t / 2, 9999}[i%2]) }), "--time-limit 9999"},
		{rowsOf("instance,solver,time", 8, func(i int, t float64) string { return fmt.Sprintf("p%d,a,%v\n,b,%v", i, t, 2*t) }), "on 8 levels of instance"},
		{"solver,run1,run2,run3\na,1.0,1.1,0.9\nb,2.1,2.0,1.9\n", "a is lowest: 2.0"},
		{rowsOf("instance,first,best", 8, func(i int, t float64) string { return fmt.Sprintf("p%d,%v,%v", i, t, t/2) }), "best is lowest"},
		{rowsOf("instance,a,b,vbs", 8, func(i int, t float64) string { return fmt.Sprintf("p%d,%v,%v,%[2]v", i, t, 2*t) }), "Left out: vbs"},
		{rowsOf("instance,a,b", 8, func(i int, t float64) string { return fmt.Sprintf("p%d,%v,%v", i, t, []float64{t / 2, 3600}[i%2]) }), "--time-limit 3600"},
		{"instance,a,b\np,1.5,3\nq,2.5,model error\nr,1,2\n", "--failed 'model error' * a solved 3 of 3"},
		{rowsOf("job,tag,line,time", 6, func(i int, t float64) string {
			return fmt.Sprintf("w%d,x,run x %c,%v\nw%[1]d,y,run y %[2]c,%[4]v", i, 'a'+i, t, 2*t)
		}), "--compare tag"},
		{"instance,a （ms）,b （s）\np,100,2.5\n", "a looks fastest, untested: 25.0×"},
		{"instance,solver,time,not_solved\np,a,1,0\np,b,0.5,1\nq,a,2,0\nq,b,1,0\n", "a solved 2 of 2 and b solved 1 of 2"},
		{"instance,solver,time,error_free\np,a,1,yes\np,b,0.5,no\nq,a,2,yes\nq,b,1,yes\n", "a solved 2 of 2 and b solved 1 of 2"},
		{"instance,a (s),b (s)\np,<0.01,0.02\nq,<0.01,**0.02**\nr,1.5 ± 0.1,3\n", "a is fastest: 2.00×"},
		{"instance,a (min),b (s),c (s)\np,0.5,60,90\n", "a looks fastest, untested: 2.00×"},
		{"instance,a,b,c\np,1.5,2.5,gave up\nq,1.5,3,gave up\nr,2,4,gave up\ns,2,4,0.5\n", "c solved 1 of 4"},
		{"instance,solver,time,timed_out\np,a,9,no\np,b,0.5,yes\nq,a,2,no\nq,b,1,no\n", "with --time-limit, failures would count"},
		{"name,iterations,real_time,cpu_time,time_unit\nF/a/8,9,1,1,ns\nF/a/64,9,8,8,ns\nF/b/8,9,2,2,ns\nF/b/64,9,16,16,ns\n", "Overall, F/a looks fastest, untested: 2.00×"},
		{"Fall,a,b\nx1,1.5,3\nx2,2.5,5\nx3,4,8.5\nSumme,8,16.5\n", `left out: "Summe"`},
		{"query,a,b\nsum,1.5,3\njoin,2.5,5\nsort,4,8.5\nmean,1,2\n", "on 4 levels of query"},
		{"solver,p1,p2,p3\na,1.5,2.5,9\nb,3,5.1,18\n", "--wide p1,p2,p3 --compare solver --unit instance"},
		{rowsOf("instance,solver,version,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,1,%v\np%[1]d,a,2,%[3]v\np%[1]d,b,7,%[2]v", i, t, t/2)
		}), "a 2 is fastest"},
		{rowsOf("instance,solver,flags,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,x,%v\np%[1]d,a,y,%[3]v\np%[1]d,b,z,%[2]v", i, t, t/2)
		}), "--compare solver,flags"},
		{rowsOf("problem,scale,solver,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("f%d,s%d,a,%v\nf%[1]d,s%[2]d,b,%[4]v", i/2, i%7, t, 2*t)
		}), "--unit problem,scale --factor none"},
		{rowsOf("instance,solver,status,objective,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,optimal,100,%v\np%[1]d,b,optimal,%[3]v,%[2]v", i, t, 100+i/7*5)
		}), "on the optimum of 1 instance, which the figures still cover. On p7, a has 100 and b has 105"},
	} {
		wantAll(t, said(t, reports.Options{}, c.text), c.want)
	}
}

func TestFilesWithOtherTitlesAreCompared(t *testing.T) {
	wantAll(t, said(t, reports.Options{}, "instance,time (ms)\np,1500\nq,2500\n", "problem,runtime (s)\np,3\nq,5.1\n"), "file1 is fastest: 2.02×")
}

func TestAFailedValueFindsItsColumn(t *testing.T) {
	const text = "instance,solver,time,zq\np,a,1,✓\np,b,0.5,✗\nq,a,2,✓\nq,b,1,✓\n"
	wantAll(t, said(t, reports.Options{Failed: []string{"✗"}}, text), "--status zq", "b solved 1 of 2")
	wantAll(t, said(t, reports.Options{Failed: []string{"x"}}, text), `No run has the value "x" of --failed`)
}

func TestOnlyLevelsShownToBeCloseTie(t *testing.T) {
	thin := said(t, reports.Options{}, "instance,solver,time\np,a,1\np,b,5\nq,a,1\nq,b,58\n")
	wantAll(t, thin, "a looks fastest, and was not told apart from b: a is 17.0× as fast", "levels of instance, in place of 2, would settle that")
	if strings.Contains(thin, "tie") {
		t.Errorf("17 times slower is a tie: %s", thin)
	}
	near := rowsOf("instance,solver,time", 12, func(i int, t float64) string {
		return fmt.Sprintf("p%d,a,%v\np%[1]d,b,%[3]v", i, t, t*(0.99+0.021*float64(i%2)))
	})
	wantAll(t, said(t, reports.Options{}, near), "a and b tie for fastest, within 5%")
}

func TestAStudyOfRecordingsEndsWithAdvice(t *testing.T) {
	study := func(times map[string]float64, failing string) (text string) {
		for i, base := range []string{"x", "y", "z"} {
			for j, solver := range []string{"auto", "dual", "cold"} {
				name := fmt.Sprintf("BenchmarkReopt/solver=%s/base=%s", solver, base)
				if solver == failing && base == "z" {
					text += "# failed: " + name + ": wrong\n"
				} else {
					text += fmt.Sprintf("%s-2 1 %v ns/op\n", name, times[solver]*float64(i+1)*(1+0.03*float64((i+j)%3)))
				}
			}
		}
		return text
	}
	for _, c := range []struct {
		auto, dual, cold float64
		failing          string
		want             []string
	}{
		{200, 100, 1000, "", []string{"Use dual: it is 2.00× as fast as auto", "and 10.0× as fast as cold", "Over auto Over cold x dual 103 ns 1.94× 10.3× y dual"}},
		{101, 100, 1000, "", []string{"Use auto: it is 9.90× as fast as cold", "dual looks 1.01×"}},
		{200, 100, 1000, "dual", []string{"Use auto", "dual is faster where it ends, but it fails on more"}},
		{200, 300, 100, "auto", []string{"Solve each subproblem afresh", "z cold 309 ns failed 1.00×"}},
	} {
		text := said(t, reports.Options{}, study(map[string]float64{"auto": c.auto, "dual": c.dual, "cold": c.cold}, c.failing))
		_, advice, _ := strings.Cut(text, "-- Advice")
		wantAll(t, advice, c.want...)
	}
}

func TestRowsThatWidenAreNamed(t *testing.T) {
	_, err := analyze(reports.Options{}, "file,a,b\np,1,2\nq,1,2,7\nr,1,2,8\ns,1,2,9\n")
	wantAll(t, fmt.Sprint(err), "file1:3: 4 cells under a header of 3")
}

func TestFilesAreMatchedByTheirCells(t *testing.T) {
	const first = "graph,wall_time\nroad,1.5\nweb,2.5\nmesh,4\n"
	wantAll(t, said(t, reports.Options{}, first, "name,solve_time\nweb,5.1\nroad,3\nmesh,8\n"), "file1 is fastest: 2.01×")
	wantAll(t, said(t, reports.Options{}, "instance,cplex\np,1.5\nq,2.5\n", "instance,gurobi\np,3\nq,5.1\n"), "file1 is lowest: 2.02×")
	_, err := analyze(reports.Options{Compare: "file"}, first, first, "id,memory\nx,7.5\ny,9\n")
	if err == nil || !strings.Contains(err.Error(), "file3 has the columns") {
		t.Errorf("a file that cannot be compared gave %v", err)
	}
}

func TestTheDecimalMarkCanBeGiven(t *testing.T) {
	const text = "instance\ta\tb\np\t1,250\t900\nq\t1,500\t950\n"
	if _, err := analyze(reports.Options{}, text); err == nil || !strings.Contains(err.Error(), "file1:2: 1,250 could have") {
		t.Errorf("a doubtful number gave %v", err)
	}
	wantAll(t, said(t, reports.Options{DecimalMark: '.'}, text), "--decimal point", "b looks lowest")
	wantAll(t, said(t, reports.Options{DecimalMark: ','}, text), "--decimal comma", "a is lowest")
}

func TestPlausibleReadingsWithOtherWinnersAreAskedAbout(t *testing.T) {
	for want, text := range map[string]string{
		"--decimal point": "instance;a;b\np;1,250;900\nq;1,500;950\n",
		"--failed 0": rowsOf("instance,a_time,b_time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,%.3f,%.3f", i, t, []float64{2 * t, 0}[min(i, 1)])
		}),
		"--wide a,b --compare": rowsOf("instance,density,a,b", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,0.%d,%.3f,%.3f", i, 1+i%3, t, 2*t)
		}),
		"--solved optimal,fertig,fini": rowsOf("instance,solver,status,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,optimal,%v\np%[1]d,b,fertig,%[3]v\np%[1]d,c,fini,%[4]v", i, t, t/2, t/4)
		}),
	} {
		if _, err := analyze(reports.Options{}, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a command with %s", err, want)
		}
	}
}

func TestTablesAfterPublicOnes(t *testing.T) {
	const google = "name,iterations,real_time,cpu_time,time_unit\n"
	for _, c := range []struct {
		texts []string
		want  string
	}{
		{[]string{google + "F/a/8,9,1,1,ns\nF/a/64,9,8,8,ns\n", google + "F/b/8,9,2,2,ns\nF/b/64,9,16,16,ns\n"}, "Overall, F/a looks fastest, untested: 2.00×"},
		{[]string{"seqs,a_time,b_time,speedup\n10,1.1,2.2,2x\n20,2.5,5,2x\n30,3.1,9.3,3x\n"}, "--unit seqs --factor none"},
		{[]string{"instance,a,b,pick\np,1.1,2.2,a\nq,2.5,5,a\nr,3.1,3,b\ns,4.1,4,b\n"}, "Left out: pick"},
		{[]string{"instance,a,b\n,ms,s\np,100,2.5\nq,200,5\n"}, "a is fastest: 25.0×"},
		{[]string{",a,,b,\ninstance,time,nodes,time,nodes\np,1.5,9,3,7\nq,2.5,8,5,6\n"}, "a is fastest: 2.00×"},
		{[]string{"instance,a,b\np,gave up,gave up\nq,1.5,3\nr,gave up,gave up\ns,2,4.1\nt,3,6\nu,4,8\n"}, "a solved 4 of 6"},
		{[]string{"matrix,time,algorithm\np.mtx,1.5,lu\nq.mtx,2.5,qr\nr.mtx,4,lu\n", "matrix,time,algorithm\np.mtx,3,umf\nq.mtx,5.1,umf\nr.mtx,8,umf\n"}, "file1 is fastest: 2.01×"},
		{[]string{rowsOf("task,tool,result,time", 8, func(i int, t float64) string {
			answer := []string{"true", "false(reach)"}[i%2]
			return fmt.Sprintf("p%d,a,%s,%v\np%[1]d,b,%[4]s,%[3]v", i, answer, t, []string{answer, "unknown"}[i/6])
		})}, "a solved 8 of 8 and b solved 6 of 8"},
		{[]string{rowsOf("instance,solver,version,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,v%d,%v\np%[1]d,b,v%[2]d,%[4]v", i, i/5, t, 2*t)
		}) + "p0,a,v1,1.1\n"}, "--compare solver --unit"},
		{[]string{"instance,solver,time\np,a,1\np,b,1.1\np,c,9\nq,a,1\nq,c,90\nr,b,1\nr,c,3\n"}, "by a model of all cases (1.10× on the 1 case that both have)"},
		{[]string{"n,aTime_avg,aLength_avg,bTime_avg,bLength_avg\n4,0.1,105.5,0.2,91.5\n6,0.3,149.5,0.6,132.5\n"}, "--wide aTime_avg,bTime_avg "},
		{[]string{"Packing Algorithm,Packing Time (s),Unpacking Time (s)\nx,4.5,5.5\ny,9.5,9.9\n"}, "--compare 'Packing Algorithm'"},
		{[]string{"algorithm,Size mean,Size std,Speed mean,Speed std\nx,0.5,0.1,4.5,0.2\ny,0.7,0.1,9.5,0.3\n"}, "--response 'Speed mean'"},
		{[]string{rowsOf("problem,setup,parse_seconds,search_seconds", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,x,%v,%v\np%[1]d,y,%[3]v,%[4]v", i, t, 2*t, 4*t)
		})}, "--compare setup"},
		{[]string{rowsOf("id,name,totalTime,loops,unit", 12, func(i int, t float64) string {
			return fmt.Sprintf("%d,x,%v,%d,%d\n%[1]d,y,%[5]v,%[4]d,%[3]d", i, t, 7*i, 100+3*i, 2*t)
		})}, "--compare name --factor id --response totalTime"},
		{[]string{rowsOf("graph,a,b,a_prep,b_prep", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,%.3f,%.3f,%.3f,%.3f", i, t, 2*t, t/5, t/4)
		})}, "--wide a,b --compare"},
		{[]string{rowsOf("instance,solver,status,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,integer optimal,%v\np%[1]d,b,%[3]s,%[4]v", i, t, []string{"optimal within tolerance", "not optimal"}[i/6], 2*t)
		})}, "a solved 8 of 8 and b solved 6 of 8"},
		{[]string{rowsOf("Approach,GridSize,AverageWall,AverageCPU,PeakMemoryKB", 4, func(i int, t float64) string {
			return fmt.Sprintf("x,%d,%v,%[2]v,%v\ny,%[1]d,%[3]v,%[3]v,%[2]v\nz%[1]d,500,%[2]v,1.5,2.5", 64<<i, t, 2*t)
		})}, "--compare Approach --factor GridSize --response AverageWall"},
		{[]string{"case,a,b\nbest,1.1,2.3\naverage,7.5,16.5\nworst,90.5,170.5\n"}, "on 3 levels of case"},
		{[]string{"case,a,b\np,1.1,2.3\nq,90.5,170.5\naverage,45.8,86.4\n"}, "on 2 levels of case"},
		{[]string{
			rowsOf(",status,setup_time,run_time", 8, func(i int, t float64) string { return fmt.Sprintf("%c,optimal,0,%v", 'A'+i, 2*t) }),
			rowsOf(",status,setup_time,run_time", 8, func(i int, t float64) string {
				return fmt.Sprintf("%c,%s,%v,%v", 'A'+i, []string{"X_SOLVED", "X_MAX_ITER"}[i/7], t/9, t)
			}),
		}, "--compare file --unit column1 --factor none --response run_time --status status --solved optimal,X_SOLVED "},
		{[]string{rowsOf("instance,solver,status,time,status_polish", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,optimal,%v,\np%[1]d,b,optimal,%[3]v,%[4]d", i, t, 2*t, i%3-1)
		})}, "Left out: status_polish"},
		{[]string{"problem,a_build,a_solve\np,9,1.5\nq,8,2.5\n", "problem,b_build,b_solve\np,18,3\nq,16,5\n"}, "--compare file"},
		{[]string{rowsOf("instance,solver,status,relax_status,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,optimal,optimal,%v\np%[1]d,b,optimal,%[3]s,%[4]v", i, t, []string{"optimal", "unknown"}[i/6], 2*t)
		})}, "relax_status reports a failure in 2 of the runs that count as solved"},
		{[]string{"instance,solver,time,skipped\np,a,1.5,False\np,b,3,False\nq,a,2,False\nq,b,4.1,False\nr,a,3,False\nr,b,,True\n"}, "b has results in 2 of 3"},
		{[]string{"instance,solver,PAR10,runstatus\np,a,1.5,ok\np,b,3,ok\nq,a,2,ok\nq,b,12000,timeout\n"}, "at the limit of 1200."},
		{[]string{"Benchmark,Mode,Samples,Score,Unit\nA.get,avgt,5,1,ns/op\nA.put,avgt,5,9,ns/op\nB.get,avgt,5,2,ns/op\nB.put,avgt,5,18,ns/op\n"}, "--compare Class "},
		{[]string{`{"benchmarks": [
			{"name": "test[8-Fast]", "params": {"f": "UNSERIALIZABLE[1]", "n": 8}, "stats": {"mean": 1}},
			{"name": "test[8-Slow]", "params": {"f": "UNSERIALIZABLE[2]", "n": 8}, "stats": {"mean": 2}}]}`}, "Fast looks fastest"},
		{[]string{rowsOf("instance,solver,status,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,%s,%v\np%[1]d,b,optimal,%[4]v", i, []string{"optimal", ""}[i/6], t, 2*t)
		})}, "b solved 8 of 8 and a solved 6 of 8"},
		{[]string{rowsOf("instance,solver,status,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,feasible,%v\np%[1]d,b,sat,%[3]v", i, t, 2*t)
		})}, "a is fastest"},
		{[]string{rowsOf("instance,solver,status,time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,feasible,%v\np%[1]d,b,ok,%[3]v", i, t, 2*t)
		})}, "--solved feasible,ok"},
		{[]string{rowsOf("n,s,a_time,b_time", 9, func(i int, t float64) string {
			return fmt.Sprintf("%d,%d,%v,%v", 100<<(i/3), 5+i%3, t, 2*t)
		})}, "--wide a_time,b_time"},
		{[]string{rowsOf("size,sparsity,a_ms,b_ms", 9, func(i int, t float64) string {
			return fmt.Sprintf("%d,0.%d,%v,%v", 100<<(i/3), 5+i%3, t, 2*t)
		})}, "--factor size,sparsity"},
		{[]string{rowsOf("graph,CP_us,GB_us", 8, func(i int, t float64) string { return fmt.Sprintf("g%d,%v,%v", i, t, 2*t) })}, "--wide CP_us,GB_us"},
		{[]string{rowsOf("instance,a_time,b_time", 24, func(i int, t float64) string {
			return fmt.Sprintf("p%d,%v,%v", i, t, []float64{2 * t, 3600.1 + t/1000}[i%2])
		})}, "b solved 12 of 24"},
		{[]string{"instance,Foptimum,LPtime,Soptimum,SDPtime\np,1.5,2,1.6,4\nq,2.5,3,2.6,7\n"}, "--wide LPtime,SDPtime "},
		{[]string{rowsOf("instance,solver,runtime,mean_delivery_time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,%v,%v\np%[1]d,b,%[3]v,%[2]v", i, t, 2*t)
		})}, "--response runtime"},
		{[]string{"instance,timeFoo,timeBar,nodesFoo,nodesBar\np,1.5,3,9,7\nq,2.5,5.1,8,6\n"}, "Foo is fastest"},
		{[]string{"instance,timefoo,timebar,gapfoo,gapbar\np,1.5,3,9,7\nq,2.5,5.1,8,6\n"}, "--wide timefoo,timebar "},
		{[]string{rowsOf("instance,solver,time,objective", 6, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,%v,%s\np%[1]d,b,%[4]v,7%[1]d", i, t, []string{fmt.Sprint(70 + i), "None"}[i%2], 2*t)
		})}, "--status objective"},
		{[]string{rowsOf("instance,solver,timelimit,time", 12, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,%d,%v\np%[1]d,b,%[2]d,%[4]v", i/2, 300<<(i%2), t, 2*t)
		})}, "--factor timelimit"},
		{[]string{"instance,a,b\np,1m2s,2m4s\nq,30s,1m\nr,1m,2m\n"}, "a is fastest: 2.00×"},
		{[]string{"caso,modo,Tempo (s),Custo (US$)\np,x,1.5,9.5\np,y,3,8.5\nq,x,2.5,7.5\nq,y,5,6.5\n"}, "--compare modo --factor caso --response 'Tempo (s)'"},
		{[]string{rowsOf("instance,solver,setup_time,solve_time,run_time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,0,%v,%[2]v\np%[1]d,b,%[2]v,%v,%.2f", i, t, 2*t, 3*t)
		})}, "--response run_time"},
		{[]string{"case,solver,avg_speed,median_ms\np,x,1.5,1.1\np,y,1.9,11.5\nq,x,2.5,2.1\nq,y,3.5,22.5\n"}, "--response median_ms"},
		{[]string{"instance,a,b\np,0,6\nq,0,3600\nr,0,3600\ns,0,3600\nt,3,7\n"}, "--time-limit 3600"},
		{[]string{"Benchmark,Mode,Samples,Score,Unit,Param: n\na,avgt,5,0.000,s/op,1\na,avgt,5,0.000,s/op,2\na,avgt,5,40.125,s/op,3\n" +
			"b,avgt,5,9.125,s/op,1\nb,avgt,5,12.125,s/op,2\nb,avgt,5,20.125,s/op,3\n"}, "--failed 0"},
		{[]string{"instance,a,b\np,0,2\nq,3,7\nr,20,41\n"}, "Some times are zero"},
		{[]string{rowsOf("instance,solver,time,violation", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,%v,-Inf\np%[1]d,b,%[3]v,", i, t, 2*t)
		})}, "Left out: violation"},
		{[]string{rowsOf("instance,solver,run_number,exec_time,mean_time", 8, func(i int, t float64) string {
			return fmt.Sprintf("p%d,a,%d,%v,3\np%[1]d,b,%[2]d,%[4]v,6", i/4, i%4, t, 2*t)
		})}, "--response exec_time"},
		{[]string{rowsOf("instance,a,b", 12, func(i int, t float64) string {
			return fmt.Sprintf("p%d,%v,%v", i, t, []float64{t / 2, 3600, t / 2, 3600, 3600, 3600 + 10*t}[i%6])
		})}, "--time-limit 3600"},
		{[]string{"app,job,input,time\nx,sort,p,1.1\nx,sort,q,2.1\nx,join,p,3.1\nx,join,q,4.1\nx,scan,p,1.5\nx,scan,q,2.5\n" +
			"y,sort,p,2.2\ny,sort,q,4.3\ny,join,p,6.1\ny,join,q,8.3\nz,scan,p,4.4\nz,scan,q,7.7\n"}, "--compare app "},
	} {
		text, err := analyze(reports.Options{}, c.texts...)
		if err != nil {
			wantAll(t, err.Error(), c.want, "Run the command that is meant")
			continue
		}
		wantAll(t, flatten(t, text), c.want)
	}
}

func TestAPreambleIsNoTable(t *testing.T) {
	text := "* SOLVER,x\n* LIMIT,60\n* GAP,0\n" + strings.Repeat("p,MIP,1,2,3,4.5\n", 5)
	if _, err := analyze(reports.Options{}, text); err == nil || !strings.Contains(err.Error(), "file1:4: rows of 6 cells") {
		t.Errorf("got %v, want a refusal of line 4", err)
	}
}

func TestGapsMakeNoDrift(t *testing.T) {
	report, err := analyze(reports.Options{}, rowsOf("instance,a,b,c,d", 200, func(i int, t float64) string {
		if i%2 == 0 {
			return fmt.Sprintf("p%d,%v,,,%v", i, t, 2*t)
		}
		return fmt.Sprintf("p%d,%v,%v,%v,%v", i, t, 2*t, 3*t, 9*t)
	}))
	if err != nil {
		t.Fatal(err)
	}
	if text := flatten(t, report); strings.Contains(text, "drift with") {
		t.Errorf("a wide table has no run order:\n%s", text)
	}
}

func TestOneSolversMeasurementsAreNoSolvers(t *testing.T) {
	_, err := analyze(reports.Options{}, "instance,timeFoo,infeasFoo,driftFoo\np,1.5,0.25,90.5\nq,2.5,0.75,80.5\n")
	if err == nil || !strings.Contains(err.Error(), "two levels to compare") {
		t.Errorf("got %v, want a refusal", err)
	}
}
