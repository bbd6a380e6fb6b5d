package theta

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/theta/bitgraph"
	"github.com/conecert/conecert/internal/topic/theta/graphsearch"
	"github.com/conecert/conecert/internal/topic/theta/lovasz"
)

// defaultVertices is the size of a power that is searched within seconds.
const defaultVertices = 1000

// Shannon bounds the Shannon capacity by theta and by stable sets in the strong powers
// up to the given one, which is chosen by size if it is 0.
func Shannon(ctx context.Context, problem certificates.GraphProblem, power int, opts topic.Options) (topic.Result, error) {
	power, err := highestPower(problem.Graph.Vertices, power, opts)
	if err != nil {
		return topic.Result{}, err
	}
	s, err := newSandwich(ctx, &problem, opts)
	if err != nil {
		return topic.Result{}, err
	}
	code := blockCode{power: 1}
	s.certificate = func(w certificates.ThetaWitness) certificates.Body {
		if code.power == 1 {
			code.set = w.Lower.Set
		}
		witness := code.witness(s.graph.N, s.opts.Digits)
		witness.Upper = w.Upper
		return &certificates.Shannon{Problem: problem, Witness: witness}
	}
	s.improveSet(ctx, s.witness.Lower.Set, s.quickSteps(), s.coverSize())
	s.searchBriefly(ctx)
	goal := s.goal()
	err = s.solve(ctx, lovasz.Problem{Graph: s.graph}, goal, func() bool {
		return s.pair != nil && s.pair.Upper-s.pair.Lower <= math.Pow(10, -float64(goal.Digits))*s.pair.Upper
	})
	if err != nil {
		return topic.Result{}, err
	}
	if !s.reachesDigits() {
		code, s.stale = s.searchPowers(ctx, power), true
	}
	result := s.result(ctx)
	if result.Complete && !result.Proved.Claim().Range().Reaches(s.opts.Digits, opts.Relative) {
		// The two ends are numbers of their own, each worth its digits however far apart they lie.
		claim := s.proved.Claim()
		lower, upper := exact.RoundDown(claim.Lower, opts.Digits+1), exact.RoundUp(claim.Upper, opts.Digits+1)
		precise := topic.NewResult(s.body, s.proved, certificates.Bounds(lower, upper))
		result.Proved, result.Certificate = precise.Proved, precise.Certificate
		result.FallShort(s.explain(ctx, fmt.Sprintf(
			"the stable sets found up to power %d stay below theta; a higher --power may do better, but the capacity may lie below theta too", power)))
	}
	return result, nil
}

func highestPower(n, asked int, opts topic.Options) (int, error) {
	if asked < 0 {
		return 0, fmt.Errorf("the power is %d, but must be positive", asked)
	}
	if n < 2 {
		return 1, nil
	}
	if asked == 0 {
		power := 1
		for size := n; size <= defaultVertices/n; size *= n {
			power++
		}
		return power, nil
	}
	size := math.Pow(float64(n), float64(asked))
	if size > certificates.MaxRows {
		return 0, fmt.Errorf("power %d of a graph with %d vertices is past the limit of %d vertices", asked, n, certificates.MaxRows)
	}
	return asked, opts.Afford(fmt.Sprintf("power %d, with %.0f vertices,", asked, size), 1.5*bitgraph.Bytes(int(size)))
}

// A blockCode is a stable set of a strong power, whose vertices are words read as numbers.
type blockCode struct {
	power int
	set   []int
}

func (c blockCode) rate() float64 { return math.Pow(float64(len(c.set)), 1/float64(c.power)) }

// searchPowers starts in each power from the best product of two earlier codes.
func (s *sandwich) searchPowers(ctx context.Context, highest int) blockCode {
	theta := float64(s.coverSize())
	if s.pair != nil {
		theta = min(theta, s.pair.Upper)
	}
	sets, sizes := [][]int{{0}, s.witness.Lower.Set}, []int{1, s.graph.N}
	best, product := blockCode{1, sets[1]}, s.graph
	for k := 2; k <= highest && ctx.Err() == nil && best.rate() < theta*(1-margin); k++ {
		s.opts.Report(fmt.Sprintf("searching power %d", k), 0, 0)
		product = bitgraph.StrongProduct(product, s.graph)
		split := 1
		for i := 2; i < k; i++ {
			if len(sets[i])*len(sets[k-i]) > len(sets[split])*len(sets[k-split]) {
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
			Steps: min(20*product.N*product.N, 1_000_000), Seed: s.opts.Seed,
			Goal: int(math.Pow(theta*(1+margin), float64(k))),
		}
		sets = append(sets, graphsearch.ImproveStable(ctx, product, start, effort))
		sizes = append(sizes, product.N)
		if code := (blockCode{k, sets[k]}); code.rate() > best.rate()*(1+1e-12) {
			best = code
		}
	}
	return best
}

func (c blockCode) witness(n, digits int) certificates.ShannonWitness {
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
	w.Root = new(big.Rat).SetFrac(floorRoot(scaled.Mul(scaled, big.NewInt(int64(len(c.set)))), c.power), unit)
	return w
}

// floorRoot returns the k-th root of x, rounded down, by Newton's method from above.
func floorRoot(x *big.Int, k int) *big.Int {
	if x.Sign() == 0 {
		return x
	}
	root, less := new(big.Int).Lsh(big.NewInt(1), uint(x.BitLen()/k+1)), big.NewInt(int64(k-1))
	for {
		next := new(big.Int).Exp(root, less, nil)
		next.Quo(x, next)
		next.Add(next, new(big.Int).Mul(root, less))
		next.Quo(next, big.NewInt(int64(k)))
		if next.Cmp(root) >= 0 {
			return root
		}
		root = next
	}
}
