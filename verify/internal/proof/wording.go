package proof

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// SayRange words the bounds as the end of a sentence about one number, such as "lies in [1, 2]".
func SayRange(r certificates.Range) string {
	switch {
	case r.Lower == nil && r.Upper == nil:
		return "is not bounded by this certificate"
	case r.Lower == nil:
		return "is at most " + exact.Format(r.Upper)
	case r.Upper == nil:
		return "is at least " + exact.Format(r.Lower)
	case r.Lower.Cmp(r.Upper) == 0:
		return "is exactly " + exact.Format(r.Lower)
	}
	return fmt.Sprintf("lies in [%s, %s]", exact.Format(r.Lower), exact.Format(r.Upper))
}

// SaySymmetrized follows the mention of a matrix that is marked as Symmetrized.
const SaySymmetrized = ", symmetrised to (A + Aᵀ)/2"

// SayCount words a count, such as "1 vertex" or "5 vertices".
func SayCount(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// SaySubject words any claim about the one number that subject names.
func SaySubject(subject string) func(certificates.Claim) string {
	return func(claim certificates.Claim) string { return subject + " " + SayRange(claim.Range()) + "." }
}

// SayGraphSize words the size of a graph, such as "5 vertices and 1 edge" or "5 vertices and 2 weighted edges".
func SayGraphSize(g *certificates.Graph) string {
	return SayCount(g.Vertices, "vertex", "vertices") + " and " + SayWeighted(len(g.Edges), "edge", g.Weights)
}

// SayWeighted words a count of edges or clauses, which are "weighted" unless each weighs 1.
func SayWeighted(n int, noun string, weights []*big.Rat) string {
	one := big.NewRat(1, 1)
	if slices.ContainsFunc(weights, func(w *big.Rat) bool { return w.Cmp(one) != 0 }) {
		noun = "weighted " + noun
	}
	return SayCount(n, noun, noun+"s")
}
