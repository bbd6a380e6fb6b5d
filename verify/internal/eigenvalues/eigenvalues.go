// Package eigenvalues checks bounds on a sum of eigenvalues.
package eigenvalues

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// Check encloses a sum of extreme eigenvalues.
//
// Theorem (Fan): the sum of the k largest eigenvalues of A is at least ⟨A,X⟩ if
// 0 ⪯ X ⪯ I and tr X = k, and at most kz + tr Z if Z ⪰ 0 and zI + Z − A ⪰ 0.
// The smallest are the largest of −A, and all of them add up to the trace.
// Changing each entry by at most u moves each eigenvalue by at most nu (Weyl).
func Check(ctx context.Context, c *certificates.EigenvalueSum, env proof.Env) (proof.Finding, error) {
	p, w := &c.Problem, &c.Witness
	k, negate := p.Count, p.Smallest
	if w.Complement {
		k, negate = p.Matrix.Rows-k, !negate
	}
	lower, upper := new(big.Rat), new(big.Rat)
	if k > 0 {
		var err error
		lower, upper, err = enclose(ctx, &p.Matrix, negate, k, w, env)
		if err != nil {
			return proof.Finding{}, err
		}
	}
	if p.Smallest { // with Complement, the sum is subtracted and the matrix is negated once more
		lower, upper = upper.Neg(upper), lower.Neg(lower)
	}
	for _, e := range p.Matrix.Entries {
		if w.Complement && e.Row == e.Col {
			lower.Add(lower, e.Value)
			upper.Add(upper, e.Value)
		}
	}
	end := "largest"
	if p.Smallest {
		end = "smallest"
	}
	subject := "The " + end + " eigenvalue"
	if p.Count > 1 {
		subject = fmt.Sprintf("The sum of the %d %s eigenvalues", p.Count, end)
	}
	if n := p.Matrix.Rows; p.Matrix.Symmetrized {
		subject += fmt.Sprintf(" of this %d×%d matrix%s,", n, n, proof.SaySymmetrized)
	} else {
		subject += fmt.Sprintf(" of this symmetric %d×%d matrix", n, n)
	}
	return proof.Enclosure(subject, certificates.Bounds(lower, upper)), nil
}

// A checker holds the integer matrix A and the products of the witness's vectors V.
type checker struct {
	*certificates.FanWitness
	a       [][]*big.Int
	gram    [][]*big.Int // VᵢᵀVⱼ
	images  [][]*big.Int // AVᵢ
	columns [][]*big.Int // coordinate j of each vector
	env     proof.Env
}

// enclose encloses the sum of the k largest eigenvalues of m, or of −m.
func enclose(ctx context.Context, m *certificates.Matrix, negate bool, k int, w *certificates.FanWitness, env proof.Env) (lower, upper *big.Rat, err error) {
	if err := validate(m, k, w, env); err != nil {
		return nil, nil, err
	}
	f := checker{FanWitness: w, env: env, columns: transpose(w.Vectors)}
	var rounded bool
	f.a, rounded = integerMatrix(m, negate, w.Unit)
	f.gram, err = dotProducts(ctx, w.Vectors, w.Vectors, false, env)
	if err != nil {
		return nil, nil, err
	}
	f.images, err = dotProducts(ctx, w.Vectors, f.a, false, env)
	if err != nil {
		return nil, nil, err
	}
	lower, err = f.lower(k)
	if err != nil {
		return nil, nil, err
	}
	upper, err = f.upper(ctx, k)
	if err != nil {
		return nil, nil, err
	}
	if rounded {
		slack := big.NewRat(int64(k)*int64(m.Rows), 1)
		lower.Sub(lower, slack)
		upper.Add(upper, slack)
	}
	return lower.Mul(lower, w.Unit), upper.Mul(upper, w.Unit), nil
}

func validate(m *certificates.Matrix, k int, w *certificates.FanWitness, env proof.Env) error {
	switch {
	case w.Unit == nil || w.Denominator == nil || w.Shift == nil || w.Gap == nil:
		return proof.Reject("the witness lacks a number")
	case w.Unit.Sign() <= 0 || w.Denominator.Sign() <= 0 || w.Gap.Sign() < 0:
		return proof.Reject("the unit and the denominator must be positive, and the gap not negative")
	case len(w.Vectors) < k || len(w.Vectors) > m.Rows || len(w.Weights) != len(w.Vectors):
		return proof.Reject("the witness needs from %d to %d vectors, and a weight for each", k, m.Rows)
	}
	longest, entry := w.Denominator.BitLen(), 0
	for _, v := range w.Vectors {
		if len(v) != m.Rows {
			return proof.Reject("a vector has %d coordinates, not %d", len(v), m.Rows)
		}
		longest = max(longest, proof.LongestBits(v))
	}
	for _, e := range m.Entries {
		entry = max(entry, e.Value.Num().BitLen()-e.Value.Denom().BitLen())
	}
	bits := 3*longest + max(entry+w.Unit.Denom().BitLen(), proof.LongestBits(w.Weights), w.Shift.BitLen(), w.Gap.BitLen())
	return env.Afford(2 * float64(m.Rows) * float64(m.Rows+3*len(w.Vectors)) * (64 + float64(bits)/8))
}

// integerMatrix returns ⌊±m/unit⌋, and whether that changed an entry.
func integerMatrix(m *certificates.Matrix, negate bool, unit *big.Rat) (a [][]*big.Int, rounded bool) {
	a = make([][]*big.Int, m.Rows)
	for i := range a {
		a[i] = slices.Repeat([]*big.Int{new(big.Int)}, m.Rows)
	}
	var numerator, denominator, rest big.Int
	for _, e := range m.Entries {
		if e.Col > e.Row {
			continue
		}
		numerator.Mul(e.Value.Num(), unit.Denom())
		if negate {
			numerator.Neg(&numerator)
		}
		floor, _ := new(big.Int).DivMod(&numerator, denominator.Mul(e.Value.Denom(), unit.Num()), &rest)
		a[e.Row][e.Col], a[e.Col][e.Row] = floor, floor
		rounded = rounded || rest.Sign() != 0
	}
	return a, rounded
}

func transpose(rows [][]*big.Int) [][]*big.Int {
	columns := make([][]*big.Int, len(rows[0]))
	for _, row := range rows {
		for j, x := range row {
			columns[j] = append(columns[j], x)
		}
	}
	return columns
}

// dotProducts returns leftᵢ·rightⱼ for all i and j or, with triangle, for j ≤ i.
func dotProducts(ctx context.Context, left, right [][]*big.Int, triangle bool, env proof.Env) ([][]*big.Int, error) {
	rows := exact.NewRows(slices.Concat(left, right))
	products := make([][]*big.Int, len(left))
	err := env.Each(ctx, len(left), func(i int) error {
		for j := 0; j < len(right) && (j <= i || !triangle) && ctx.Err() == nil; j++ {
			products[i] = append(products[i], rows.Dot(new(big.Int), i, len(left)+j))
		}
		return nil
	})
	return products, err
}

// rowSumNorm returns the greatest sum of absolute values in a row, which no eigenvalue exceeds in size.
func rowSumNorm(rows [][]*big.Int, columns int) *big.Int {
	greatest := new(big.Int)
	var size big.Int
	for _, row := range rows {
		sum := new(big.Int)
		for _, x := range row[:columns] {
			sum.Add(sum, size.Abs(x))
		}
		greatest = proof.IntMax(greatest, sum)
	}
	return greatest
}

// lower uses the first k vectors. With s ≥ ‖VᵀV‖, X = VVᵀ/s lies between 0 and I and has
// trace at most k. Adding a multiple of I − X fills the trace up, and costs at most ‖A‖ a unit.
func (f *checker) lower(k int) (*big.Rat, error) {
	s := rowSumNorm(f.gram[:k], k)
	if s.Sign() == 0 {
		return nil, proof.Reject("the vectors are zero")
	}
	value, missing := new(big.Int), new(big.Int)
	for i, v := range f.Vectors[:k] {
		value.Add(value, proof.IntDot(v, f.images[i]))
		missing.Add(missing, s).Sub(missing, f.gram[i][i])
	}
	value.Sub(value, missing.Mul(missing, rowSumNorm(f.a, len(f.a))))
	return new(big.Rat).SetFrac(value, s), nil
}

// upper takes for Z the terms with dᵢ > 0 of Σ dᵢvᵢvᵢᵀ, so it is enough to bound
// S = zI + Σ dᵢvᵢvᵢᵀ − A from below. It proves S + γ(2Σ vᵢvᵢᵀ − I) ⪰ 0, for the gap γ.
//
// For γ = 0 that is S ⪰ 0. For γ > 0, let Sx = −ex with e > 0 and ‖x‖ = 1. Then
// ‖Vᵀx‖² > 1/2 and e‖Vᵀx‖ = ‖(SV)ᵀx‖, so e ≤ 2‖SV‖, which is added to z. This way a
// factorisation in few digits serves for a bound in many.
func (f *checker) upper(ctx context.Context, k int) (*big.Rat, error) {
	q2 := new(big.Int).Mul(f.Denominator, f.Denominator)
	if err := f.checkSlack(ctx, q2); err != nil {
		return nil, err
	}
	z := new(big.Rat).SetInt(f.Shift)
	if f.Gap.Sign() > 0 {
		norm, err := f.residualNorm(ctx, q2)
		if err != nil {
			return nil, err
		}
		z.Add(z, norm.Add(norm, norm))
	}
	trace := new(big.Int)
	for i, d := range f.Weights {
		if d.Sign() > 0 {
			trace.Add(trace, new(big.Int).Mul(d, f.gram[i][i]))
		}
	}
	return z.Add(z.Mul(z, big.NewRat(int64(k), 1)), new(big.Rat).SetFrac(trace, q2)), nil
}

// weigh returns the rows with entry i multiplied by dᵢ + extra.
func weigh(rows [][]*big.Int, d []*big.Int, extra *big.Int) [][]*big.Int {
	weighted := make([][]*big.Int, len(rows))
	var weight big.Int
	for j, row := range rows {
		for i, x := range row {
			weighted[j] = append(weighted[j], new(big.Int).Mul(x, weight.Add(d[i], extra)))
		}
	}
	return weighted
}

// checkSlack proves q²((z − γ)I − A) + Σ (dᵢ + 2γ)VᵢVᵢᵀ ⪰ 0.
func (f *checker) checkSlack(ctx context.Context, q2 *big.Int) error {
	rows, err := dotProducts(ctx, weigh(f.columns, f.Weights, new(big.Int).Lsh(f.Gap, 1)), f.columns, true, f.env)
	if err != nil {
		return err
	}
	diagonal := new(big.Int).Sub(f.Shift, f.Gap)
	diagonal.Mul(diagonal, q2)
	slack := exact.Symmetric{Size: len(rows)}
	var product big.Int
	for i, row := range rows {
		row[i].Add(row[i], diagonal)
		for j, x := range row {
			x.Sub(x, product.Mul(q2, f.a[i][j]))
			if x.Sign() != 0 {
				slack.Entries = append(slack.Entries, exact.Entry{Row: i, Col: j, Value: x})
			}
		}
	}
	if err := psd.Check(ctx, slack, nil, f.env); err != nil {
		return fmt.Errorf("the slack matrix of Fan's upper bound: %w", err)
	}
	return nil
}

// residualNorm bounds the Frobenius norm of SV from above. Column j of q³SV is q²(zVⱼ − AVⱼ) + Σ dᵢ(VᵢᵀVⱼ)Vᵢ.
func (f *checker) residualNorm(ctx context.Context, q2 *big.Int) (*big.Rat, error) {
	residuals, err := dotProducts(ctx, weigh(f.gram, f.Weights, new(big.Int)), f.columns, false, f.env)
	if err != nil {
		return nil, err
	}
	squares := new(big.Int)
	var x big.Int
	for j, residual := range residuals {
		for i, r := range residual {
			x.Sub(x.Mul(f.Shift, f.Vectors[j][i]), f.images[j][i])
			x.Add(x.Mul(&x, q2), r)
			squares.Add(squares, r.Mul(&x, &x))
		}
	}
	if squares.Sign() > 0 {
		squares.Add(squares.Sqrt(squares), big.NewInt(1))
	}
	return new(big.Rat).SetFrac(squares, new(big.Int).Mul(q2, f.Denominator)), nil
}
