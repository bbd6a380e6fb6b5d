package eigenvalues_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/prooftest"
)

func TestWitnesses(t *testing.T) {
	integers := func(text string) (list []*big.Int) {
		for _, x := range prooftest.Numbers(text) {
			list = append(list, x.Num())
		}
		return list
	}
	// The matrix has the eigenvalues 50, 25 and −10, with the vectors (3, 4, 0), (4, −3, 0) and (0, 0, 5).
	body := func(count int, vectors, weights string, shift, gap int64, change func(*certificates.EigenvalueSum)) certificates.Body {
		e := &certificates.EigenvalueSum{
			Problem: certificates.EigenvalueProblem{Matrix: *certificates.NewMatrix(prooftest.Rows("34 12 0; 12 41 0; 0 0 -10")), Count: count},
			Witness: certificates.FanWitness{Unit: big.NewRat(1, 1), Denominator: big.NewInt(5), Weights: integers(weights), Shift: big.NewInt(shift), Gap: big.NewInt(gap)},
		}
		for v := range strings.SplitSeq(vectors, ";") {
			e.Witness.Vectors = append(e.Witness.Vectors, integers(v))
		}
		if change != nil {
			change(e)
		}
		return e
	}
	type sum = certificates.EigenvalueSum
	const top, two, last = "3 4 0", "3 4 0; 4 -3 0", "0 0 5"
	prooftest.RunCases(t, []prooftest.Case{
		{Name: "the largest", Want: "optimal 50 50", Body: body(1, top, "0", 50, 0, nil)},
		{Name: "two", Want: "optimal 75 75", Body: body(2, two, "25 0", 25, 0, nil)},
		{Name: "the smallest", Want: "optimal -10 -10", Body: body(1, last, "0", 10, 0, func(e *sum) { e.Problem.Smallest = true })},
		{Name: "two by the trace", Want: "optimal 75 75", Body: body(2, last, "0", 10, 0, func(e *sum) { e.Witness.Complement = true })},
		{Name: "the two smallest by the trace", Want: "enclosed 14 15", Body: body(2, top, "0", 51, 0, func(e *sum) { e.Witness.Complement, e.Problem.Smallest = true, true })},
		{Name: "a low shift", Want: "rejected", Body: body(1, top, "0", 49, 0, nil)},
		{Name: "a gap", Want: "optimal 50 50", Body: body(1, top, "0", 50, 10, nil)},
		{Name: "a low shift behind a gap", Want: "enclosed 50 51.016", Body: body(1, top, "0", 49, 10, nil)},
		{Name: "the second as the largest", Want: "rejected", Body: body(1, "4 -3 0", "0", 25, 10, nil)},
		{Name: "a negative weight, which Z leaves out", Want: "optimal 50 50", Body: body(1, two, "0 -25", 50, 10, nil)},
		{Name: "one vector twice", Want: "enclosed -3 100", Body: body(2, "3 4 0; 3 4 0", "0 0", 50, 0, nil)},
		{Name: "a coarse unit", Want: "enclosed -300 300", Body: body(1, last, "0", 0, 0, func(e *sum) {
			e.Witness.Unit, e.Problem.Matrix.Entries = big.NewRat(100, 1), e.Problem.Matrix.Entries[:4]
		})},
		{Name: "a negative unit", Want: "rejected", Body: body(1, last, "0", 10, 0, func(e *sum) { e.Witness.Unit = big.NewRat(-1, 1) })},
		{Name: "a negative gap", Want: "rejected", Body: body(1, last, "200", 0, -100, nil)},
		{Name: "no denominator", Want: "rejected", Body: body(1, top, "0", 0, 0, func(e *sum) { e.Witness.Denominator = new(big.Int) })},
		{Name: "no shift", Want: "rejected", Body: body(1, top, "0", 0, 0, func(e *sum) { e.Witness.Shift = nil })},
		{Name: "zero vectors", Want: "rejected", Body: body(1, "0 0 0", "0", 50, 0, nil)},
		{Name: "too few vectors", Want: "rejected", Body: body(2, top, "0", 50, 0, nil)},
		{Name: "too many vectors", Want: "rejected", Body: body(1, two+";"+two, "0 0 0 0", 50, 0, nil)},
		{Name: "too few weights", Want: "rejected", Body: body(1, two, "0", 50, 0, nil)},
		{Name: "a short vector", Want: "rejected", Body: body(1, "3 4", "0", 50, 0, nil)},
		{Name: "more than there are", Want: "rejected", Body: body(4, top, "0", 50, 0, nil)},
	})
}

// The unit divides the last entry, and hides the first.
func TestOneRoundedEntryWidensTheBounds(t *testing.T) {
	zero, one := new(big.Int), big.NewInt(1)
	prooftest.WantBounds(t, &certificates.EigenvalueSum{
		Problem: certificates.EigenvalueProblem{Matrix: *certificates.NewMatrix(prooftest.Rows("1/2 0; 0 -1")), Count: 1},
		Witness: certificates.FanWitness{Unit: big.NewRat(1, 1), Denominator: one, Shift: zero, Gap: zero, Vectors: [][]*big.Int{{one, zero}}, Weights: []*big.Int{zero}},
	}, "-2", "2")
}
