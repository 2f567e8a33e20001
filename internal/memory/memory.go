// Package memory says how much the process may take, since Go cannot recover from running out.
package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Limit is the least of the machine's memory, that of the process's control groups, and
// what its own limits leave, in bytes. Only Linux tells; elsewhere it is unlimited.
var Limit = sync.OnceValue(func() int64 { return system{os.DirFS("/")}.limit() })

const unknown, kB = math.MaxInt64 >> 12, 1 << 10

// A system is the files in which the kernel describes itself.
type system struct{ files fs.FS }

func (s system) read(file string) string {
	content, _ := fs.ReadFile(s.files, strings.TrimPrefix(file, "/")) // one that is missing says nothing
	return string(content)
}

// number returns the one that follows some words at the start of a line.
func (s system) number(file, before string, otherwise int64) int64 {
	match := regexp.MustCompile(`(?m)^` + before + `\s*(\d{1,15})\b`).FindStringSubmatch(s.read(file))
	if match == nil {
		return otherwise
	}
	value, _ := strconv.ParseInt(match[1], 10, 64)
	return value
}

func (s system) limit() int64 {
	// Freed addresses are not given back, so they run out sooner than memory.
	addresses := s.number("/proc/self/limits", "Max address space", unknown) - kB*s.number("/proc/self/status", "VmSize:", 0)
	least := min(
		kB*(s.number("/proc/meminfo", "MemTotal:", unknown)+s.number("/proc/meminfo", "SwapTotal:", 0)),
		s.number("/proc/self/limits", "Max data size", unknown)/3*2,
		max(addresses/3*2, 16<<20))
	for _, file := range s.groupLimits() {
		least = min(least, s.number(file, "", unknown))
	}
	return least
}

// groupLimits returns the files that may hold the limits of the process's control
// groups. Slurm and systemd set one on a group some way above the process's own.
func (s system) groupLimits() (files []string) {
	for line := range strings.Lines(s.read("/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		controllers, group := fields[1], fields[2]
		switch {
		case controllers == "":
			files = append(files, s.inEachAncestor(group, "cgroup2", "memory.max")...)
		case slices.Contains(strings.Split(controllers, ","), "memory"):
			files = append(files, s.inEachAncestor(group, "cgroup", "memory.limit_in_bytes")...)
		}
	}
	return files
}

// inEachAncestor returns a file of a group and of those above it, as far as the mounts of a file system show them.
func (s system) inEachAncestor(group, fileSystem, file string) (files []string) {
	const rootField, pointField = 3, 4
	for line := range strings.Lines(s.read("/proc/self/mountinfo")) {
		mount, kind, _ := strings.Cut(line, " - ")
		fields := strings.Fields(mount)
		if len(fields) <= pointField || !strings.HasPrefix(kind, fileSystem+" ") {
			continue
		}
		// A container's mount shows only its own part of the tree.
		below := path.Join("/", strings.TrimPrefix(group, fields[rootField]))
		for ; below != "/"; below = path.Dir(below) {
			files = append(files, path.Join(fields[pointField], below, file))
		}
		files = append(files, path.Join(fields[pointField], file))
	}
	return files
}
