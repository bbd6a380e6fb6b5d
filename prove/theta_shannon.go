package prove

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
	"github.com/conecert/conecert/internal/topic/theta/graphsearch"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
)

// ShannonOptions add to Options what only Shannon needs.
type ShannonOptions struct {
	Options
	// Power is the highest strong power to search. With 0 it is the last with at most 1,000 vertices.
	Power int
}

const shannonDefaultVertices = 1000

// Shannon bounds the Shannon capacity: from above by Lovász's theta, and from below
// by the best root of a stable set that it finds in a strong power.
func Shannon(ctx context.Context, problem certificates.GraphProblem, opts ShannonOptions) (Result, error) {
	power, err := shannonPower(problem.Graph.Vertices, opts)
	if err != nil {
		return Result{}, err
	}
	run, err := newThetaRun(ctx, &problem, opts.Options)
	if err != nil {
		return Result{}, err
	}
	code := shannonCode{power: 1}
	run.state = func(w certificates.ThetaWitness) certificates.Body {
		if code.power == 1 {
			code.set = w.Lower.Set
		}
		witness := code.witness(run.graph.N, run.opts.Digits)
		witness.Upper = w.Upper
		return &certificates.Shannon{Problem: problem, Witness: witness}
	}
	run.improveSet(ctx, run.witness.Lower.Set, run.quickSteps(), run.coverSize())
	run.searchBriefly(ctx)
	goal := run.goal()
	err = run.solve(ctx, lovasz.Problem{Graph: run.graph}, goal, func() bool {
		return run.pair != nil && run.pair.Upper-run.pair.Lower <= math.Pow(10, -float64(goal.Digits))*run.pair.Upper
	})
	if err != nil {
		return Result{}, err
	}
	if !run.reachesDigits() {
		code, run.stale = run.searchPowers(ctx, power), true
	}
	result := run.result(ctx)
	if result.Complete && !result.Proved.Claim().Range().Reaches(run.opts.Digits, opts.Relative) {
		// The two ends are numbers of their own, each worth its digits however far apart they lie.
		claim := run.proved.Claim()
		precise := newResult(run.body, run.proved, certificates.Bounds(exact.RoundDown(claim.Lower, run.opts.Digits+1), exact.RoundUp(claim.Upper, run.opts.Digits+1)))
		result.Proved, result.Certificate = precise.Proved, precise.Certificate
		result.fallShort(run.explain(ctx, fmt.Sprintf(
			"the stable sets found up to power %d stay below theta; a higher --power may do better, but the capacity may lie below theta too", power)))
	}
	return result, nil
}

func shannonPower(n int, opts ShannonOptions) (int, error) {
	if opts.Power < 0 {
		return 0, fmt.Errorf("the power is %d, but must be positive", opts.Power)
	}
	if n < 2 {
		return 1, nil
	}
	if opts.Power == 0 {
		power := 1
		for size := n; size <= shannonDefaultVertices/n; size *= n {
			power++
		}
		return power, nil
	}
	size := math.Pow(float64(n), float64(opts.Power))
	if size > certificates.MaxRows {
		return 0, fmt.Errorf("power %d of a graph with %d vertices is past the limit of %d vertices", opts.Power, n, certificates.MaxRows)
	}
	return opts.Power, opts.afford(fmt.Sprintf("power %d, with %.0f vertices,", opts.Power, size), 1.5*bitgraph.Bytes(int(size)))
}

// A shannonCode is a stable set of a strong power, whose vertices are words read as numbers.
type shannonCode struct {
	power int
	set   []int
}

func (c shannonCode) rate() float64 { return math.Pow(float64(len(c.set)), 1/float64(c.power)) }

// searchPowers starts in each power from the best product of two earlier codes.
func (r *thetaRun) searchPowers(ctx context.Context, highest int) shannonCode {
	theta := float64(r.coverSize())
	if r.pair != nil {
		theta = min(theta, r.pair.Upper)
	}
	sets, sizes := [][]int{{0}, r.witness.Lower.Set}, []int{1, r.graph.N}
	best, product := shannonCode{1, sets[1]}, r.graph
	for k := 2; k <= highest && ctx.Err() == nil && best.rate() < theta*(1-thetaMargin); k++ {
		r.opts.report(fmt.Sprintf("searching power %d", k), 0, 0)
		product = bitgraph.StrongProduct(product, r.graph)
		split := 1
		for i := range k {
			if i > 0 && len(sets[i])*len(sets[k-i]) > len(sets[split])*len(sets[k-split]) {
				split = i
			}
		}
		var start []int
		for _, head := range sets[split] {
			for _, tail := range sets[k-split] {
				start = append(start, head*sizes[k-split]+tail)
			}
		}
		effort := graphsearch.Effort{
			Steps: min(20*product.N*product.N, 1_000_000), Seed: r.opts.Seed,
			Goal: int(math.Pow(theta*(1+thetaMargin), float64(k))),
		}
		sets, sizes = append(sets, graphsearch.ImproveStable(ctx, product, start, effort)), append(sizes, product.N)
		if code := (shannonCode{k, sets[k]}); code.rate() > best.rate()*(1+1e-12) {
			best = code
		}
	}
	return best
}

func (c shannonCode) witness(n, digits int) certificates.ShannonWitness {
	w := certificates.ShannonWitness{Power: c.power, Words: [][]int{}}
	for _, number := range c.set {
		word := make([]int, c.power)
		for place := c.power - 1; place >= 0; place-- {
			word[place], number = number%n, number/n
		}
		w.Words = append(w.Words, word)
	}
	unit, power := exact.Pow10(digits+3).Num(), big.NewInt(int64(c.power))
	scaled := new(big.Int).Exp(unit, power, nil)
	w.Root = new(big.Rat).SetFrac(shannonRoot(scaled.Mul(scaled, big.NewInt(int64(len(c.set)))), c.power), unit)
	return w
}

// shannonRoot returns the k-th root of x, rounded down, by Newton's method from above.
func shannonRoot(x *big.Int, k int) *big.Int {
	if x.Sign() == 0 {
		return x
	}
	root, less := new(big.Int).Lsh(big.NewInt(1), uint(x.BitLen()/k+1)), big.NewInt(int64(k-1))
	for {
		next := new(big.Int).Exp(root, less, nil)
		next.Quo(x, next).Add(next, new(big.Int).Mul(root, less)).Quo(next, big.NewInt(int64(k)))
		if next.Cmp(root) >= 0 {
			return root
		}
		root = next
	}
}
