package gate

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Package is the benchmark binaries of one package. A side that has no
// benchmarks there has no Path.
type Package struct {
	Name       string // its folder, from the top of the repository
	Base, Head Binary

	// Same means that both sides have the same compiled code and test data. [BuildAll]
	// sets it only if no file differs; otherwise [RunAll] sees which files are read.
	Same bool

	linker     *linker     // if it was built here
	unlessRead *difference // the code is the same, and so is the package unless it reads one of these
}

// Build compiles the benchmarks of the package in pkgDir twice: as they are at a
// git ref, and as they are in the working tree. It writes only to scratch, an
// empty folder with an absolute path; the checkout and its index stay as they are.
func Build(ctx context.Context, ref, pkgDir, scratch string) (baseBinary, headBinary Binary, err error) {
	packages, err := BuildAll(ctx, ref, []string{pkgDir}, scratch)
	if err != nil {
		return Binary{}, Binary{}, err
	}
	for s, binary := range packages[0].binaries() {
		if binary.Path == "" {
			return Binary{}, Binary{}, fmt.Errorf("the %v has no benchmarks in %s", side(s), pkgDir)
		}
	}
	return packages[0].Base, packages[0].Head, nil
}

func (p Package) binaries() [2]Binary { return [2]Binary{p.Base, p.Head} }

// BuildAll is Build for folders, import paths and patterns such as ./... . It
// returns each package that has benchmarks on either side.
func BuildAll(ctx context.Context, ref string, patterns []string, scratch string) ([]Package, error) {
	var c *checkout
	scratch, err := filepath.EvalSymlinks(scratch)
	found := map[string]*built{}
	for i := 0; i < len(patterns) && err == nil; i++ {
		dir, pattern := locate(patterns[i])
		if c == nil {
			if c, err = newCheckout(ctx, ref, dir, scratch); err != nil {
				break
			}
		}
		err = c.build(ctx, dir, pattern, scratch, found)
	}
	if err != nil {
		return nil, err
	} else if len(found) == 0 {
		return nil, fmt.Errorf("neither side has a benchmark in %s", strings.Join(patterns, " "))
	}
	var packages []Package
	for _, name := range slices.Sorted(maps.Keys(found)) {
		p := Package{Name: filepath.ToSlash(name), Base: found[name].binaries[base], Head: found[name].binaries[head], linker: found[name].linker}
		if p.Base.Path != "" && p.Head.Path != "" && p.hasSameCode(ctx) {
			p.Same = len(c.changed) == 0
			p.unlessRead = &difference{tops: [2]string{c.copy, c.top}, files: c.changed}
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// locate returns the folder in which go is to look for a pattern, and the pattern from there.
func locate(pattern string) (dir, rest string) {
	dir, rest = ".", pattern
	folder, recursive := strings.CutSuffix(filepath.ToSlash(pattern), "/...")
	if info, err := os.Stat(folder); err == nil && info.IsDir() {
		if dir, rest = folder, "."; recursive {
			rest = "./..."
		}
	}
	dir, _ = filepath.Abs(dir)
	resolved, _ := filepath.EvalSymlinks(dir)
	return cmp.Or(resolved, dir), rest
}

type built struct {
	binaries [2]Binary
	linker   *linker
}

// build adds to found the binaries of the packages that match a pattern.
func (c *checkout) build(ctx context.Context, dir, pattern, scratch string, found map[string]*built) error {
	twin, inside := c.twin(dir)
	if !inside {
		return fmt.Errorf("%s is outside the repository %s", dir, c.top)
	}
	link := newLinker(ctx, dir, twin)
	for _, s := range []side{head, base} {
		sh, from, top := &shell{ctx: ctx}, [2]string{twin, dir}[s], [2]string{c.copy, c.top}[s]
		if s == base {
			if c.lendWorkspace(sh, dir); !exists(from) || sh.run(from, nil, "go", "env", "GOMOD", "GOWORK") == os.DevNull {
				continue // the folder, or its module, is new
			}
		}
		const format = `{{.Dir}}{{range .TestGoFiles}}{{"\t"}}{{.}}{{end}}{{range .XTestGoFiles}}{{"\t"}}{{.}}{{end}}`
		for line := range strings.Lines(sh.run(from, nil, "go", "list", "-e", "-f", format, "--", pattern)) {
			files := strings.Split(strings.TrimSpace(line), "\t")
			name, err := filepath.Rel(top, files[0])
			if err != nil || !filepath.IsLocal(name) || !hasBenchmarks(files[0], files[1:]) {
				continue
			}
			if found[name] == nil {
				found[name] = &built{linker: link}
			}
			if binary := &found[name].binaries[s]; binary.Path == "" {
				folder, _ := os.MkdirTemp(scratch, s.String())
				*binary = Binary{filepath.Join(folder, "bench.exe"), files[0]}
				found[name].linker.build(sh, *binary)
				if s == base {
					c.checkSeparate(sh, binary.Dir)
				}
				if sh.err != nil {
					return fmt.Errorf("building %s of the %v: %w", filepath.ToSlash(name), s, sh.err)
				}
			}
		}
		if sh.err != nil {
			return fmt.Errorf("listing the packages of the %v: %w", s, sh.err)
		}
	}
	return nil
}

func exists(path string) bool { _, err := os.Stat(path); return err == nil }

func hasBenchmarks(dir string, files []string) bool {
	return slices.ContainsFunc(files, func(file string) bool {
		text, err := os.ReadFile(filepath.Join(dir, file))
		return err != nil || bytes.Contains(text, []byte("func Benchmark"))
	})
}

// checkSeparate fails if a package of the base is built with code of the working tree.
func (c *checkout) checkSeparate(sh *shell, dir string) {
	for line := range strings.Lines(sh.run(dir, nil, "go", "list", "-deps", "-test", "-f", "{{if .Module}}{{.Dir}}{{end}}")) {
		used := strings.TrimSpace(line)
		twin, inside := c.twin(used)
		if inside && !strings.HasPrefix(used, c.copy) && exists(twin) {
			sh.err = fmt.Errorf("it would use %s of the working tree; make the replace or use line, or GOWORK, a relative path", used)
		}
	}
}
