// Package optima searches small graphs for a strict local maximum of the cut objective
// over TA that a cut beats. Only what the checker accepts counts as found.
package optima

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/internal/topic/trig/cases"
	"github.com/conecert/conecert/verify"
)

// Claim names the statement that a find would refute.
const Claim = "conjecture-4.19-strict"

// A Tally counts where the ascents on a graph ended. All but Global are below the maximum cut.
type Tally struct {
	Global     int `json:"global"`     // at the value of the maximum cut
	Vertex     int `json:"vertex"`     // at a cut, which the checker did not accept as a strict maximum
	Flat       int `json:"flat"`       // at another point of rest, from which some direction does not curve down
	Candidate  int `json:"candidate"`  // at one that looks strict, and that the checker did not accept
	Unfinished int `json:"unfinished"` // nowhere, within the limit on steps
}

// Search climbs from so many random placements, in each dimension from 2 to the number of vertices in turn.
// The result has a certificate only if the checker accepted a counterexample.
func Search(ctx context.Context, g *certificates.Graph, starts int, opts topic.Options) (topic.Result, Tally, error) {
	if g.Vertices < 1 || g.Vertices > certificates.MaxStrictVertices {
		return topic.Result{}, Tally{}, fmt.Errorf("the graph has %d vertices, not from 1 to the limit of %d for this search", g.Vertices, certificates.MaxStrictVertices)
	}
	s := newSearch(g, opts)
	rng := rand.New(rand.NewPCG(opts.Seed, uint64(len(g.Edges))))
	for start := range starts {
		if ctx.Err() != nil {
			return s.checker.Timed(topic.Result{Reason: topic.Reason(ctx, nil)}), s.tally, nil
		}
		opts.Report("ascents", int64(start), int64(starts))
		p := randomPlacement(rng, s.weights, 2+start%max(1, g.Vertices-1), angleShare)
		if found, err := s.judge(ctx, p, p.climb()); err != nil || found.Certificate != nil {
			return s.checker.Timed(found), s.tally, err
		}
	}
	result := topic.Result{Complete: true, Reason: "no ascent ended at a strict local optimum that a cut beats; a search proves nothing"}
	if s.tally.Candidate > 0 {
		result.FallShort("an ascent ended below the maximum cut at a point that looks strict in floating point, and that the checker rejects")
	}
	return s.checker.Timed(result), s.tally, nil
}

type search struct {
	exact   certificates.Matrix
	weights [][]float64 // scaled so that the largest is 1 in size
	side    []bool      // a maximum cut
	maximum float64
	checker *topic.Checker
	tally   Tally
}

func newSearch(g *certificates.Graph, opts topic.Options) *search {
	s := &search{checker: topic.NewChecker(opts)}
	rows, largest := make([][]*big.Rat, g.Vertices), new(big.Rat)
	for i := range rows {
		rows[i], s.weights = bignum.ZeroRats(g.Vertices), append(s.weights, make([]float64, g.Vertices))
	}
	for k, e := range g.Edges {
		rows[e.U][e.V], rows[e.V][e.U] = g.Weight(k), g.Weight(k)
		if size := new(big.Rat).Abs(g.Weight(k)); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	s.exact = *certificates.NewMatrix(rows)
	for _, e := range s.exact.Entries {
		s.weights[e.Row][e.Col], _ = new(big.Rat).Quo(e.Value, largest).Float64()
	}
	s.findMaximumCut()
	return s
}

// findMaximumCut tries every cut.
func (s *search) findMaximumCut() {
	best := 0
	for cut := range 1 << (len(s.weights) - 1) {
		weight := s.objective(func(u, v int) float64 { return float64((cut>>u ^ cut>>v) & 1) })
		if weight > s.maximum {
			best, s.maximum = cut, weight
		}
	}
	for v := range s.weights {
		s.side = append(s.side, best>>v&1 == 1)
	}
}

// objective adds up the given share of each weight.
func (s *search) objective(share func(u, v int) float64) (sum float64) {
	for u, row := range s.weights {
		for v, weight := range row[:u] {
			sum += weight * share(u, v)
		}
	}
	return sum
}

// judge counts the end of an ascent, and shows it to the checker if it may be a counterexample.
func (s *search) judge(ctx context.Context, p *placement, atRest bool) (topic.Result, error) {
	const tie = 1e-9 // far above the rounding errors of the objective
	angle := func(u, v int) float64 { return math.Acos(p.cos(u, v)) / math.Pi }
	switch {
	case s.objective(angle) > s.maximum-tie:
		s.tally.Global++
	case !atRest:
		s.tally.Unfinished++
	case len(p.weights) == 1:
		return s.submit(ctx, angle, &s.tally.Vertex)
	case p.looksStrict():
		return s.submit(ctx, angle, &s.tally.Candidate)
	default:
		s.tally.Flat++
	}
	return topic.Result{}, nil
}

// submit has the point with these angles checked, and counts it if it is rejected.
func (s *search) submit(ctx context.Context, angle func(u, v int) float64, rejected *int) (topic.Result, error) {
	point := cases.UnitDiagonal(len(s.side), func(u, v int) *big.Rat { return new(big.Rat).SetFloat64(1 - 2*angle(u, v)) })
	body := &certificates.TrigClaim{Problem: certificates.TrigClaimProblem{Claim: Claim}}
	body.Witness.Strict = &certificates.StrictMaximum{Weights: s.exact, Point: *certificates.NewMatrix(point), Side: s.side}
	proved, err := s.checker.Witness(run.Finishing(ctx), body)
	if errors.Is(err, verify.ErrRejected) {
		*rejected++
		return topic.Result{}, nil
	}
	if err != nil {
		return topic.Result{}, err
	}
	return topic.NewResult(body, proved, proved.Claim()), nil
}

// RandomGraph returns one of the graphs that a seed gives: it has 4 to 8 vertices, and each pair has a whole weight from −9 to 9.
func RandomGraph(seed uint64, index int) *certificates.Graph {
	rng := rand.New(rand.NewPCG(seed, ^uint64(index))) // apart from the streams of Search
	g := &certificates.Graph{Vertices: 4 + rng.IntN(5)}
	for u := range g.Vertices {
		for v := u + 1; v < g.Vertices; v++ {
			if weight := rng.Int64N(19) - 9; weight != 0 {
				g.Edges, g.Weights = append(g.Edges, certificates.Edge{U: u, V: v}), append(g.Weights, big.NewRat(weight, 1))
			}
		}
	}
	return g
}
