package design

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func identityOf(t *testing.T, text, dir string) string {
	t.Helper()
	s, err := ReadStudy(strings.NewReader(text), "s.toml", dir)
	if err != nil {
		t.Fatal(err)
	}
	id, err := s.identity()
	if err != nil {
		t.Fatal(err)
	}
	return id
}

// Stored results resume only while the identity stays as it is.
func TestStarterIsTheDefaultStudy(t *testing.T) {
	want, _ := Default().identity()
	for _, text := range []string{StarterFile(), "\ufeff# caf\xe9\r\nversion = 1\r\n"} {
		if got := identityOf(t, text, "."); got != want || got != "991855ef1eb15536" {
			t.Errorf("the identity is %s; the default study's is %s", got, want)
		}
	}
}

func TestStarterExamplesWork(t *testing.T) {
	tables := StarterFile()[strings.Index(StarterFile(), "# [exec]"):strings.Index(StarterFile(), "# Your own files with")]
	tables = regexp.MustCompile(`(?m)^# (\[|\w+ = )`).ReplaceAllString(tables, "$1")
	s, err := ReadStudy(strings.NewReader("classes = ['tight']\nsizes = ['small', 'huge']\nsteps = [5, 50]\nbatches = [2, 4]\n"+tables), "s.toml", ".")
	if err != nil {
		t.Fatal(err)
	}
	const want = "BenchmarkReopt/class=tight/size=huge/change=rhs/pct=5/batch=2/steps=50/solver=scaling/base=P05"
	if !slices.Contains(mustPlan(t, s).Runs(Shard{}), want) || s.Classes[0].CapacitatedPercent != 90 {
		t.Errorf("no run %s in %+v", want, s)
	}
}

func TestNetworkFilesAsBases(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "odd [folder]")
	write := func(name, cost string) {
		if os.MkdirAll(dir, 0o777) != nil || os.WriteFile(filepath.Join(dir, name), []byte("p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 -1 "+cost), 0o666) != nil {
			t.Fatal("cannot write", name)
		}
	}
	write("my net-8.min", "1")
	write("b.min", "2")
	for text, want := range map[string]string{
		`networks = ["*.min"]`:                              "Reopt/change=cost/pct=5/solver=dual/base=my_net_8",
		`networks = ["b.min"]`:                              "Reopt/network=b/change=cost/pct=5/solver=dual/base=b.4",
		"[[group]]\nclass = 'road'\nnetworks = [\"*.min\"]": "Reopt/class=road/change=cost/pct=5/solver=dual/base=b",
	} {
		s, err := ReadStudy(strings.NewReader(text), "s.toml", dir)
		if err != nil || !slices.Contains(mustPlan(t, s).Runs(Shard{}), "Benchmark"+want) {
			t.Fatalf("%s: no run %s: %v", text, want, err)
		}
		if err := mustPlan(t, s).Check(); err == nil || !strings.Contains(err.Error(), "cannot take bound changes") {
			t.Errorf("%s: a network with no capacitated arc gave %v", text, err)
		}
	}
	before := identityOf(t, `networks = ["*.min"]`, dir)
	if write("b.min", "3"); identityOf(t, `networks = ["*.min"]`, dir) == before {
		t.Error("a changed network leaves the study's identity as it was")
	}
}

func TestStudyFileFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "s.toml: the file sets nothing",
		"seed = 1\nreplicats = 3":             `s.toml:2: unknown key "replicats"`,
		"[size.small]\nnode = 3":              `s.toml:2: unknown key "size.small.node"`,
		"\npercents = 5":                      "s.toml:2: a value of the wrong type (integer); this key takes a list",
		"seed = ":                             "s.toml:1: ",
		"version = 2\nfuture = 1":             "s.toml:1: version 2 is not known",
		"\n\npercents = [5, 5]":               "s.toml:3: percents has 5 twice",
		"percents = [0]":                      "s.toml:1: percents has 0: must be from 1",
		"batches = [3]":                       "s.toml:1: batches has 3: rhs changes come in pairs",
		"changes = []":                        "s.toml:1: changes is empty",
		"changes = ['price']":                 `s.toml:1: changes has "price", which is none of bound, cost`,
		"replicates = 0":                      "s.toml:1: replicates is 0",
		"replicates = 99999999999":            "the limit is 1000000",
		"timeout = 'soon'":                    `s.toml:1: timeout is "soon"`,
		"networks = ['nothing*.min']":         "s.toml:1: networks: no file matches",
		"[size.small]\narcs = 3":              "class transportation at size small: ",
		"[size.huge]\nnodes = 900\narcs=4000": `sizes lacks "huge"`,
		"[exec]\n'a/b' = 'x'":                 `solvers "a/b": a name is made of`,
	} {
		if _, err := ReadStudy(strings.NewReader(text), "s.toml", "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// What is accepted must be written out and read back as the same study.
func FuzzStudyFile(f *testing.F) {
	f.Add(StarterFile())
	f.Add("sizes = ['x']\nsteps = [1, 2]\n[size.x]\nnodes = 9\narcs = 12\n[exec]\np = \"a 'b c'\"\n")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "networks") {
			t.Skip("patterns would search this machine")
		}
		s, err := ReadStudy(strings.NewReader(text), "s.toml", ".")
		if err != nil {
			return
		}
		want, err := s.identity()
		definition, _ := s.Definition()
		if err != nil || identityOf(t, definition, ".") != want {
			t.Fatalf("%s\nis another study when read back: %v", definition, err)
		}
	})
}
