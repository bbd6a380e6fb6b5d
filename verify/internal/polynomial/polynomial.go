// Package polynomial checks sums of squares and bounds on the minimum of a polynomial.
package polynomial

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

// maxBits bounds the numbers that a short witness can make a checker compute by raising to powers.
const maxBits = 1 << 23

// A checker does arithmetic on the polynomials of a witness, within the limits of a check.
type checker struct {
	ctx       context.Context
	env       proof.Env
	variables int
}

func constant(c int64) exact.Polynomial { return exact.NewTerm(big.NewRat(c, 1), exact.Monomial{}) }

// read returns a polynomial of the witness.
func (c checker) read(p certificates.Polynomial) (exact.Polynomial, error) {
	if err := p.Validate(c.variables); err != nil {
		return nil, proof.Reject("a polynomial of the witness: %v", err)
	}
	return p.Exact(), nil
}

// addProduct adds p·q to sum.
func (c checker) addProduct(sum, p, q exact.Polynomial) error {
	if err := proof.Stopped(c.ctx); err != nil {
		return err
	}
	terms, possible := float64(len(p))*float64(len(q)), 1.0
	degree := p.Degree() + q.Degree()
	for k := 1; k <= degree && possible < terms; k++ {
		possible *= float64(c.variables+k) / float64(k)
	}
	termBytes := float64(200 + 2*degree + (coefficientBits(p)+coefficientBits(q))/8)
	if err := c.env.Afford((float64(len(sum)+len(p)+len(q)) + min(terms, possible)) * termBytes); err != nil {
		return err
	}
	for m, x := range p.Mul(q) {
		sum.AddTerm(x, m)
	}
	return nil
}

func (c checker) mul(p, q exact.Polynomial) (exact.Polynomial, error) {
	product := exact.Polynomial{}
	return product, c.addProduct(product, p, q)
}

// coefficientBits returns the length of the longest coefficient.
func coefficientBits(p exact.Polynomial) (bits int) {
	for _, x := range p {
		bits = max(bits, x.Num().BitLen()+x.Denom().BitLen())
	}
	return bits
}

// checkPoint makes sure that polynomials of this degree can be evaluated at the point.
func (c checker) checkPoint(point []*big.Rat, degree int) error {
	if len(point) != c.variables {
		return proof.Reject("the point has %d coordinates, not %d", len(point), c.variables)
	}
	numerators, denominator := exact.ClearDenominators(point)
	for _, x := range numerators {
		if float64(degree)*float64(x.BitLen()+denominator.BitLen()) > maxBits {
			return proof.Undecided("the powers of a coordinate would have more than the limit of %d bits", maxBits)
		}
	}
	return nil
}

// wantEqual returns an error unless the two sides of an identity are equal.
func wantEqual(left, right exact.Polynomial) error {
	difference := right.Scaled(big.NewRat(-1, 1))
	difference.AddScaled(big.NewRat(1, 1), left)
	if len(difference) > 0 {
		return proof.Reject("the two sides of the identity differ in %s", proof.SayCount(len(difference), "coefficient", "coefficients"))
	}
	return nil
}

// maxSaid is the length up to which a statement spells polynomials out.
const maxSaid = 400

func sayPolynomial(p certificates.Polynomial, names []string) string {
	q := p.Exact()
	if text := q.Text(names); len(text) <= maxSaid {
		return text
	}
	return fmt.Sprintf("the given polynomial of degree %d with %s", q.Degree(), proof.SayCount(len(q), "term", "terms"))
}

// sayVariables words the variables to follow "real".
func sayVariables(names []string) string {
	if list := strings.Join(names, ", "); len(names) > 0 && len(list) <= maxSaid/8 {
		return list
	}
	return "values of " + proof.SayCount(len(names), "variable", "variables")
}
