package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// role makes the test binary stand in for netreopt, so that it can be killed,
// or be a study's solver.
const role = "NETREOPT_TEST_ROLE"

func TestMain(m *testing.M) {
	if os.Getenv(role) == "" {
		os.Exit(m.Run())
	}
	switch os.Args[1] {
	case "crash":
		panic("out of cheese")
	case "hang":
		time.Sleep(time.Hour)
	case "lie":
		os.Stdout.WriteString(strings.Repeat("s 1\n", 4) + "c reopt-ns 5\n")
	default:
		main()
	}
}

type outcome struct {
	status         int
	stdout, stderr string
}

// netreopt runs a command whose arguments have no spaces, unless they are given apart.
func netreopt(t *testing.T, stdin, line string, more ...string) outcome {
	var stdout, stderr strings.Builder
	status := run(t.Context(), append(strings.Fields(line), more...), strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func (o outcome) want(t *testing.T, status int, phrases ...string) outcome {
	t.Helper()
	said := strings.Join(strings.Fields(o.stdout+o.stderr), " ")
	for _, phrase := range append(phrases, "") {
		if o.status != status || !strings.Contains(said, phrase) {
			t.Fatalf("got status %d, want %d and %q:\n%s%s", o.status, status, phrase, o.stdout, o.stderr)
		}
	}
	return o
}

// inScratch moves the test to an empty folder with some files.
func inScratch(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func slurp(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
