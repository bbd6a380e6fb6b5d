package run

import (
	"testing"
	"testing/fstest"
)

func TestFreeMemoryHeedsEveryLimit(t *testing.T) {
	type files = map[string]string
	const v1, v2 = "sys/fs/cgroup/memory/", "sys/fs/cgroup/"
	for name, c := range map[string]struct {
		files files
		want  int64
	}{
		"the machine": {files{"proc/self/cgroup": "0::/a\n", v2 + "a/memory.max": "max\n",
			"proc/self/limits": "Max address space   unlimited   unlimited   bytes\n"}, 8_192_000_000},
		"address space": {files{"proc/self/limits": "Max address space   2024000000   unlimited   bytes\n",
			"proc/self/status": "VmSize:\t 1000000 kB\n"}, 600e6},
		"data":             {files{"proc/self/limits": "Max data size   1000000000   2000000000   bytes\n"}, 600e6},
		"a container's v2": {files{"proc/self/cgroup": "0::/\n", v2 + "memory.max": "1000000000\n"}, 800e6},
		"a parent in v2": {files{"proc/self/cgroup": "0::/a/b\n", v2 + "a/b/memory.max": "3000000000\n",
			v2 + "a/memory.max": "2000000000\n", v2 + "a/memory.stat": "anon_thp 7\nanon 1500000000\n"}, 400e6},
		"a parent in v1": {files{"proc/self/cgroup": "5:cpu:/x\n4:blkio,memory:/a/b\n", v1 + "x/memory.limit_in_bytes": "1\n",
			v1 + "a/b/memory.limit_in_bytes": "9223372036854771712\n", v1 + "a/memory.limit_in_bytes": "500000000\n"}, 400e6},
		"below a container's v1": {files{"proc/self/cgroup": "4:memory:/docker/id/job\n", v1 + "job/memory.limit_in_bytes": "500000000\n"}, 400e6},
		"a full group":           {files{"proc/self/cgroup": "0::/\n", v2 + "memory.high": "10\n", v2 + "memory.stat": "anon 20\n"}, LeastMemory},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9000000 kB\nMemAvailable:   8000000 kB\n")}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := freeMemory(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
