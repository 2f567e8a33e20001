package gate

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Build compiles the benchmarks of the package in pkgDir twice: as they are at a
// git ref, and as they are in the working tree. It writes only to scratch, an
// empty folder with an absolute path; the checkout and its index stay as they are.
func Build(ctx context.Context, ref, pkgDir, scratch string) (baseBinary, headBinary Binary, err error) {
	run := func(dir string, env []string, command ...string) string {
		if err != nil {
			return ""
		}
		cmd := exec.CommandContext(ctx, command[0], command[1:]...)
		var complaint strings.Builder
		cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &complaint
		var output []byte
		if output, err = cmd.Output(); err != nil {
			err = fmt.Errorf("%s: %w\n%s", strings.Join(command[:2], " "), err, strings.TrimSpace(complaint.String()))
		}
		return strings.TrimSpace(string(output))
	}
	top := run(pkgDir, nil, "git", "rev-parse", "--show-toplevel")
	inRepository := run(pkgDir, nil, "git", "rev-parse", "--show-prefix")
	if err != nil {
		return Binary{}, Binary{}, err
	}
	commit := run(top, nil, "git", "rev-parse", "--verify", "--end-of-options", ref+"^{commit}")
	if err != nil {
		return Binary{}, Binary{}, fmt.Errorf("%q is not a commit of this repository; in CI, fetch it first", ref)
	}
	tree := filepath.Join(scratch, "tree")
	ownIndex := []string{"GIT_INDEX_FILE=" + filepath.Join(scratch, "index")}
	run(top, ownIndex, "git", "read-tree", commit)
	run(top, ownIndex, "git", "checkout-index", "--all", "--prefix="+filepath.ToSlash(tree)+"/")

	baseBinary = Binary{filepath.Join(scratch, "base.exe"), filepath.Join(tree, inRepository)}
	headBinary = Binary{filepath.Join(scratch, "head.exe"), pkgDir}
	for s, binary := range []Binary{baseBinary, headBinary} {
		// Without paths in it, the same code makes the same binary.
		run(binary.Dir, nil, "go", "test", "-c", "-trimpath", "-o", binary.Path)
		if err != nil {
			return Binary{}, Binary{}, fmt.Errorf("building the %v: %w", side(s), err)
		}
		if _, missing := os.Stat(binary.Path); missing != nil {
			return Binary{}, Binary{}, fmt.Errorf("the %v has no test files in %s", side(s), pkgDir)
		}
	}
	return baseBinary, headBinary, err
}
