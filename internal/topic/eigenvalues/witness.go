package eigenvalues

import (
	"context"
	"math"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/num/bignum"
)

// floatBits is the precision of a witness that is not refined.
const floatBits = 52

// A solver makes witnesses for one problem.
type solver struct {
	problem    *certificates.EigenvalueProblem
	complement bool
	count      int  // how many eigenvalues the witness sums
	negate     bool // they are the largest of the negated matrix
	// scale times the matrix has entries below 1, and dyadic ones if it can.
	scale    *big.Rat
	spectrum *spectrum
}

// newSolver decomposes the matrix of a valid problem in float64.
func newSolver(ctx context.Context, p *certificates.EigenvalueProblem, threads int) (*solver, error) {
	s := &solver{problem: p, count: p.Count, negate: p.Smallest, scale: scaleOf(&p.Matrix)}
	if n := p.Matrix.Rows; 2*p.Count > n {
		s.complement, s.count, s.negate = true, n-p.Count, !p.Smallest
	}
	if s.count == 0 {
		return s, nil
	}
	var err error
	s.spectrum, err = decompose(ctx, s.integers(floatBits+10), threads)
	return s, err
}

func scaleOf(m *certificates.Matrix) *big.Rat {
	const longestDenominator = 256 // bits; past this, rounding the entries is cheaper than keeping them exact
	common, largest := big.NewInt(1), math.MinInt
	var scratch big.Int
	for _, e := range m.Entries {
		largest = max(largest, bignum.Log2(e.Value)+1)
		if d := e.Value.Denom(); common.BitLen() <= longestDenominator && scratch.Rem(common, d).Sign() != 0 {
			common.Mul(common, scratch.Quo(d, scratch.GCD(nil, nil, common, d)))
		}
	}
	if len(m.Entries) == 0 {
		largest = 0
	}
	if common.BitLen() > longestDenominator {
		common.SetInt64(1)
	}
	scale := exact.Pow2(-largest - common.BitLen())
	return scale.Mul(scale, new(big.Rat).SetInt(common))
}

// unit returns the value of the last place when the matrix is held in so many bits.
func (s *solver) unit(bits int) *big.Rat { return new(big.Rat).Quo(exact.Pow2(-bits), s.scale) }

// integers returns the matrix whose largest eigenvalues are sought, in units of s.unit(bits).
func (s *solver) integers(bits int) matrix {
	m, unit := &s.problem.Matrix, s.unit(bits)
	a := zeros(m.Rows, m.Rows)
	var denominator big.Int
	for _, e := range m.Entries {
		if e.Col > e.Row {
			continue
		}
		x := new(big.Int).Mul(e.Value.Num(), unit.Denom())
		if s.negate {
			x.Neg(x)
		}
		x.Div(x, denominator.Mul(e.Value.Denom(), unit.Num()))
		a[e.Row][e.Col], a[e.Col][e.Row] = x, x
	}
	return a
}

// bitsFor returns a precision at which refined should enclose the sum within width.
func (s *solver) bitsFor(width *big.Rat) int {
	scaled := new(big.Rat).Mul(width, s.scale)
	guard := 16 + 4*math.Log2(float64(s.problem.Matrix.Rows))
	return max(scaled.Denom().BitLen()-scaled.Num().BitLen()+int(guard), floatBits+10)
}

// witnessBytes estimates the memory that a witness of that precision takes to find.
func witnessBytes(size, count, bits int) float64 {
	n, k := float64(size), float64(min(count, size-count))
	return n*n*32 + n*(n+6*k)*(80+float64(bits)/4)
}

// rough returns the witness of the float64 eigenvectors.
func (s *solver) rough() certificates.FanWitness {
	const bits = floatBits + 10
	if s.count == 0 {
		return s.witness(eigenpairs{}, 0, 0, new(big.Int), new(big.Int))
	}
	// The margin covers the backward error of the decomposition and what the checker's factorisation needs.
	margin := s.spectrum.norm() * (64 + float64(s.problem.Matrix.Rows)) * 0x1p-52
	pairs := s.spectrum.rounded(s.count, floatBits, 0)
	return s.witness(pairs, bits, floatBits, fromFloat(margin, s.spectrum.exponent), new(big.Int))
}

// refined returns a witness of so many bits, or the error of ctx.
func (s *solver) refined(ctx context.Context, bits int, progress func(done int)) (certificates.FanWitness, error) {
	const largeCluster = 32 // further vectors, from which it pays to try without them
	a, shift := s.integers(bits), bits-floatBits-10
	count := s.spectrum.clusterEnd(s.count - 1)
	if count > s.count+largeCluster {
		// If the cluster is one repeated eigenvalue, any of its vectors will do.
		pairs, residualBits, err := s.spectrum.refine(ctx, a, shift, s.count, bits, progress)
		if err != nil {
			return certificates.FanWitness{}, err
		}
		if floor := noiseBits(len(a)); residualBits <= floor {
			return s.witness(pairs, bits, bits, new(big.Int).Lsh(big.NewInt(int64(len(a))), uint(floor)), new(big.Int)), nil
		}
	}
	pairs, _, err := s.spectrum.refine(ctx, a, shift, count, bits, progress)
	if err != nil {
		return certificates.FanWitness{}, err
	}
	gap := s.spectrum.norm()
	if values := s.spectrum.values; count < len(values) {
		gap = (values[s.count-1] - values[count]) / 2
	}
	return s.witness(pairs, bits, bits, new(big.Int), fromFloat(gap, s.spectrum.exponent+shift)), nil
}

// witness puts the shift a margin above the last eigenvalue of the sum, and raises the others as much.
func (s *solver) witness(pairs eigenpairs, matrixBits, vectorBits int, margin, gap *big.Int) certificates.FanWitness {
	w := certificates.FanWitness{
		Complement: s.complement, Unit: s.unit(matrixBits), Vectors: pairs.vectors,
		Denominator: new(big.Int).Lsh(big.NewInt(1), uint(vectorBits)), Shift: new(big.Int), Gap: gap,
	}
	for _, value := range pairs.values {
		w.Weights = append(w.Weights, new(big.Int).Sub(value, pairs.values[s.count-1]))
	}
	if s.count > 0 {
		w.Shift.Add(pairs.values[s.count-1], margin)
	}
	return w
}
