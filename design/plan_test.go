package design

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func mustPlan(t *testing.T, s Study) *Plan {
	t.Helper()
	p, err := s.Plan()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestPaperDesign(t *testing.T) {
	p := mustPlan(t, Default())
	if unit, series, within := p.ErrorDF(); len(p.runs) != 432 || unit != 18 || series != 90 || within != 216 {
		t.Errorf("%d runs with error df %d, %d, %d", len(p.runs), unit, series, within)
	}
	if !slices.Contains(p.Runs(Shard{}), "BenchmarkReopt/class=transportation/size=small/change=cost/pct=5/solver=primal/base=P01") {
		t.Error("the names are not as documented")
	}
	if b := p.bases[16]; b.name != "P17" || b.params.Seed != 51968364 || b.params.Sources != 50 || b.params.Nodes != 1000 {
		t.Errorf("P17 is %+v, which is not Table III's", b)
	}
	goesFirst := map[string]int{}
	for three := range slices.Chunk(p.runs, 3) {
		if goesFirst[three[0].solver.Name]++; three[0].series != three[1].series || three[0].series != three[2].series {
			t.Fatalf("the solvers of %s do not run together", three[0].name())
		}
	}
	if min(goesFirst["primal"], goesFirst["dual"], goesFirst["kilter"]) < 30 {
		t.Errorf("of 144 series, the first solver is %v", goesFirst)
	}
	reseeded := Default()
	reseeded.Seed++
	if other := mustPlan(t, reseeded); slices.Equal(other.Runs(Shard{}), p.Runs(Shard{})) || other.bases[0].params == p.bases[0].params {
		t.Error("another seed gives the same order or network")
	}
}

func TestShardsSplitByBase(t *testing.T) {
	p := mustPlan(t, Default())
	owner, total := map[*base]int{}, 0
	for i := 1; i <= 5; i++ {
		for _, r := range p.shardRuns(Shard{i, 5}) {
			if total++; owner[r.base] != 0 && owner[r.base] != i {
				t.Fatalf("%s is in two shards", r.base.name)
			}
			owner[r.base] = i
		}
	}
	if total != 432 || p.CheckShard(Shard{1, 25}) == nil || p.CheckShard(Shard{3, 2}) == nil {
		t.Errorf("%d runs in all shards, or an impossible shard is allowed", total)
	}
}

func TestPlannedLinesFoldOnlyWhatIsCrossed(t *testing.T) {
	s := Default()
	s.Classes, s.Sizes, s.Changes, s.Percents, s.Replicates = s.Classes[:1], s.Sizes[:1], s.Changes[:1], []int{5}, 2
	const start = "# planned: B/class=transportation/size=small/change=cost/pct=5/"
	want := start + "solver={primal,dual,kilter}/base=P01\n" + start + "solver={primal,dual}/base=P02\n"
	if diff := cmp.Diff(want, plannedLines("B", mustPlan(t, s).cells[:5])); diff != "" {
		t.Error(diff)
	}
}

func TestCommandLines(t *testing.T) {
	want := []string{`C:\my tools\x.exe`, "", `it's "so"`, "$HOME;*"}
	got, err := Program("x", `"C:\my tools\x.exe" '' "it's "'"so"' $HOME;*`)
	again, _ := Program("x", commandLine(want))
	if err != nil || !slices.Equal(got.Command, want) || !slices.Equal(again.Command, want) {
		t.Errorf("got %q and %q, %v; want %q", got.Command, again.Command, err, want)
	}
	if _, err := Program("x", `a "b`); err == nil || !strings.Contains(err.Error(), "unclosed") {
		t.Errorf("an unclosed quote gave %v", err)
	}
}
