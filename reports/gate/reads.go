package gate

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A difference is the files in which the two trees differ.
type difference struct {
	tops  [2]string
	files []string // from the top
}

// reads watches whether a package's benchmarks read any file that differs.
//
// The log that go test keeps for its cache begins after init and TestMain, where
// inputs are often loaded, and knows nothing of child processes. The kernel
// tells of every file that is opened, but not of one that is only looked up.
// So it takes both, and where the kernel cannot tell, no package is skipped.
type reads struct {
	difference
	opened  *openings
	log     string
	changed bool // one was read, or may have been
}

// watch takes a package's folder, from the top. It returns nil if it cannot
// watch, or the package's testdata differ. A nil watch has seen a change.
func (d *difference) watch(pkg string) *reads {
	testdata := map[string]bool{filepath.Join(pkg, "testdata"): true}
	if d == nil || slices.ContainsFunc(d.files, func(file string) bool { return isWithin(file, testdata) }) {
		return nil
	}
	log, err := os.CreateTemp("", "netreopt-gate-reads")
	if err != nil {
		return nil
	}
	log.Close()
	return &reads{difference: *d, log: log.Name()}
}

// data returns the files that are not Go code.
func (d *difference) data() []string {
	return slices.DeleteFunc(slices.Clone(d.files), func(file string) bool { return filepath.Ext(file) == ".go" })
}

// paths returns the files that differ, and the folders whose listings may.
func (d *difference) paths() (paths []string) {
	for _, file := range d.files {
		onBoth := exists(filepath.Join(d.tops[base], file)) && exists(filepath.Join(d.tops[head], file))
		for _, top := range d.tops {
			paths = append(paths, filepath.Join(top, file))
			for folder := file; !onBoth && folder != "."; {
				folder = filepath.Dir(folder)
				paths = append(paths, filepath.Join(top, folder))
			}
		}
	}
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool { return !exists(path) })
}

// folders returns those of the trees of data that differ. A benchmark that opens one
// file there in its first iteration may well open the others in later ones.
func (d *difference) folders() (folders []string) {
	seen := map[string]bool{}
	for _, file := range d.data() {
		for _, top := range d.tops {
			folder := filepath.Dir(filepath.Join(top, file))
			if seen[folder] {
				continue
			}
			seen[folder] = true
			folders = append(folders, dataTree(top, folder)...)
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// dataTree returns a folder, and those that it can reach without going through the top or one with Go code.
func dataTree(top, folder string) (folders []string) {
	isData := func(folder string) bool {
		entries, _ := os.ReadDir(folder)
		return folder != top && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" })
	}
	if !isData(folder) {
		return []string{folder}
	}
	for isData(filepath.Dir(folder)) {
		folder = filepath.Dir(folder)
	}
	// A folder that cannot be read is one that the benchmarks cannot read either.
	_ = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return nil
		}
		if !isData(path) {
			return fs.SkipDir
		}
		folders = append(folders, path)
		return nil
	})
	return folders
}

// flags begins to watch one run, and returns the flags that its binary needs.
func (r *reads) flags() []string {
	if r == nil || r.changed {
		return nil
	}
	var err error
	r.opened, err = watchOpenings(r.paths(), r.folders())
	r.changed = err != nil
	return []string{"-test.testlogfile=" + r.log}
}

// collect ends the watch of a run that was made in a folder.
func (r *reads) collect(s side, dir string, end ending) {
	if r == nil || r.changed {
		return
	}
	wasOpened := r.opened.close()
	log, err := os.ReadFile(r.log)
	r.changed = wasOpened || err != nil || end != finished || r.logNamesOne(string(log), s, dir)
}

func (r *reads) logNamesOne(log string, s side, dir string) bool {
	differing := map[string]bool{}
	for _, file := range r.files {
		differing[filepath.Join(r.tops[s], file)] = true
	}
	for line := range strings.Lines(log) {
		action, path, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
		}
		switch action {
		case "chdir":
			dir = path
		case "open", "stat":
			resolved, _ := filepath.EvalSymlinks(path)
			if differing[resolved] || isWithin(path, differing) {
				return true
			}
		}
	}
	return false
}

// isWithin reports whether a path is one of some, or leads through one, which may be a link.
func isWithin(path string, some map[string]bool) bool {
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if some[path] {
			return true
		}
	}
	return false
}

func (r *reads) sawNoChange() bool { return r != nil && !r.changed }

func (r *reads) close() {
	if r != nil {
		os.Remove(r.log)
	}
}
