package kissing_test

import (
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/prooftest"
)

func newBody(t *testing.T, dimension int, cos, coefficients string, points ...string) *certificates.Kissing {
	k := &certificates.Kissing{Problem: certificates.KissingProblem{Dimension: dimension, Cos: prooftest.Numbers(cos)[0]}}
	k.Witness.Coefficients = prooftest.Numbers(coefficients)
	for _, point := range points {
		k.Witness.Code = append(k.Witness.Code, prooftest.Numbers(point))
	}
	return k
}

const sharp8 = "8 25 52 133/2 60 55/2"

var hexagon = []string{"1 -1 0", "-2 2 0", "1/3 0 -1/3", "-1 0 1", "0 1 -1", "0 -1 1"}

func TestAcceptsSharpBounds(t *testing.T) {
	prooftest.WantBounds(t, newBody(t, 8, "1/2", sharp8, "1 0", "0 1"), "2", "240")
	prooftest.WantBounds(t, newBody(t, 2, "1/2", "2 5/3 1 1/3", hexagon...), "6", "6")
	prooftest.WantBounds(t, newBody(t, 2, "-1/2", "2", "1 -1 0", "0 1 -1", "-1 0 1"), "3", "3")
	prooftest.WantBounds(t, newBody(t, 1, "1/2", "1", "3", "-1"), "2", "2")
}

// The sharp polynomial touches -1 at four points, so no coefficient can fall, by however little.
func TestRefusesAnyLoweredCoefficient(t *testing.T) {
	for k := range 6 {
		body := newBody(t, 8, "1/2", sharp8)
		body.Witness.Coefficients[k].Sub(body.Witness.Coefficients[k], exact.Pow2(-300))
		prooftest.WantRejected(t, "lowered", body, "exceeds -1")
	}
}

func TestRefusesEachBrokenCondition(t *testing.T) {
	for name, c := range map[string]struct {
		body  *certificates.Kissing
		cause string
	}{
		"negative coefficient": {newBody(t, 3, "-1/2", "2 -1/100"), "is negative"},
		"wider interval":       {newBody(t, 8, "0.5000000000000000000001", sharp8), "exceeds -1"},
		"other dimension":      {newBody(t, 9, "1/2", sharp8), "exceeds -1"},
		"zero polynomial":      {newBody(t, 3, "1/2", "0 0"), "exceeds -1"},
		"one point":            {newBody(t, 3, "-1", "0.99"), "exceeds -1"},
		"degree on a line":     {newBody(t, 1, "1/2", "1 0"), "at most 1"},
		"cosine of one":        {newBody(t, 3, "1", "1"), "cosine"},
		"points too close":     {newBody(t, 2, "0.49999999999999999999", "", hexagon...), "points 1 and 3"},
		"obtuse, too close":    {newBody(t, 2, "-0.51", "", "1 -1 0", "0 1 -1"), "points 1 and 2"},
		"right angle":          {newBody(t, 2, "-0.01", "", "1 0", "0 1"), "points 1 and 2"},
		"one direction twice":  {newBody(t, 2, "0.99", "", "1 2", "2 4"), "points 1 and 2"},
		"zero point":           {newBody(t, 2, "1/2", "", "1 0", "0 0"), "is zero"},
		"ragged":               {newBody(t, 2, "1/2", "", "1 0", "0 1", "0 0 1"), "2 coordinates"},
		"too many dimensions":  {newBody(t, 2, "1/2", "", "1 0 0", "0 1 0", "0 0 1"), "span more"},
	} {
		prooftest.WantRejected(t, name, c.body, c.cause)
	}
}
