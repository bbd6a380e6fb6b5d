package trig

import (
	"context"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// checkStrictCounterexample checks a counterexample to Conjecture 4.19 for strict optima: a strict
// local maximum over TA, and a cut that beats it. By the theorem at checkStrictMaximum, no
// witness passes both halves; the error says which one a candidate fails, and why.
func checkStrictCounterexample(ctx context.Context, m *certificates.StrictMaximum) (proof.Finding, error) {
	if err := checkStrictShape(m); err != nil {
		return proof.Finding{}, err
	}
	local, cut, err := checkBeaten(m)
	if err != nil {
		return proof.Finding{}, err
	}
	if err := checkStrictMaximum(ctx, m); err != nil {
		return proof.Finding{}, err
	}
	return proof.Verdict(certificates.Refuted, "Not every strict local optimum over TA is global (against Conjecture 4.19): "+
		"a graph on %d vertices has a strict local maximum of %s and a cut of %s.", len(m.Side), exact.Format(local), exact.Format(cut)), nil
}

func checkStrictShape(m *certificates.StrictMaximum) error {
	if m == nil {
		return proof.Reject("the witness has no strict maximum")
	}
	n := len(m.Side)
	if n < 1 || n > certificates.MaxStrictVertices || m.Weights.Rows != n || m.Point.Rows != n ||
		m.Weights.ValidateSymmetric() != nil || m.Point.ValidateSymmetric() != nil {
		return proof.Reject("a strict maximum needs 1 to %d vertices, with symmetric weights, a symmetric point and a side", certificates.MaxStrictVertices)
	}
	return nil
}

// checkBeaten returns F(X) = Σ w_ij·(1 − X_ij)/2, over i < j, and the weight of a cut that is greater.
func checkBeaten(m *certificates.StrictMaximum) (local, cut *big.Rat, err error) {
	x, local := m.Point.Dense(), new(big.Rat)
	for _, e := range m.Weights.Entries {
		if e.Row < e.Col {
			term := new(big.Rat).Sub(big.NewRat(1, 1), x[e.Row][e.Col])
			local.Add(local, term.Mul(term, e.Value))
		}
	}
	local.Mul(local, big.NewRat(1, 2))
	cut = cutWeight(&m.Weights, m.Side)
	if cut.Cmp(local) <= 0 {
		return nil, nil, proof.Reject("the cut weighs no more than the strict maximum")
	}
	return local, cut, nil
}

// checkStrictMaximum proves that the point X is a strict local maximum of F over TA.
//
// Theorem: it is one exactly if X = xx' for a sign vector x whose cut outweighs every other cut.
//
// That suffices, since TA lies in the convex hull of the vertices xx' and F is affine. Only this
// direction bears on what is accepted. The converse shows that no wider test is needed:
//   - If another cut weighs as much as x or more, F does not fall along the edge to it, which is in TA.
//   - Any other point of TA has X_ij = E[sign(v_i·u)·sign(v_j·u)] for unit vectors v_i, two of them not
//     parallel, and a random direction u. For a unit vector a, let M = I + εaa', and let X(a) be the point of
//     TA with the vectors Mv_i/|Mv_i|. Its entries are those expectations with Mu for u. If a is random too,
//     the law of Mu is invariant under rotations, so X is the mean of the X(a), which tend to X with ε.
//     At a local maximum, therefore, F(X(a)) = F(X) for small ε and all a. But X(a) ≠ X if a bisects those two vectors.
func checkStrictMaximum(ctx context.Context, m *certificates.StrictMaximum) error {
	x, n := m.Point.Dense(), m.Point.Rows
	side := make([]bool, n)
	for i := range side {
		side[i] = x[0][i].Sign() < 0
	}
	for i, row := range x {
		for j, entry := range row {
			want := big.NewRat(1, 1)
			if side[i] != side[j] {
				want.Neg(want)
			}
			if entry.Cmp(want) != 0 {
				return proof.Reject("the point is not a vertex of the cut polytope, and so not a strict local maximum")
			}
		}
	}
	weight, other := cutWeight(&m.Weights, side), make([]bool, n)
	for moved := 1; moved < 1<<(n-1); moved++ { // the last vertex stays, as x and −x are one cut
		if err := proof.Stopped(ctx); err != nil {
			return err
		}
		for i := range other {
			other[i] = side[i] != (moved>>i&1 == 1)
		}
		if cutWeight(&m.Weights, other).Cmp(weight) >= 0 {
			return proof.Reject("the vertex is not a strict local maximum: the objective does not fall along the edge to another cut")
		}
	}
	return nil
}

func cutWeight(weights *certificates.Matrix, side []bool) *big.Rat {
	sum := new(big.Rat)
	for _, e := range weights.Entries {
		if side[e.Row] && !side[e.Col] {
			sum.Add(sum, e.Value)
		}
	}
	return sum
}
