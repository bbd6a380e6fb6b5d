//go:build !race

package dense

import "testing"

// The race detector makes sync.Pool drop what it is given, so this file is left out under it.
func TestRoutinesDoNotAllocate(t *testing.T) {
	for _, n := range []int{5, 40, 200} {
		for threads := 1; threads <= 2; threads++ {
			for _, r := range routines(threads, n) {
				if r.name == "SymEigen" && threads > 1 {
					continue // it makes a closure for each fork
				}
				if count := testing.AllocsPerRun(10, r.call); count > 0 {
					t.Errorf("%s of order %d on %d threads allocates %g times", r.name, n, threads, count)
				}
			}
		}
	}
}
