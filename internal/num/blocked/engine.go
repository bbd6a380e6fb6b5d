package blocked

import (
	"runtime"
	"sync"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// ISA names a set of kernels.
type ISA int

// The sets of kernels.
const (
	Plain ISA = iota
	AVX2
	AVX512
	NEON
)

func (s ISA) String() string { return [...]string{"plain", "AVX2", "AVX-512", "NEON"}[s] }

// Supported lists the sets of kernels that this build and this processor can run, fastest first.
func Supported() []ISA {
	switch x := &cpu.X86; {
	case assembly && runtime.GOARCH == "arm64":
		return []ISA{NEON, Plain}
	case !assembly || !x.HasAVX2 || !x.HasFMA:
		return []ISA{Plain}
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL:
		return []ISA{AVX512, AVX2, Plain}
	}
	return []ISA{AVX2, Plain}
}

// Best returns the fastest of them.
func Best() ISA { return Supported()[0] }

// Engine is the arithmetic of one number type on one instruction set. The zero value of T must be
// the number zero. Every size passed to a kernel is positive; steps count elements.
type Engine[T comparable] struct {
	// TileRows and TileCols bound the block of a product that Tile holds in registers.
	TileRows, TileCols int
	// Depth and Width bound the packed block of a right factor, which should fill half of L2.
	Depth, Width int
	// Leaf is the order up to which triangles are not cut in half.
	Leaf int
	// Grain is the number of multiply-adds that repays handing work to another thread.
	Grain         int
	One, MinusOne T

	// Tile sets c = alpha·a·b + beta·c for an m×k a and a k×n b. Of row i of c it touches only the
	// first min(n, first+i) entries, and it does not read them if beta is zero.
	Tile func(m, n, k int, a []T, aRow, aCol int, b []T, bRow int, c []T, cRow, first int, alpha, beta T)
	// Diagonal overwrites the m×n b with t⁻¹·b if solve, else with t·b. Here m ≤ TileRows, and t is
	// the lower triangle of l, or its transpose.
	Diagonal func(solve, trans bool, m, n int, l []T, lRow int, b []T, bRow int)
	// Factor is Cholesky's method for an order n ≤ TileRows.
	Factor func(n int, a []T, aRow int) bool
	// Copy and Transpose move an m×n src.
	Copy, Transpose func(m, n int, dst []T, dstRow int, src []T, srcRow int)
	Scale           func(alpha T, x []T)

	buffers, products, sweeps sync.Pool
}

// share returns how many of threads are worth using on so many multiply-adds.
func (e *Engine[T]) share(threads, work int) int {
	if threads <= 1 || work < 2*e.Grain {
		return 1
	}
	return min(threads, work/e.Grain)
}

// half returns where to cut a triangle of order n, keeping tiles whole.
func (e *Engine[T]) half(n int) int { return roundUp(n/2, e.TileCols) }

func take[V any](pool *sync.Pool) *V {
	if v, ok := pool.Get().(*V); ok {
		return v
	}
	return new(V)
}

// buffer is scratch storage that starts on a cache line.
type buffer[T comparable] struct{ data []T }

func (e *Engine[T]) borrow(n int) *buffer[T] {
	b := take[buffer[T]](&e.buffers)
	if len(b.data) < n {
		b.data = Aligned[T](n)
	}
	return b
}

// Aligned returns n zero elements that start on a cache line, if their size permits.
func Aligned[T any](n int) []T {
	const line, slack = 64, 8
	data := make([]T, n+slack)
	for skip := range slack {
		if uintptr(unsafe.Pointer(&data[skip]))%line == 0 {
			return data[skip : skip+n]
		}
	}
	return data[:n]
}

// CopyPlain serves as Engine.Copy.
func CopyPlain[T comparable](m, n int, dst []T, dstRow int, src []T, srcRow int) {
	for i := range m {
		copy(dst[i*dstRow:][:n], src[i*srcRow:][:n])
	}
}

// TransposePlain serves as Engine.Transpose.
func TransposePlain[T comparable](m, n int, dst []T, dstRow int, src []T, srcRow int) {
	i := 0
	for ; i+4 <= m; i += 4 { // so that the writes come in runs
		r0, r1, r2, r3 := src[i*srcRow:][:n], src[(i+1)*srcRow:][:n], src[(i+2)*srcRow:][:n], src[(i+3)*srcRow:][:n]
		for j := range r0 {
			to := (*[4]T)(dst[j*dstRow+i:])
			to[0], to[1], to[2], to[3] = r0[j], r1[j], r2[j], r3[j]
		}
	}
	for ; i < m; i++ {
		for j, v := range src[i*srcRow:][:n] {
			dst[j*dstRow+i] = v
		}
	}
}

// DiagonalByRows builds Engine.Diagonal from vector operations. Negate and invert act on numbers.
func DiagonalByRows[T comparable](axpy func(T, []T, []T), scale func(T, []T), negate, invert func(T) T) func(bool, bool, int, int, []T, int, []T, int) {
	return func(solve, trans bool, m, n int, l []T, lRow int, b []T, bRow int) {
		for step := range m {
			i := step
			if solve == trans {
				i = m - 1 - step
			}
			row, pivot := b[i*bRow:][:n], l[i*lRow+i]
			if !solve {
				scale(pivot, row)
			}
			from, to := 0, i
			if trans {
				from, to = i+1, m
			}
			for j := from; j < to; j++ {
				entry := l[max(i, j)*lRow+min(i, j)]
				if solve {
					entry = negate(entry)
				}
				axpy(entry, b[j*bRow:][:n], row)
			}
			if solve {
				scale(invert(pivot), row)
			}
		}
	}
}
