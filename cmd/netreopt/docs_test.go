package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// TestDocsExamples runs the console blocks of each page, in a folder of its own.
// In shown output "..." stands for anything, and "$ cat FILE" makes the file.
func TestDocsExamples(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the examples are for a POSIX shell")
	}
	bin := t.TempDir()
	if err := os.Symlink(self(t), filepath.Join(bin, "netreopt")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	pages, _ := filepath.Glob("../../docs/*.md")
	examples := 0
	for _, page := range pages {
		dir := t.TempDir()
		for _, block := range regexp.MustCompile("(?s)```console(\n.*?)```").FindAllStringSubmatch(slurp(t, page), -1) {
			for _, example := range strings.Split(block[1], "\n$ ")[1:] {
				examples++
				line, shown, _ := strings.Cut(strings.TrimSpace(example), "\n")
				if name, isFile := strings.CutPrefix(line, "cat "); isFile {
					if err := os.WriteFile(filepath.Join(dir, name), []byte(shown+"\n"), 0o666); err != nil {
						t.Fatal(err)
					}
				}
				cmd := exec.Command("sh", "-ec", line)
				var stderr strings.Builder
				cmd.Dir, cmd.Stderr = dir, &stderr
				output, err := cmd.Output()
				pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`, ".*") + `\s*$`
				if err != nil || !regexp.MustCompile(pattern).Match(output) {
					t.Errorf("%s: %s: %v\n%s%s", page, line, err, output, stderr.String())
				}
			}
		}
	}
	if examples < 20 {
		t.Errorf("found only %d examples", examples)
	}
}

func TestDocsLinks(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		for _, link := range regexp.MustCompile(`\]\(([^)#]+)#?([^)]*)\)`).FindAllStringSubmatch(slurp(t, page), -1) {
			target := strings.ToLower(slurp(t, filepath.Dir(page), link[1]))
			if link[2] != "" && !strings.Contains(strings.ReplaceAll(target, " ", "-"), "#-"+link[2]+"\n") {
				t.Errorf("%s: %s has no heading %s", page, link[1], link[2])
			}
		}
	}
}
