// Package journal keeps a results file: Go benchmark text, under a header that
// says which study it belongs to. Lines are only ever appended, and a run counts
// once its whole line is there, so the file can be taken up again after any stop.
package journal

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	magic      = "# netreopt-results: "
	version    = "1"
	definition = "# | "
	headerEnd  = "# end of header\n"
)

// A Header is the part of a results file that is written once.
type Header struct {
	Study      string // an identity
	Shard      string // I/N
	Definition string // the study file
	Planned    string // whole lines
}

func (h Header) String() string {
	text := magic + version + "\n# study: " + h.Study + "\n# shard: " + h.Shard + "\n"
	for line := range strings.Lines(h.Definition) {
		text += definition + line
	}
	return text + h.Planned + headerEnd
}

// Definition returns the study file inside a results file, if text is one.
func Definition(text string) (string, bool) {
	var embedded strings.Builder
	for line := range strings.Lines(text) {
		if rest, found := strings.CutPrefix(line, definition); found {
			embedded.WriteString(rest)
		}
	}
	return embedded.String(), strings.HasPrefix(text, magic)
}

// A Journal is an open results file that no other process is writing.
type Journal struct {
	file *os.File

	// The runs that have a result, and those whose last word is a failure.
	Done, Failed map[string]bool
}

// Open creates a results file or takes it up again. It refuses, and leaves
// untouched, a file of any other study, and a folder that holds one.
func Open(path string, h Header) (*Journal, error) {
	if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), CheckFolder(filepath.Dir(path), h)); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	j := &Journal{file: file, Done: map[string]bool{}, Failed: map[string]bool{}}
	if isLocked(file) {
		err = fmt.Errorf("another process is writing %s", path)
	} else {
		err = j.resume(h)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

// Files lists the results files in a folder.
func Files(dir string) []string {
	entries, _ := os.ReadDir(dir) // what is not there holds none
	var paths []string
	for _, entry := range entries {
		if matches, _ := filepath.Match("results*.txt", entry.Name()); matches {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

// Metric returns the value in a unit of each result in a folder that has one, by the result's name.
func Metric(dir, unit string) (map[string]float64, error) {
	values := map[string]float64{}
	for _, path := range Files(dir) {
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(content)) {
			fields := strings.Fields(line)
			if at := slices.Index(fields, unit); at > 1 && strings.HasPrefix(line, "Benchmark") {
				values[fields[0]], _ = strconv.ParseFloat(fields[at-1], 64) // a damaged one matches nothing
			}
		}
	}
	return values, nil
}

// CheckFolder reports a results file in dir that cannot stand beside one with the header h.
func CheckFolder(dir string, h Header) error {
	for _, path := range Files(dir) {
		content, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if conflict := h.conflict(string(content)); conflict != "" {
			return fmt.Errorf("%s %s; choose another folder with --out", path, conflict)
		}
	}
	return nil
}

func (h Header) conflict(text string) string {
	field := func(key string) string {
		_, rest, _ := strings.Cut(text, key)
		value, _, _ := strings.Cut(rest, "\n")
		return value
	}
	count := func(shard string) string { return shard[strings.Index(shard, "/")+1:] }
	switch start := magic + version + "\n"; {
	case strings.HasPrefix(start, text) || strings.HasPrefix(text, start) && !strings.Contains(text, "\nBenchmark") && !strings.Contains(text, headerEnd):
		return "" // cut off before the first run
	case !strings.HasPrefix(text, magic):
		return "is not a results file of netreopt study"
	case !strings.HasPrefix(text, start):
		return fmt.Sprintf("is in format %q, and this netreopt writes format %s", field(magic), version)
	case !strings.Contains(text, headerEnd):
		return "has a damaged header"
	case field("# study: ") != h.Study:
		stored, _ := Definition(text)
		return "holds a different study (" + difference(stored, h.Definition) + ")"
	case count(field("# shard: ")) != count(h.Shard):
		return fmt.Sprintf("is shard %s, which does not go with shard %s", field("# shard: "), h.Shard)
	}
	return ""
}

func difference(stored, wanted string) string {
	there, here := strings.Split(stored, "\n"), strings.Split(wanted, "\n")
	for i := range min(len(there), len(here)) {
		if there[i] != here[i] {
			return fmt.Sprintf("there %s, here %s", cmp.Or(there[i], "nothing"), cmp.Or(here[i], "nothing"))
		}
	}
	return "a network's content or an added table differs"
}

func (j *Journal) resume(h Header) error {
	content, err := io.ReadAll(j.file)
	if err != nil {
		return err
	}
	whole := string(content[:strings.LastIndexByte(string(content), '\n')+1])
	if !strings.Contains(whole, headerEnd) {
		whole = ""
	} else if !strings.Contains(whole, "# shard: "+h.Shard+"\n") {
		return fmt.Errorf("%s is not shard %s", j.file.Name(), h.Shard)
	}
	for line := range strings.Lines(whole) {
		if name, _, isResult := strings.Cut(line, "\t"); isResult && strings.HasPrefix(name, "Benchmark") {
			j.Done[name] = true
			delete(j.Failed, name)
		} else if rest, failed := strings.CutPrefix(line, "# failed: "); failed {
			name, _, _ := strings.Cut(rest, ": ")
			j.Failed[name] = true
		}
	}
	if err := j.file.Truncate(int64(len(whole))); err != nil {
		return err
	}
	if _, err := j.file.Seek(0, io.SeekEnd); err != nil || whole != "" {
		return err
	}
	return j.Append(h.String())
}

// Append writes whole lines and waits until they are on the disk. If it fails,
// it takes back the part that was written.
func (j *Journal) Append(lines string) error {
	end, err := j.file.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	if _, err := j.file.WriteString(lines); err != nil {
		return errors.Join(err, j.file.Truncate(end))
	}
	return j.file.Sync()
}

// Close releases the file.
func (j *Journal) Close() error { return j.file.Close() }
