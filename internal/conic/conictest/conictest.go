// Package conictest builds problems, and judges witnesses, for the tests of the conic packages.
package conictest

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/formats"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/arith"
	"github.com/conecert/conecert/verify"
)

// Read returns the problem of an SDPA text in which ';' ends a line. Any cones replace those of the last blocks.
func Read(t testing.TB, text string, cones ...problem.Cone) *problem.Problem {
	t.Helper()
	source, err := formats.NewSource("p.dat-s", strings.NewReader(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	sdp, err := formats.ReadSDPA(source, "")
	if err != nil {
		t.Fatal(err)
	}
	p := problem.FromSDP(sdp)
	for k, cone := range cones {
		p.Blocks[len(p.Blocks)-len(cones)+k].Cone = cone
	}
	return p
}

// Random returns m equations over the blocks, and an objective. Their matrices range from one entry to full.
func Random(rng *rand.Rand, m int, blocks ...problem.Block) *problem.Problem {
	p := &problem.Problem{Blocks: blocks}
	for matrix := range m + 1 {
		if matrix > 0 {
			p.Costs = append(p.Costs, big.NewRat(rng.Int64N(9)-4, 1))
		}
		for range []int{600, 1, 2, 5, 21, 71}[matrix%6] {
			b := rng.IntN(len(blocks))
			i, j := rng.IntN(blocks[b].Size), rng.IntN(blocks[b].Size)
			if !blocks[b].IsMatrix() {
				j = i
			}
			p.Entries = append(p.Entries, problem.Entry{Matrix: matrix, Block: b, Row: i, Col: j, Value: big.NewRat(1+rng.Int64N(9), 3)})
		}
	}
	p.Normalize()
	return p
}

// Vector returns n numbers between -size and size.
func Vector[T any](k arith.Scalars[T], rng *rand.Rand, n int, size float64) []T {
	v := make([]T, n)
	for i := range v {
		v[i] = k.FromFloat(size * (2*rng.Float64() - 1))
	}
	return v
}

// Product returns ⟨A,B⟩ for two matrices given by their upper triangles.
func Product(a, b []problem.Entry) *big.Rat {
	sum := new(big.Rat)
	for _, e := range a {
		for _, f := range b {
			if e.Block != f.Block || e.Row != f.Row || e.Col != f.Col {
				continue
			}
			term := new(big.Rat).Mul(e.Value, f.Value)
			sum.Add(sum, term)
			if e.Row != e.Col {
				sum.Add(sum, term)
			}
		}
	}
	return sum
}

// Proves returns what a witness proves about the problem, and fails the test if the checker does not accept it.
func Proves(t testing.TB, p *problem.Problem, w certificates.SDPWitness) certificates.Claim {
	t.Helper()
	proved, err := verify.Witness(t.Context(), &certificates.SDP{Problem: *p.SDP(), Witness: w}, verify.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return proved.Claim()
}

// WantNear fails the test unless got is within the tolerance of want.
func WantNear(t testing.TB, name string, got *big.Rat, want, tolerance float64) {
	t.Helper()
	if got == nil {
		t.Fatalf("%s is missing", name)
	}
	if value, _ := got.Float64(); !(math.Abs(value-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", name, value, want)
	}
}
