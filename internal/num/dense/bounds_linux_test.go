package dense

import (
	"os"
	"slices"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// fenced returns floats that end where a page that may not be read begins.
func fenced(t *testing.T, count int) []float64 {
	page := os.Getpagesize()
	size := (8*count/page + 1) * page
	memory, err := unix.Mmap(-1, 0, size+page, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		t.Cleanup(func() { _ = unix.Munmap(memory) })
		err = unix.Mprotect(memory[size:], unix.PROT_NONE)
	}
	if err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*float64)(unsafe.Pointer(&memory[size-8*count])), count)
}

// A kernel that reads past a matrix crashes this test.
func TestKernelsStayInBounds(t *testing.T) {
	const largest = 75
	eachISA(t, func(t *testing.T) {
		first, second := fenced(t, largest*largest), fenced(t, largest*largest)
		for n := 1; n <= largest; n++ {
			identity := func(storage []float64) Matrix {
				m := Matrix{Rows: n, Cols: n, Stride: n, Data: storage[len(storage)-n*n:]}
				clear(m.Data)
				for i := range n {
					m.Row(i)[i] = 1
				}
				return m
			}
			a, b := identity(first), identity(second)
			for variant := range 4 {
				p, q := variant&1 != 0, variant&2 != 0
				Gemm(1, p, q, 0.5, a, a, 0.5, b)
				Trsm(1, p, q, a, b)
				Trmm(1, p, q, a, b)
				Trsv(p, a, b.Row(n-1))
				Gemv(p, 0.5, a, a.Row(n-1), 0.5, b.Row(n-1))
			}
			Cholesky(1, b)
			Inverse(1, b)
			Symmetrize(b)
			Transpose(a, b)
			if !slices.Equal(a.Data, identity(second).Data) {
				t.Fatalf("order %d: the identity has changed", n)
			}
		}
	})
}
