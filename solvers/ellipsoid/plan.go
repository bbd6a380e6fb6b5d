package ellipsoid

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/longmul"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
)

// A Plan gives the sizes of a run before it starts.
type Plan struct {
	Dimension int // n
	Steps     int // N = 5n²⌈ln(2R²‖c‖/(rε))⌉, or 0 if the objective is constant
	Bits      int // p; with Auto, those of the first trial
	// Memory, in bytes, and Seconds are estimates for N steps, without the oracle.
	Memory, Seconds float64
}

// NewPlan returns the sizes of the run that Maximize would make. It times a few
// products for its estimate, which takes milliseconds.
func NewPlan(body Body, objective []*big.Rat, opts Options) (Plan, error) {
	plan, err := sizes(body, objective, opts)
	if err != nil {
		return Plan{}, err
	}
	n := float64(plan.Dimension)
	threads := 1.0
	if plan.Bits >= parallelBits {
		threads = min(float64(run.Threads(opts.Threads)), max(n, 1))
	}
	// Besides the entries there are 3n transforms, and on one thread a division and a square root.
	entry, plain := productSeconds(plan.Bits)
	plan.Seconds = float64(plan.Steps) * (entry*n*(n+7)/2/threads + 8*plain)
	return plan, nil
}

func sizes(body Body, objective []*big.Rat, opts Options) (Plan, error) {
	if body == nil {
		return Plan{}, errors.New("the body is missing")
	}
	center, inner, outer := body.Balls()
	switch {
	case len(objective) != len(center):
		return Plan{}, fmt.Errorf("the objective has %d entries, but the body has dimension %d", len(objective), len(center))
	case inner == nil || outer == nil || slices.Contains(center, nil) || slices.Contains(objective, nil):
		return Plan{}, errors.New("a number of the balls or of the objective is missing")
	case inner.Sign() <= 0 || outer.Cmp(inner) < 0:
		return Plan{}, errors.New("the radii must satisfy 0 < r ≤ R")
	case opts.eps().Sign() <= 0:
		return Plan{}, errors.New("ε must be positive")
	case opts.Precision < Auto:
		return Plan{}, errors.New("the precision must be a positive number of bits")
	}
	n := len(center)
	plan := Plan{Dimension: n, Steps: 5 * n * n * logarithm(objective, inner, outer, opts.eps()), Bits: int(opts.Precision)}
	switch opts.Precision {
	case FiveN:
		plan.Bits = 5 * plan.Steps
	case Auto:
		plan.Bits = min(firstTrialBits, 5*plan.Steps)
	}
	// The matrix, vectors and transforms, a record of each cut, and as much again for the collector.
	numbers := float64(n) * (float64(n) + 50) / 2
	plan.Memory = 2 * (numbers*(float64(plan.Bits)/8+80) + float64(plan.Steps)*(64+24*math.Sqrt(float64(n))))
	return plan, nil
}

// logarithm returns ⌈ln(2R²‖c‖/(rε))⌉ for the problem scaled to R = 1 and
// ‖c‖ ≥ 1, with ε capped at r, or 0 if c = 0.
func logarithm(c []*big.Rat, inner, outer, eps *big.Rat) int {
	integers, denominator := exact.ClearDenominators(c)
	norm2 := new(big.Rat).SetFrac(bignum.Dot(integers, integers), new(big.Int).Mul(denominator, denominator))
	if norm2.Sign() == 0 {
		return 0
	}
	norm2.Mul(norm2, outer).Mul(norm2, outer)
	if norm2.Cmp(big.NewRat(1, 1)) < 0 {
		k := (norm2.Denom().BitLen()-norm2.Num().BitLen())/2 + 1
		norm2.Mul(norm2, exact.Pow2(2*k))
		eps = new(big.Rat).Mul(eps, exact.Pow2(k))
	}
	r := new(big.Rat).Quo(inner, outer)
	if eps.Cmp(r) > 0 {
		eps = r
	}
	half := new(big.Rat).Mul(r, eps)
	half.Mul(half, big.NewRat(1, 2))
	square := norm2.Quo(norm2, half.Mul(half, half))
	// The logarithm of a rational above 1 is no integer, so enough bits decide its ceiling.
	const firstBits = 64 // one word, which is nearly always enough
	var ceiling *big.Int
	for bits := range precision.Doubling(firstBits, precision.Unlimited) {
		twice, _ := exact.RatInterval(square, uint(bits)).Log()
		ln := twice.Scale(-1)
		ceiling = exact.Ceil(ln.Upper())
		if ceiling.Cmp(exact.Ceil(ln.Lower())) == 0 {
			break
		}
	}
	return int(ceiling.Int64())
}

// productSeconds estimates the time to update one entry of the matrix, and that of one product by math/big.
func productSeconds(bits int) (entry, plain float64) {
	const longestTimed, overhead, additions = 1 << 20, 150e-9, 1.3
	timed := min(bits+guardBits, longestTimed)
	x := new(big.Int).Lsh(big.NewInt(1), uint(timed))
	x.Quo(x, big.NewInt(7))
	y, product, plan := new(big.Int).Quo(x, big.NewInt(11)), new(big.Int), longmul.NewPlan(nil, timed)
	var factor longmul.Factor
	var space longmul.Workspace
	plan.Prepare(&factor, x)
	entry = fastest(func() { plan.Mul(product, &factor, &factor, &space) })
	plain = fastest(func() { product.Mul(x, y) })
	longer := float64(bits+guardBits) / float64(timed)
	return additions*entry*math.Pow(longer, 1.1) + overhead, plain*math.Pow(longer, math.Log2(3)) + overhead
}

func fastest(work func()) float64 {
	least := time.Hour
	for range 5 {
		start := time.Now()
		work()
		least = min(least, time.Since(start))
	}
	return least.Seconds()
}

func (o Options) eps() *big.Rat {
	if o.Eps == nil {
		return big.NewRat(1, 100)
	}
	return o.Eps
}
