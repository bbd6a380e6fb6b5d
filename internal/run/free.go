package run

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strings"
)

// FreeMemory returns a limit that keeps the process within what the machine has free, and within
// its ulimit and control groups. It asks Linux; other systems cannot be asked without cgo or unsafe.
func FreeMemory() int64 { return freeMemory(os.DirFS("/")) }

func freeMemory(root fs.FS) int64 {
	const assumed = 16e9 // a common laptop
	free, known := kilobytes(root, "proc/meminfo", "MemAvailable:")
	if !known {
		free = assumed
	}
	// Past a group's limit the process is killed, and a run may pass its own limit by a quarter.
	inGroups := roomInGroups(root) / 5 * 4
	// Past a ulimit the runtime dies, and it never gives back address space, so holes count too.
	inUlimit := min(roomInUlimit(root, "Max address space", "VmSize:"), roomInUlimit(root, "Max data size", "VmData:")) / 5 * 3
	return max(min(free, inGroups, inUlimit), LeastMemory)
}

// roomInUlimit returns what is left of a limit of the process, given the name of its counter.
func roomInUlimit(root fs.FS, name, counter string) int64 {
	limit, limited := number(root, "proc/self/limits", name)
	if !limited {
		return math.MaxInt64
	}
	used, _ := kilobytes(root, "proc/self/status", counter)
	return limit - used
}

// groupFiles names what a version of Linux's control groups tells about memory.
type groupFiles struct {
	limits []string
	held   string // the line of memory.stat for pages that cannot be dropped
}

var (
	groupsV1 = groupFiles{[]string{"memory.limit_in_bytes"}, "total_rss "}
	groupsV2 = groupFiles{[]string{"memory.max", "memory.high"}, "anon "}
)

// roomInGroups returns the least that is left in the process's control group or in any above it.
func roomInGroups(root fs.FS) int64 {
	room := int64(math.MaxInt64)
	memberships, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there are no groups
	for line := range strings.Lines(string(memberships)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		switch {
		case controllers == "":
			room = min(room, groupsV2.room(root, "sys/fs/cgroup", group))
		case slices.Contains(strings.Split(controllers, ","), "memory"):
			room = min(room, groupsV1.room(root, "sys/fs/cgroup/memory", group))
		}
	}
	return room
}

// room tries each stretch of the group's path, because a container mounts only the part below its own group.
func (g groupFiles) room(root fs.FS, mount, group string) int64 {
	room := int64(math.MaxInt64)
	names := strings.Split(strings.Trim(group, "/"), "/")
	for first := range names {
		for end := first; end <= len(names); end++ {
			room = min(room, g.roomIn(root, path.Join(mount, path.Join(names[first:end]...))))
		}
	}
	return room
}

func (g groupFiles) roomIn(root fs.FS, folder string) int64 {
	room := int64(math.MaxInt64)
	for _, name := range g.limits {
		limit, limited := number(root, path.Join(folder, name), "")
		if limited {
			held, _ := number(root, path.Join(folder, "memory.stat"), g.held)
			room = min(room, limit-held)
		}
	}
	return room
}

// number returns the integer that follows the label at the start of a line. A word such as "max" is none.
func number(root fs.FS, file, label string) (value int64, found bool) {
	text, _ := fs.ReadFile(root, file) // a missing file has no lines
	for line := range strings.Lines(string(text)) {
		rest, labelled := strings.CutPrefix(line, label)
		if labelled {
			_, err := fmt.Sscan(rest, &value)
			return value, err == nil
		}
	}
	return 0, false
}

// kilobytes is number for a count of kilobytes, and returns bytes.
func kilobytes(root fs.FS, file, label string) (bytes int64, found bool) {
	value, found := number(root, file, label)
	return value << 10, found
}
