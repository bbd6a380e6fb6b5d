package check

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/conecert/conecert/internal/run"
)

// A MemoryLimit is the value of --max-memory, in bytes. 0 means that none was given.
type MemoryLimit int64

// Set reads a size such as 500MB, 2G or 1.5GiB.
func (m *MemoryLimit) Set(text string) error {
	number := strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(text)), "B")
	base, unit := 1000.0, 1.0
	if rest, binary := strings.CutSuffix(number, "I"); binary {
		number, base = rest, 1024
	}
	for i, letter := range "KMGT" {
		if rest, found := strings.CutSuffix(number, string(letter)); found {
			number, unit = rest, math.Pow(base, float64(i+1))
			break
		}
	}
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if bytes := size * unit; err == nil && bytes >= 1 && bytes < 1<<62 {
		*m = MemoryLimit(bytes)
		return nil
	}
	return fmt.Errorf("%q is not a size such as 500MB or 2GB", text)
}

func (m *MemoryLimit) String() string {
	if *m == 0 {
		return ""
	}
	return strconv.FormatInt(int64(*m), 10)
}

// Type names the value in help.
func (*MemoryLimit) Type() string { return "size" }

// Bytes returns the limit, or by default what the machine has free.
func (m *MemoryLimit) Bytes() int64 {
	if *m == 0 {
		*m = MemoryLimit(run.FreeMemory())
	}
	return int64(*m)
}
