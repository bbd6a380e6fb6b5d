package trig

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/psd"
)

// CheckClaim decides one of Hirschfeld's statements. The points that a
// statement is about are built here, not read from the certificate.
// The theorems are at checkStarshaped, checkLocalMaximum, checkStrictMaximum, checkTwoFace and checkEdgeCone.
func CheckClaim(ctx context.Context, t *certificates.TrigClaim, env proof.Env) (proof.Finding, error) {
	w := t.Witness
	switch t.Problem.Claim {
	case "starshaped":
		if err := checkStarshaped(w.Induction); err != nil {
			return proof.Finding{}, err
		}
		return proof.Verdict(certificates.Proved, "For every n, the trigonometric approximation TA is starshaped about I (Satz 4.12), "+
			"assuming the rules of differentiation, the uniqueness of Taylor coefficients, induction and Schur's product theorem."), nil
	case "conjecture-4.19":
		return checkLocalMaxima(ctx, w.Maxima, env)
	case "conjecture-4.19-strict":
		return checkStrictCounterexample(ctx, w.Strict)
	}
	if w.Outside == nil {
		return proof.Finding{}, proof.Reject("the witness has no vector")
	}
	if t.Problem.Claim == "two-faces" {
		return checkTwoFace(ctx, *w.Outside, env)
	}
	return checkEdgeCone(ctx, *w.Outside, env)
}

// mixture returns Σ weights[k]·x_k·x_k' off the diagonal, and 1 on it.
func mixture(weights []*big.Rat, signs [][]int64) [][]*big.Rat {
	x := make([][]*big.Rat, len(signs[0]))
	for i := range x {
		for j := range x {
			sum := new(big.Rat)
			for k, s := range signs {
				sum.Add(sum, new(big.Rat).Mul(weights[k], big.NewRat(s[i]*s[j], 1)))
			}
			x[i] = append(x[i], sum)
		}
		x[i][i].SetInt64(1)
	}
	return x
}

func sayEnclosure(x exact.Interval) string {
	return proof.SayRange(certificates.Range{Lower: exact.RoundDown(x.Lower(), 9), Upper: exact.RoundUp(x.Upper(), 9)})
}

// checkTwoFace refutes that the 2-faces of the cut polytope lie in TA.
//
// Theorem: u'Xu ≥ 0 on the cut polytope, so the vertices xx' with u·x = 0 span a
// face. If there are three it is a triangle, as no three vertices of a cube lie
// on a line.
func checkTwoFace(ctx context.Context, w certificates.TrigWitness, env proof.Env) (proof.Finding, error) {
	var face [][]int64
	for bits := range int64(8) {
		x := []int64{1, 1 - 2*(bits&1), 1 - (bits & 2), 1 - (bits&4)/2}
		if x[0]-x[1]-x[2]+x[3] == 0 {
			face = append(face, x)
		}
	}
	if len(face) != 3 {
		return proof.Finding{}, proof.Reject("the face has %d vertices", len(face))
	}
	form, err := negativeForm(ctx, mixture(slices.Repeat([]*big.Rat{big.NewRat(1, 3)}, 3), face), w, env)
	if err != nil {
		return proof.Finding{}, err
	}
	return proof.Verdict(certificates.Refuted, "Not every 2-face of the cut polytope lies in TA (against Satz 4.5b): at the centre X of the face "+
		"with the sign vectors %v, %v and %v, the form v'·sin[πX/2]·v of the witness %s.", face[0], face[1], face[2], sayEnclosure(form)), nil
}

// checkEdgeCone proves that the point of Hirschfeld's §4.4.2 lies outside TA.
//
// Theorem: sin[πX/2] is PSD for every X in TA, so one v with v'·sin[πX/2]·v < 0 puts X outside.
func checkEdgeCone(ctx context.Context, w certificates.TrigWitness, env proof.Env) (proof.Finding, error) {
	edge, tilt := big.NewRat(9, 20), big.NewRat(1, 200) // (1 − ε)/2 and ρ/2
	x := mixture([]*big.Rat{edge, edge, new(big.Rat).Neg(tilt), tilt}, [][]int64{
		{1, -1, 1, -1, 1, -1, 1, -1}, {1, 1, -1, -1, 1, 1, -1, -1}, {1, 1, 1, 1, -1, -1, -1, -1}, {1, 1, 1, 1, 1, 1, 1, 1}})
	form, err := negativeForm(ctx, x, w, env)
	if err != nil {
		return proof.Finding{}, err
	}
	return proof.Verdict(certificates.Proved, "The point X = (1 − ε)(x₁x₁' + x₂x₂')/2 + εI + ρ(x₄x₄' − x₃x₃')/2 of §4.4.2, with n = 8, ε = 1/10 and ρ = ε², "+
		"lies outside TA: the form v'·sin[πX/2]·v of the witness %s.", sayEnclosure(form)), nil
}

func checkLocalMaxima(ctx context.Context, maxima []certificates.LocalMaximum, env proof.Env) (proof.Finding, error) {
	if len(maxima) == 0 {
		return proof.Finding{}, proof.Reject("the witness has no local maximum")
	}
	var examples []string
	for _, m := range maxima {
		local, cut, err := checkLocalMaximum(ctx, m, env)
		if err != nil {
			return proof.Finding{}, err
		}
		examples = append(examples, fmt.Sprintf("a weighted graph on %d vertices has a local maximum of %s and a cut of %s", len(m.Angles), exact.Format(local), exact.Format(cut)))
	}
	return proof.Verdict(certificates.Refuted, "Not every local optimum over TA is global (against Conjecture 4.19): %s; these maxima are not strict.", strings.Join(examples, ", and ")), nil
}

// checkLocalMaximum returns F = Σ w_ij·θ_ij/π at a planar placement that is a local
// maximum of F over TA, and the weight of a cut that is greater.
//
// Theorem: every nearby point of TA has nearby unit vectors, which a rotation
// moves so that the first two, not parallel, stay in the plane. Give vector i the
// direction φ_i in the plane and the part z_i outside it. If no edge joins parallel
// vectors, F is linear in φ at z = 0, and constant if the signed weights at each
// vertex add up to 0. Then F changes by −z'S(φ)z/(2π) + O(|z|⁴), with the stress
// S_ij = w_ij/sin θ_ij and S_ii = −Σ_j S_ij·cos θ_ij. If S without its first two rows
// and columns is positive definite, it is so for nearby φ too, and F cannot grow.
func checkLocalMaximum(ctx context.Context, m certificates.LocalMaximum, env proof.Env) (local, cut *big.Rat, err error) {
	const prec = 128         // the margin below takes half, and leaves a word for the sines
	const mostVertices = 200 // keeps the dense stress matrix small
	n := len(m.Angles)
	inRange := func(phi *big.Rat) bool { return phi != nil && phi.Sign() >= 0 && phi.Cmp(big.NewRat(2, 1)) < 0 }
	if n < 3 || n > mostVertices || m.Weights.Rows != n || len(m.Side) != n || m.Weights.ValidateSymmetric() != nil ||
		slices.ContainsFunc(m.Angles, func(phi *big.Rat) bool { return !inRange(phi) }) {
		return nil, nil, proof.Reject("a local maximum needs 3 to %d vertices, each with symmetric weights, an angle in [0, 2) and a side", mostVertices)
	}
	if angleBetween(m.Angles[0], m.Angles[1]).IsInt() {
		return nil, nil, proof.Reject("the first two vectors are parallel")
	}
	local, cut = new(big.Rat), new(big.Rat)
	pi, slope, stress := exact.Pi(prec), make([]big.Rat, n), make([][]exact.Interval, n)
	for i := range stress {
		stress[i] = make([]exact.Interval, n)
		stress[i][i] = exact.Int64Interval(-1, prec).Scale(-prec / 2) // a margin, so that PSD means definite
	}
	for _, e := range m.Weights.Entries {
		i, j := e.Row, e.Col
		if i == j {
			continue
		}
		turn := exact.RatInterval(new(big.Rat).Sub(m.Angles[i], m.Angles[j]), prec).Mul(pi)
		entry, apart := exact.RatInterval(e.Value, prec).Quo(turn.Sin().Abs())
		if !apart {
			return nil, nil, proof.Reject("the vectors %d and %d of an edge are parallel, or too nearly so", i+1, j+1)
		}
		stress[i][j], stress[i][i] = entry, stress[i][i].Sub(entry.Mul(turn.Cos()))
		if turn.Sin().Positive() {
			slope[i].Add(&slope[i], e.Value)
		} else {
			slope[i].Sub(&slope[i], e.Value)
		}
		if i < j {
			local.Add(local, new(big.Rat).Mul(e.Value, angleBetween(m.Angles[i], m.Angles[j])))
		}
		if m.Side[i] && !m.Side[j] {
			cut.Add(cut, e.Value)
		}
	}
	for i := range stress {
		if slope[i].Sign() != 0 {
			return nil, nil, proof.Reject("turning vector %d in the plane changes the objective", i+1)
		}
		stress[i] = stress[i][2:]
	}
	if cut.Cmp(local) <= 0 {
		return nil, nil, proof.Reject("the cut weighs no more than the local maximum")
	}
	if err := psd.Intervals(ctx, stress[2:], env); err != nil {
		return nil, nil, fmt.Errorf("the stress of the local maximum: %w", err)
	}
	return local, cut, nil
}
