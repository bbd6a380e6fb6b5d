package proof

import (
	"fmt"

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

// SayGraphSize words the size of a graph, such as "5 vertices and 1 edge".
func SayGraphSize(g *certificates.Graph) string {
	return SayCount(g.Vertices, "vertex", "vertices") + " and " + SayCount(len(g.Edges), "edge", "edges")
}
