package ellipsoid

import (
	"math"
	"math/big"

	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/longmul"
)

const (
	// guardBits is how much finer than the centre the vector b is computed.
	guardBits = 16
	// parallelBits is the precision from which a row is worth handing to another thread.
	parallelBits = 4000
)

// A state is the ellipsoid (z−x)ᵀA⁻¹(z−x) ≤ 1, with x and A in units of 2^-bits.
//
// The roundings of a step are those that docs/certificates/ellipsoid.md lays
// down, so a replay with as many bits meets exactly the same ellipsoids.
type state struct {
	bits    int
	x       []*big.Int
	a       [][]*big.Int // the lower triangle
	g, b    []*big.Int
	scratch []scratch // one for each thread
	// Each entry of b takes part in n products, so it is transformed once.
	products *longmul.Plan
	factors  []longmul.Factor
	inverse  longmul.Factor
}

type scratch struct {
	product, sum, rest big.Int
	space              longmul.Workspace
}

func newState(n, bits, threads int) *state {
	if bits < parallelBits {
		threads = 1
	}
	e := &state{bits: bits, x: bignum.Zeros(n), g: bignum.Zeros(n), b: bignum.Zeros(n),
		factors: make([]longmul.Factor, n), scratch: make([]scratch, min(threads, max(n, 1)))}
	for i := range n {
		e.a = append(e.a, bignum.Zeros(i+1))
		e.a[i][i].SetBit(e.a[i][i], bits, 1)
	}
	return e
}

// eachRow visits the long rows first, which balances the threads.
func (e *state) eachRow(body func(i int, s *scratch)) {
	n := len(e.x)
	dense.Parallel(len(e.scratch), n, func(worker, k int) { body(n-1-k, &e.scratch[worker]) })
}

// aim sets g = A·normal and returns normalᵀ·A·normal.
func (e *state) aim(normal []*big.Int) *big.Int {
	e.eachRow(func(i int, s *scratch) {
		e.g[i].SetInt64(0)
		for j, weight := range normal {
			if weight.Sign() != 0 {
				e.g[i].Add(e.g[i], s.product.Mul(weight, e.a[max(i, j)][min(i, j)]))
			}
		}
	})
	return bignum.Dot(normal, e.g)
}

// advance makes the step that aim prepared. It takes one long division, one
// square root and n(n+3)/2 long products.
func (e *state) advance(form *big.Int) {
	n := int64(len(e.x))
	if n == 1 {
		e.bisect()
		return
	}
	fine := e.direction(form)
	grow, next := big.NewInt(2*n*n+3), big.NewInt(n+1)
	divisor, half := big.NewInt(2*n*n*(n+1)), big.NewInt(n*n*(n+1))
	one := big.NewInt(1)
	e.eachRow(func(i int, s *scratch) {
		for j, entry := range e.a[i] {
			s.product.Rsh(e.products.Mul(&s.product, &e.factors[i], &e.factors[j], &s.space), uint(2*fine-e.bits-1))
			s.sum.Sub(s.sum.Mul(entry, next), &s.product)
			s.product.Add(s.product.Mul(&s.sum, grow), half)
			entry.DivMod(&s.product, divisor, &s.rest)
		}
		s.sum.Div(s.product.Rsh(e.b[i], uint(fine-e.bits-1)), next)
		e.x[i].Add(e.x[i], s.sum.Rsh(s.sum.Add(&s.sum, one), 1))
	})
}

// direction sets b = g/√form in units of 2^-fine, and returns fine.
func (e *state) direction(form *big.Int) (fine int) {
	widest, length := e.bits, 0
	for i, g := range e.g {
		widest, length = max(widest, e.a[i][i].BitLen()), max(length, g.BitLen())
	}
	fine = e.bits + (widest-e.bits+1)/2 + guardBits
	inverse := new(big.Int).SetBit(new(big.Int), 2*(fine+length)-e.bits, 1)
	inverse, _ = sqrtRem(inverse.Quo(inverse, form))
	e.products = longmul.NewPlan(e.products, max(length, inverse.BitLen(), 2*fine-e.bits))
	e.products.Prepare(&e.inverse, inverse)
	e.eachRow(func(i int, s *scratch) {
		factor := &e.factors[i]
		e.products.Prepare(factor, e.g[i])
		e.products.Prepare(factor, e.b[i].Rsh(e.products.Mul(&s.product, factor, &e.inverse, &s.space), uint(length)))
	})
	return fine
}

// bisect is the step in one dimension, where A is a power of 4 and nothing is rounded.
func (e *state) bisect() {
	square := e.a[0][0].Rsh(e.a[0][0], 2)
	move := big.NewInt(int64(e.g[0].Sign()))
	e.x[0].Add(e.x[0], move.Lsh(move, uint(square.BitLen()-1+e.bits)/2))
}

// reach returns an upper bound, in units of 2^-bits, on c'z over the ellipsoid; form is c'Ac.
func (e *state) reach(c []*big.Int, form *big.Int) *big.Int {
	square := new(big.Int).Lsh(form, uint(e.bits))
	dropped := uint(max(0, square.BitLen()/2-64))
	root := square.Sqrt(square.Rsh(square, 2*dropped))
	root.Lsh(root.Add(root, big.NewInt(1)), dropped)
	return root.Add(root, bignum.Dot(c, e.x))
}

// sqrtRem returns ⌊√y⌋ and y − ⌊√y⌋², by Zimmermann's recursion. It costs about
// two products, where big.Int.Sqrt makes a dozen divisions of full length.
func sqrtRem(y *big.Int) (root, rest *big.Int) {
	if y.BitLen() <= 256 {
		root, rest = new(big.Int).Sqrt(y), new(big.Int)
		return root, rest.Sub(y, rest.Mul(root, root))
	}
	k := uint(y.BitLen()-1) / 4
	top, upper := new(big.Int).Rsh(y, 2*k), new(big.Int).Rsh(y, k)
	root, rest = sqrtRem(top)
	low := new(big.Int).Sub(y, new(big.Int).Lsh(upper, k))
	rest.Add(rest.Lsh(rest, k), upper.Sub(upper, top.Lsh(top, k)))
	digit, rest := new(big.Int).QuoRem(rest, top.Lsh(root, 1), new(big.Int))
	root.Add(root.Lsh(root, k), digit)
	rest.Add(rest.Lsh(rest, k), low).Sub(rest, top.Mul(digit, digit))
	for rest.Sign() < 0 {
		rest.Add(rest, root)
		rest.Add(rest, root.Sub(root, big.NewInt(1)))
	}
	return root, rest
}

// log2 returns the logarithm of |x|, which may be far beyond the range of a float64.
func log2(x *big.Int) float64 {
	dropped := max(0, x.BitLen()-62)
	return math.Log2(math.Abs(float64(new(big.Int).Rsh(x, uint(dropped)).Int64()))) + float64(dropped)
}
