// Package baseline holds a test's counts to a stored file. It is for the tests behind make work-check.
package baseline

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update-work", false, "rewrite the baseline of TestWork")

// Check fails the test unless the file has just these lines. With -update-work it writes them first.
func Check(t *testing.T, path string, lines []string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	stored, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(stored), "\r", "")), "\n")
	if diff := cmp.Diff(want, lines); diff != "" {
		t.Errorf("counts differ from %s (-baseline +now). If that is meant, run make work-update.\n%s", path, diff)
	}
}
