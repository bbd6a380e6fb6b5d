// Package trig finds the witnesses for Hirschfeld's trigonometric approximation TA of the cut
// polytope: for membership, for his statements about it, and for his conjecture.
package trig

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/dense"
	"github.com/conecert/conecert/internal/num/precision"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// Membership decides whether a point lies in TA, doubling the precision until it can.
func Membership(ctx context.Context, problem *certificates.TrigProblem, opts topic.Options) (topic.Result, error) {
	body := &certificates.Trig{Problem: *problem}
	if err := body.Validate(); err != nil {
		return topic.Result{}, err
	}
	const firstBits = 64
	start, limit := time.Now(), precisionLimit(problem)
	var result topic.Result
	for bits := range precision.Doubling(firstBits, precision.Unlimited) {
		var err error
		result, err = decide(ctx, body, bits, opts)
		switch {
		case err == nil:
		case !errors.Is(err, verify.ErrUndecided), errors.Is(err, verify.ErrMemory) && bits == firstBits:
			return topic.Result{}, err
		case errors.Is(err, verify.ErrMemory):
			result.Reason = fmt.Sprintf("%d bits do not decide it, and more would pass the memory limit (--max-memory)", bits/2)
		case bits < limit:
			continue
		default:
			result.Reason = fmt.Sprintf("at %d bits the sine matrix cannot be told from a singular one: the point is on the boundary of TA "+
				"or extremely near it; trig star tells how near", bits)
		}
		break
	}
	result.ProveTime = time.Since(start)
	return result, nil
}

// decide proves or refutes membership with sines of so many bits.
func decide(ctx context.Context, body *certificates.Trig, bits int, opts topic.Options) (topic.Result, error) {
	opts.Report(fmt.Sprintf("sines at %d bits", bits), 0, 0)
	body.Witness = certificates.TrigWitness{Bits: bits}
	result, err := certify(ctx, body, opts)
	var outside *verify.NotPSDError
	if errors.As(err, &outside) {
		return refute(ctx, body, outside.Vector, opts)
	}
	return result, err
}

// precisionLimit leaves room for a distance from the boundary that is a high
// power of the last place of an entry.
func precisionLimit(p *certificates.TrigProblem) int {
	size := 0
	for _, e := range p.Matrix.Entries {
		size = max(size, e.Value.Denom().BitLen())
	}
	if p.Lambda != nil {
		size += p.Lambda.Denom().BitLen()
	}
	return min(1024+8*size, certificates.MaxTrigBits)
}

// refute certifies a refutation: by a vector of small whole numbers if one will
// do, and otherwise by the shortest rounding of the checker's vector.
func refute(ctx context.Context, body *certificates.Trig, vector []*big.Rat, opts topic.Options) (topic.Result, error) {
	body.Witness.Bits = min(2*body.Witness.Bits, certificates.MaxTrigBits)
	if short := shortVector(body.Problem.Point(), opts.Threads); short != nil {
		body.Witness.Vector = short
		if result, err := certify(ctx, body, opts); err == nil {
			return result, nil
		}
	}
	const firstDigits = 16 // shortVector has tried what float64 can give
	for digits := range precision.Doubling(firstDigits, body.Witness.Bits/4) {
		body.Witness.Vector = roundVector(vector, exact.Pow10(digits))
		result, err := certify(ctx, body, opts)
		if !errors.Is(err, verify.ErrRejected) {
			return result, err
		}
	}
	body.Witness.Vector = vector
	result, err := certify(ctx, body, opts)
	if errors.Is(err, verify.ErrRejected) {
		return topic.Result{}, verify.ErrUndecided
	}
	return result, err
}

// shortVector returns the coarsest rounding of the sine matrix's least
// eigenvector whose form looks negative in float64, or nil.
func shortVector(x [][]*big.Rat, threads int) []*big.Rat {
	n := len(x)
	sines := dense.New(n, n)
	for i, row := range x {
		for j, entry := range row {
			value, _ := entry.Float64()
			sines.Data[i*n+j] = math.Sin(math.Pi / 2 * value)
		}
	}
	vectors := dense.New(n, n)
	copy(vectors.Data, sines.Data)
	if dense.SymEigen(threads, vectors, make([]float64, n), true) != nil {
		return nil
	}
	least := make([]*big.Rat, n)
	for i := range least {
		least[i] = new(big.Rat).SetFloat64(vectors.Data[i])
	}
	for _, scale := range []int64{1, 2, 3, 5, 10, 100, 1e3, 1e4, 1e6, 1e9} {
		short, form, size := roundVector(least, big.NewRat(scale, 1)), 0.0, 0.0
		for k, sine := range sines.Data {
			term := sine * float64(short[k/n].Num().Int64()*short[k%n].Num().Int64())
			form, size = form+term, size+math.Abs(term)
		}
		if form < -1e-14*size {
			return short
		}
	}
	return nil
}

// roundVector scales v so that its largest entry is ±scale, rounds to whole
// numbers, and divides by their common factor, so that the first nonzero one is positive.
func roundVector(v []*big.Rat, scale *big.Rat) []*big.Rat {
	largest := slices.MaxFunc(v, func(x, y *big.Rat) int { return new(big.Rat).Abs(x).Cmp(new(big.Rat).Abs(y)) })
	factor, whole, common := new(big.Rat).Quo(scale, largest), make([]*big.Int, len(v)), new(big.Int)
	for i, x := range v {
		scaled := new(big.Rat).Mul(x, factor)
		whole[i] = exact.Floor(scaled.Add(scaled, big.NewRat(1, 2)))
		common.GCD(nil, nil, common, whole[i])
	}
	if first := slices.IndexFunc(whole, func(x *big.Int) bool { return x.Sign() != 0 }); whole[first].Sign() < 0 {
		common.Neg(common)
	}
	reduced := make([]*big.Rat, len(v))
	for i, x := range whole {
		reduced[i] = new(big.Rat).SetFrac(x, common)
	}
	return reduced
}

// certify returns the yes-or-no result that the witness of body proves.
func certify(ctx context.Context, body certificates.Body, opts topic.Options) (topic.Result, error) {
	start := time.Now()
	proved, err := verify.Witness(ctx, body, opts.Checking())
	if err != nil && ctx.Err() != nil {
		return topic.Result{Reason: run.Stopped(ctx, "before the proof ended")}, nil
	}
	if err != nil {
		return topic.Result{}, err
	}
	result := topic.NewResult(body, proved, proved.Claim())
	result.ProveTime = time.Since(start)
	return result, nil
}
