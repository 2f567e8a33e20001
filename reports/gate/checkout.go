package gate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A shell runs tools until one fails, and keeps that error.
type shell struct {
	ctx context.Context
	err error
}

func (s *shell) run(dir string, env []string, command ...string) string {
	if s.err != nil {
		return ""
	}
	cmd := exec.CommandContext(s.ctx, command[0], command[1:]...)
	var complaint strings.Builder
	cmd.Dir, cmd.Stderr = dir, &complaint
	cmd.Env = append(cmd.Environ(), env...)
	cmd.WaitDelay = 100 * time.Millisecond // if it is killed, for a child that holds the pipes
	output, err := cmd.Output()
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		s.err = fmt.Errorf("%s: %w\n%s", strings.Join(command[:2], " "), err, strings.TrimSpace(complaint.String()))
	}
	return strings.TrimSpace(string(output))
}

// list is run for output that is separated by zero bytes.
func (s *shell) list(dir string, command ...string) []string {
	return strings.FieldsFunc(s.run(dir, nil, command...), func(r rune) bool { return r == 0 })
}

// A checkout is a copy of a repository at a commit, among links to all that
// surrounds the real one. So a relative path that leaves it means the same.
type checkout struct {
	top, copy string
	changed   []string // files that differ from the working tree's, from the top
}

func newCheckout(ctx context.Context, ref, inside, scratch string) (*checkout, error) {
	sh := &shell{ctx: ctx}
	c := &checkout{top: filepath.FromSlash(sh.run(inside, nil, "git", "rev-parse", "--show-toplevel"))}
	if sh.err != nil {
		return nil, sh.err
	}
	commit := sh.run(c.top, nil, "git", "rev-parse", "--verify", "--end-of-options", ref+"^{commit}")
	if sh.err != nil {
		return nil, fmt.Errorf("%q is not a commit of this repository; in CI, fetch it first", ref)
	}
	var err error
	if c.copy, err = mirror(c.top, filepath.Join(scratch, "tree")); err != nil {
		return nil, err
	}
	c.extract(sh, "", commit, filepath.Join(scratch, "index"))
	return c, sh.err
}

// mirror makes an empty twin of a folder under root, with links to the neighbours of each folder above it.
func mirror(folder, root string) (twin string, err error) {
	parent := filepath.Dir(folder)
	if parent == folder {
		return root, os.Mkdir(root, 0o777)
	}
	if twin, err = mirror(parent, root); err != nil {
		return "", err
	}
	// A link that cannot be made matters only if the build needs it, and then the build says so.
	neighbours, _ := os.ReadDir(parent)
	for _, n := range neighbours {
		if n.Name() != filepath.Base(folder) && n.Name() != ".git" {
			_ = os.Symlink(filepath.Join(parent, n.Name()), filepath.Join(twin, n.Name()))
		}
	}
	twin = filepath.Join(twin, filepath.Base(folder))
	return twin, os.Mkdir(twin, 0o777)
}

// extract writes a commit of the repository at a path from the top, and those of its submodules.
func (c *checkout) extract(sh *shell, path, commit, index string) {
	repository, ownIndex := filepath.Join(c.top, path), []string{"GIT_INDEX_FILE=" + index}
	os.Remove(index)
	sh.run(repository, ownIndex, "git", "read-tree", "--no-recurse-submodules", commit)
	sh.run(repository, ownIndex, "git", "checkout-index", "--all", "--prefix="+filepath.ToSlash(filepath.Join(c.copy, path))+"/")
	for _, file := range append(sh.list(repository, "git", "--no-optional-locks", "diff", "--name-only", "--no-renames", "-z", commit, "--"),
		sh.list(repository, "git", "ls-files", "--others", "--exclude-standard", "-z")...) {
		c.changed = append(c.changed, filepath.Join(path, file))
	}
	for _, entry := range sh.list(repository, "git", "ls-tree", "-r", "-z", commit) {
		about, name, _ := strings.Cut(entry, "\t")
		pinned, isSubmodule := strings.CutPrefix(about, "160000 commit ")
		// One that is not checked out is not needed by the head, and so hardly by the base.
		if _, err := os.Stat(filepath.Join(repository, name, ".git")); !isSubmodule || err != nil || sh.err != nil {
			continue
		}
		if c.extract(sh, filepath.Join(path, name), pinned, index); sh.err != nil {
			sh.err = fmt.Errorf("submodule %s lacks the base's commit %.12s; fetch it there first: %w", name, pinned, sh.err)
		}
	}
}

// twin returns the place in the copy of a path in the working tree.
func (c *checkout) twin(path string) (string, bool) {
	inside, err := filepath.Rel(c.top, path)
	return filepath.Join(c.copy, inside), err == nil && filepath.IsLocal(inside)
}

// lendWorkspace gives the copy the go.work that holds in a folder, if git does
// not have it, and any module of it that the commit lacks.
func (c *checkout) lendWorkspace(sh *shell, dir string) {
	file := sh.run(dir, nil, "go", "env", "GOWORK")
	twin, inside := c.twin(file)
	if _, err := os.Stat(twin); !inside || err == nil || sh.run(c.top, nil, "git", "ls-files", "--", file) != "" {
		return
	}
	for _, suffix := range []string{"", ".sum"} {
		if text, err := os.ReadFile(file + suffix); err == nil {
			_ = os.WriteFile(twin+suffix, text, 0o666) // or the build fails
		}
	}
	var workspace struct{ Use []struct{ DiskPath string } }
	_ = json.Unmarshal([]byte(sh.run(dir, nil, "go", "work", "edit", "-json")), &workspace)
	for _, use := range workspace.Use {
		module := filepath.Join(filepath.Dir(twin), use.DiskPath)
		if _, err := os.Stat(module); err != nil && os.MkdirAll(filepath.Dir(module), 0o777) == nil {
			_ = os.Symlink(filepath.Join(filepath.Dir(file), use.DiskPath), module)
		}
	}
}
