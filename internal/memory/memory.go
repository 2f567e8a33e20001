// Package memory says how much the process may take, since Go cannot recover from running out.
package memory

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"sync"
)

// Limit is the least of the machine's memory, the container's, and what the
// process's limits leave, in bytes. Only Linux tells; elsewhere it is unlimited.
var Limit = sync.OnceValue(func() int64 {
	const unknown, kB = math.MaxInt64 >> 12, 1 << 10
	number := func(path, before string, otherwise int64) int64 {
		content, _ := os.ReadFile(path)
		if match := regexp.MustCompile(`(?m)^` + before + `\s*(\d{1,15})\b`).FindSubmatch(content); match != nil {
			otherwise, _ = strconv.ParseInt(string(match[1]), 10, 64)
		}
		return otherwise
	}
	// Freed addresses are not given back, so they run out sooner than memory.
	addresses := number("/proc/self/limits", "Max address space", unknown) - kB*number("/proc/self/status", "VmSize:", 0)
	return min(
		kB*(number("/proc/meminfo", "MemTotal:", unknown)+number("/proc/meminfo", "SwapTotal:", 0)),
		number("/sys/fs/cgroup/memory.max", "", unknown),
		number("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", unknown),
		number("/proc/self/limits", "Max data size", unknown)/3*2,
		max(addresses/3*2, 16<<20))
})
