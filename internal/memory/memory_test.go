package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheLimitFollowsNestedGroups(t *testing.T) {
	const second = "30 22 0:26 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n"
	for _, c := range []struct {
		name, groups, mounts string
		limits               map[string]string
		want                 int64
	}{
		{"no group", "", "", nil, 4000 * kB},
		{"a container", "0::/\n", second, map[string]string{"memory.max": "700\n"}, 700},
		{"a job above its step", "0::/slurm/job_1/step_0/task_0\n", second, map[string]string{
			"slurm/job_1/step_0/task_0/memory.max": "max\n", "slurm/job_1/memory.max": "900\n", "slurm/memory.max": "2000\n", "slurm/job_2/memory.max": "5\n",
		}, 900},
		{"the first version", "4:cpu,memory:/a/b\n3:pids:/c\n", "35 31 0:32 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n", map[string]string{
			"memory/a/b/memory.limit_in_bytes": "9223372036854771712\n", "memory/a/memory.limit_in_bytes": "800\n", "memory/c/memory.limit_in_bytes": "5\n",
		}, 800},
		{"a mount of part of the tree", "0::/box/inner\n", "30 22 0:26 /box /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n", map[string]string{"inner/memory.max": "600\n"}, 600},
	} {
		files := fstest.MapFS{
			"proc/meminfo":        {Data: []byte("MemTotal:  4000 kB\n")},
			"proc/self/cgroup":    {Data: []byte(c.groups)},
			"proc/self/mountinfo": {Data: []byte(c.mounts)},
		}
		for file, limit := range c.limits {
			files["sys/fs/cgroup/"+file] = &fstest.MapFile{Data: []byte(limit)}
		}
		if got := (system{files}).limit(); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}
