package eigenvalues

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/conecert/conecert/internal/num/bignum"
	"github.com/conecert/conecert/internal/num/dense"
)

// clusterGap parts eigenvalues, relative to the norm, whose float64 vectors are still good to about 20 bits.
const clusterGap = 0x1p-30

// A spectrum is the float64 eigendecomposition of an integer matrix.
type spectrum struct {
	values   []float64 // descending, in units of 2^exponent
	exponent int
	vectors  dense.Matrix // by rows
	threads  int
}

// eigenpairs are fixed-point unit eigenvectors, and their eigenvalues in the units of the matrix.
type eigenpairs struct {
	vectors matrix
	values  []*big.Int
}

func decompose(ctx context.Context, a matrix, threads int) (*spectrum, error) {
	s := &spectrum{values: make([]float64, len(a)), threads: threads}
	s.vectors, s.exponent = a.floats()
	dense.Scale(-1, s.vectors.Data) // for descending order
	done := make(chan error, 1)
	go func() { done <- dense.SymEigen(threads, s.vectors, s.values, true) }()
	const quick = 500 // a smaller matrix is done before anyone misses it
	interrupted := ctx.Done()
	if len(a) <= quick {
		interrupted = nil
	}
	select {
	case <-interrupted:
		return nil, ctx.Err()
	case err := <-done:
		dense.Scale(-1, s.values)
		return s, err
	}
}

func (s *spectrum) norm() float64 { return max(s.values[0], -s.values[len(s.values)-1]) }

// clusterEnd returns the index after the last eigenvalue in the cluster of i.
func (s *spectrum) clusterEnd(i int) int {
	for i++; i < len(s.values) && s.values[i-1]-s.values[i] <= clusterGap*s.norm(); {
		i++
	}
	return i
}

// rounded returns the first pairs with vectors of so many bits, for the matrix times 2^shift.
func (s *spectrum) rounded(count, precision, shift int) eigenpairs {
	pairs := eigenpairs{vectors: zeros(count, len(s.values))}
	for i := range count {
		pairs.values = append(pairs.values, fromFloat(s.values[i], s.exponent+shift))
		for j, x := range s.vectors.Row(i) {
			pairs.vectors[i][j] = fromFloat(x, precision)
		}
	}
	return pairs
}

// noiseBits is the length, in units of an n×n matrix, of a residual that rounding alone explains.
func noiseBits(n int) int { return 4 + 3*bits.Len(uint(n))/2 }

// A cluster is a basis V, by rows, of a nearly invariant subspace: VA ≈ HV.
type cluster struct {
	first, end int // the eigenvalues that cannot be told apart; the basis may have fewer vectors
	v, h       matrix
}

// refine returns the first count eigenpairs of a, which is 2^shift times the decomposed matrix and has
// entries of at most precision bits. It also returns the length in bits of the residual that remains.
func (s *spectrum) refine(ctx context.Context, a matrix, shift, count, precision int, progress func(int)) (eigenpairs, int, error) {
	const firstStage = 256 // bits; then each stage doubles them, so that early steps work on short numbers
	stages := []int{precision}
	for stages[0] > firstStage {
		stages = slices.Insert(stages, 0, stages[0]/2)
	}
	clusters := s.clusters(count, stages[0], shift+stages[0]-precision)
	var residualBits int
	for k, stage := range stages {
		for i, c := range clusters {
			gained := stage - stages[max(k-1, 0)]
			clusters[i].v, clusters[i].h = c.v.shifted(gained), c.h.shifted(gained)
		}
		short, trailing := a.shifted(stage - precision).withoutTrailingZeros()
		for previous := math.MaxInt; ctx.Err() == nil; previous = residualBits {
			residuals := s.residuals(ctx, short, trailing, clusters)
			residualBits = residuals.bits() - stage
			if residualBits <= noiseBits(len(a))-3 || residualBits > previous-4 {
				break
			}
			progress(stage - residualBits)
			s.correct(clusters, residuals, shift+stage-precision, stage)
		}
	}
	var pairs eigenpairs
	short, trailing := a.withoutTrailingZeros()
	for _, c := range clusters {
		resolved, err := s.resolve(ctx, short, trailing, c.v, precision)
		if err != nil {
			return eigenpairs{}, 0, err
		}
		pairs.vectors, pairs.values = append(pairs.vectors, resolved.vectors...), append(pairs.values, resolved.values...)
	}
	return pairs, residualBits, ctx.Err()
}

func (s *spectrum) clusters(count, precision, shift int) (clusters []cluster) {
	start := s.rounded(count, precision, shift)
	for first := 0; first < count; first = s.clusterEnd(first) {
		c := cluster{first: first, end: s.clusterEnd(first)}
		c.v = start.vectors[first:min(c.end, count)]
		c.h = zeros(len(c.v), len(c.v))
		for i := range c.h {
			c.h[i][i] = start.values[first+i]
		}
		clusters = append(clusters, c)
	}
	return clusters
}

// residuals returns VA − HV for all clusters, where A = short·2^trailing.
func (s *spectrum) residuals(ctx context.Context, short matrix, trailing int, clusters []cluster) matrix {
	var all matrix
	for _, c := range clusters {
		all = append(all, c.v...)
	}
	residuals := products(ctx, all, short, s.threads).shifted(trailing)
	for _, c := range clusters {
		for i, row := range products(ctx, c.h, c.v.transposed(), s.threads) {
			for j, x := range row {
				residuals[c.first+i][j] = new(big.Int).Sub(residuals[c.first+i][j], x)
			}
		}
	}
	return residuals
}

// correct takes a Newton step. In the float64 eigenbasis, the part of a residual
// within its cluster belongs to H, and the rest is divided by gaps and leaves V.
func (s *spectrum) correct(clusters []cluster, residuals matrix, shift, precision int) {
	r, exponent := residuals.floats()
	f := dense.New(r.Rows, r.Cols)
	dense.Gemm(s.threads, false, true, 1, r, s.vectors, 0, f)
	for _, c := range clusters {
		for i, h := range c.h {
			row := f.Row(c.first + i)
			for j := range h {
				h[j] = new(big.Int).Add(h[j], fromFloat(row[c.first+j], exponent-precision))
			}
			for j := range row {
				if c.first <= j && j < c.end {
					row[j] = 0
				} else {
					row[j] /= s.values[c.first+i] - s.values[j]
				}
			}
		}
	}
	dense.Gemm(s.threads, false, false, 1, f, s.vectors, 0, r)
	for _, c := range clusters {
		for i, v := range c.v {
			for j, step := range r.Row(c.first + i) {
				v[j] = new(big.Int).Add(v[j], fromFloat(step, exponent-s.exponent-shift))
			}
		}
	}
}

// resolve turns a basis of an invariant subspace into eigenpairs. Less its mean, the
// matrix on that subspace is far smaller than before, so float64 tells its eigenvalues apart.
func (s *spectrum) resolve(ctx context.Context, short matrix, trailing int, v matrix, precision int) (eigenpairs, error) {
	v = s.orthonormalise(ctx, v, precision)
	h := products(ctx, products(ctx, v, short, s.threads).shifted(trailing-precision), v, s.threads).shifted(-precision)
	mean := new(big.Int)
	for i := range h {
		mean.Add(mean, h[i][i])
	}
	mean.Quo(mean, big.NewInt(int64(len(h))))
	for i := range h {
		h[i][i] = new(big.Int).Sub(h[i][i], mean)
		for j := range i {
			h[j][i] = h[i][j]
		}
	}
	if h.bits() <= noiseBits(len(short)) || ctx.Err() != nil {
		return eigenpairs{v, slices.Repeat([]*big.Int{mean}, len(v))}, ctx.Err()
	}
	inner, err := decompose(ctx, h, s.threads)
	if err != nil {
		return eigenpairs{}, err
	}
	pairs, _, err := inner.refine(ctx, h, 0, len(h), precision, func(int) {})
	if err != nil {
		return eigenpairs{}, err
	}
	for i, value := range pairs.values {
		pairs.values[i] = new(big.Int).Add(value, mean)
	}
	pairs.vectors = products(ctx, pairs.vectors, v.transposed(), s.threads).shifted(-precision)
	return pairs, nil
}

// orthonormalise repeats V ← (3I − VVᵀ)V/2, which doubles the correct bits.
func (s *spectrum) orthonormalise(ctx context.Context, v matrix, precision int) matrix {
	one := bignum.Shift(big.NewInt(1), precision)
	for previous := math.MaxInt; ctx.Err() == nil; {
		defect := products(ctx, v, v, s.threads).shifted(-precision)
		for i := range defect {
			defect[i][i] = new(big.Int).Sub(defect[i][i], one)
		}
		size := defect.bits()
		if size >= previous {
			break
		}
		steps := products(ctx, defect, v.transposed(), s.threads).shifted(-precision - 1)
		for i, row := range steps {
			for j, step := range row {
				row[j] = new(big.Int).Sub(v[i][j], step)
			}
		}
		v, previous = steps, size
		if 2*size+bits.Len(uint(len(v))) < precision {
			break
		}
	}
	return v
}
