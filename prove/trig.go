package prove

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
	"github.com/conecert/conecert/verify"
)

// Trig decides whether the point of the problem lies in the trigonometric
// approximation TA of the cut polytope. It doubles the precision until the answer
// is proved or refuted. On a boundary that it cannot decide, it stops at a
// precision well beyond the size of the entries, and proves nothing.
func Trig(ctx context.Context, problem *certificates.TrigProblem, opts Options) (Result, error) {
	body := &certificates.Trig{Problem: *problem}
	if err := body.Validate(); err != nil {
		return Result{}, err
	}
	const firstBits = 64
	start, limit := time.Now(), trigPrecisionLimit(problem)
	for bits := firstBits; ; bits *= 2 {
		opts.report(fmt.Sprintf("sines at %d bits", bits), 0, 0)
		body.Witness = certificates.TrigWitness{Bits: bits}
		result, err := trigChecked(ctx, body, opts)
		if outside := new(verify.NotPSDError); errors.As(err, &outside) {
			result, err = trigRefute(ctx, body, outside.Vector, opts)
		}
		switch {
		case err == nil:
		case !errors.Is(err, verify.ErrUndecided), errors.Is(err, verify.ErrMemory) && bits == firstBits:
			return Result{}, err
		case errors.Is(err, verify.ErrMemory):
			result.Reason = fmt.Sprintf("%d bits do not decide it, and more would pass the memory limit (--max-memory)", bits/2)
		case bits < limit:
			continue
		default:
			result.Reason = fmt.Sprintf("at %d bits the sine matrix cannot be told from a singular one: the point is on the boundary of TA "+
				"or extremely near it; try trig star with --lambda just below and just above 1", bits)
		}
		result.ProveTime = time.Since(start)
		return result, nil
	}
}

// trigPrecisionLimit leaves room for a distance from the boundary that is a high
// power of the last place of an entry.
func trigPrecisionLimit(p *certificates.TrigProblem) int {
	size := 0
	for _, e := range p.Matrix.Entries {
		size = max(size, e.Value.Denom().BitLen())
	}
	if p.Lambda != nil {
		size += p.Lambda.Denom().BitLen()
	}
	return min(1024+8*size, certificates.MaxTrigBits)
}

// trigRefute certifies a refutation: by a vector of small whole numbers if one will
// do, and otherwise by the shortest rounding of the checker's vector.
func trigRefute(ctx context.Context, body *certificates.Trig, vector []*big.Rat, opts Options) (Result, error) {
	body.Witness.Bits = min(2*body.Witness.Bits, certificates.MaxTrigBits)
	if short := trigShortVector(body.Problem.Point(), opts.withDefaults(0).Threads); short != nil {
		body.Witness.Vector = short
		if result, err := trigChecked(ctx, body, opts); err == nil {
			return result, nil
		}
	}
	for digits := 16; ; digits *= 2 {
		body.Witness.Vector = trigRoundVector(vector, exact.Pow10(digits))
		enough := digits > body.Witness.Bits/4
		if enough {
			body.Witness.Vector = vector
		}
		result, err := trigChecked(ctx, body, opts)
		if enough && errors.Is(err, verify.ErrRejected) {
			return Result{}, verify.ErrUndecided
		}
		if !errors.Is(err, verify.ErrRejected) {
			return result, err
		}
	}
}

// trigShortVector returns the coarsest rounding of the sine matrix's least
// eigenvector whose form looks negative in float64, or nil.
func trigShortVector(x [][]*big.Rat, threads int) []*big.Rat {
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
		short, form, size := trigRoundVector(least, big.NewRat(scale, 1)), 0.0, 0.0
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

// trigRoundVector scales v so that its largest entry is ±scale, rounds to whole
// numbers, and divides by their common factor, so that the first nonzero one is positive.
func trigRoundVector(v []*big.Rat, scale *big.Rat) []*big.Rat {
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
