package fuzz

import (
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"github.com/leanovate/gopter/prop"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/prove"
	"github.com/conecert/conecert/verify"
)

// A perturbedPair lies outside each cone, and off the one equation, by known amounts.
type perturbedPair struct {
	problem certificates.AuditProblem
	errors  [4]*big.Rat // residual, X's negativity, y's, gap
}

// reflected returns HDH for a random reflection H, where D is diagonal with the least entry −depth.
func reflected(rng *rand.Rand, n int, depth *big.Rat) [][]*big.Rat {
	v, norm, d := make([]int64, n), int64(0), make([]*big.Rat, n)
	for i := range v {
		v[i], d[i] = 1+rng.Int63n(5), big.NewRat(rng.Int63n(3), 1)
		norm += v[i] * v[i]
	}
	d[0].Neg(depth)
	h := func(i, k int) *big.Rat {
		if i == k {
			return big.NewRat(norm-2*v[i]*v[k], norm)
		}
		return big.NewRat(-2*v[i]*v[k], norm)
	}
	a := make([][]*big.Rat, n)
	for i := range a {
		for j := range n {
			sum := new(big.Rat)
			for k := range n {
				term := new(big.Rat).Mul(h(i, k), h(j, k))
				sum.Add(sum, term.Mul(term, d[k]))
			}
			a[i] = append(a[i], sum)
		}
	}
	return a
}

// perturbPair takes the equation tr X = c and y = 1, so that F₀ = I − Z.
func perturbPair(rng *rand.Rand, size int) perturbedPair {
	amount := func() *big.Rat {
		return new(big.Rat).Mul(big.NewRat(rng.Int63n(4)*37, 100), exact.Pow10(-rng.Intn(40)))
	}
	n, one := 2+rng.Intn(2+size/10), big.NewRat(1, 1)
	miss, xDepth, zDepth := amount(), amount(), amount()
	x, z := reflected(rng, n, xDepth), reflected(rng, n, zDepth)
	program, given := certificates.SDPProblem{Blocks: []certificates.Block{{Cone: certificates.ConePSD, Size: n}}}, certificates.SDPProblem{}
	cost, xValue, largest := new(big.Rat).Set(miss), new(big.Rat), new(big.Rat)
	for i := range n {
		cost.Add(cost, x[i][i])
		program.Entries = append(program.Entries, certificates.SDPEntry{Matrix: 1, Row: i, Col: i, Value: one})
		for j := range n {
			f := new(big.Rat).Neg(z[i][j])
			if i == j {
				f.Add(f, one)
			}
			xValue.Add(xValue, new(big.Rat).Mul(f, x[i][j]))
			if size := new(big.Rat).Abs(f); size.Cmp(largest) > 0 {
				largest = size
			}
			if i <= j {
				program.Entries = append(program.Entries, certificates.SDPEntry{Row: i, Col: j, Value: f})
				given.Entries = append(given.Entries, certificates.SDPEntry{Row: i, Col: j, Value: x[i][j]})
			}
		}
	}
	program.Costs = []*big.Rat{cost}
	program.Normalize()
	given.Normalize()
	over := func(x *big.Rat, sizes ...*big.Rat) *big.Rat {
		scale := big.NewRat(1, 1)
		for _, size := range sizes {
			scale.Add(scale, new(big.Rat).Abs(size))
		}
		return scale.Quo(new(big.Rat).Abs(x), scale)
	}
	p := perturbedPair{errors: [4]*big.Rat{over(miss, cost), over(xDepth, cost), over(zDepth, largest), over(new(big.Rat).Sub(cost, xValue), cost, xValue)}}
	// The tolerance is exactly one of the errors, where the verdict is hardest.
	p.problem = certificates.AuditProblem{Program: program, Tolerance: p.errors[rng.Intn(4)], Y: []*big.Rat{one}, X: given.Entries}
	return p
}

func TestAuditedErrorsEncloseAKnownPerturbation(t *testing.T) {
	NewSuite(t).Holds("errors and verdict", prop.ForAll(func(p perturbedPair) string {
		result, err := prove.Audit(t.Context(), &p.problem, prove.Options{Threads: 1})
		if err != nil || !result.Complete {
			return fmt.Sprint(err, result.Reason)
		}
		proved, err := verify.Certificate(t.Context(), result.Certificate, verify.Options{})
		if err != nil {
			return err.Error()
		}
		claim, want := proved.Claim(), certificates.Proved
		for k, got := range []certificates.Range{*claim.Pair.Residual, claim.Pair.X.Negativity, claim.Pair.Y.Negativity, *claim.Pair.Gap} {
			known := p.errors[k]
			if got.Lower.Cmp(known) > 0 || got.Upper.Cmp(known) < 0 || got.Upper.Cmp(new(big.Rat).Mul(got.Lower, big.NewRat(101, 100))) > 0 {
				return fmt.Sprintf("error %d is %v, not within %v", k, known, got)
			}
			if known.Cmp(p.problem.Tolerance) > 0 {
				want = certificates.Refuted
			}
		}
		if claim.Status != want || (claim.Upper != nil) != (p.errors[2].Sign() == 0) {
			return fmt.Sprintf("got %v; want %s", claim, want)
		}
		return ""
	}, Generator(perturbPair, nil)))
}
