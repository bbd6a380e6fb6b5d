// Package prooftest holds what the tests of several checkers share.
package prooftest

import (
	"context"
	"errors"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify"
)

// Numbers reads the numbers that a test states, separated by spaces.
func Numbers(text string) (numbers []*big.Rat) {
	for field := range strings.FieldsSeq(text) {
		x, err := exact.Parse(field)
		if err != nil {
			panic(err)
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// WantBounds fails the test unless the witness proves exactly these bounds.
func WantBounds(t *testing.T, body certificates.Body, lower, upper string) {
	t.Helper()
	proved, err := verify.Witness(context.Background(), body, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if c := proved.Claim(); c.Lower.RatString() != lower || c.Upper.RatString() != upper {
		t.Errorf("proved [%v, %v], want [%s, %s]", c.Lower, c.Upper, lower, upper)
	}
}

// WantRejected fails the test unless the witness is rejected for that cause.
func WantRejected(t *testing.T, name string, body certificates.Body, cause string) {
	t.Helper()
	if _, err := verify.Witness(context.Background(), body, verify.Options{}); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s: got %v, want a rejection for %q", name, err, cause)
	}
}

// A Spoiling breaks one condition of a frozen certificate, and names the words of its rejection.
type Spoiling[B certificates.Body] struct {
	Words string
	Spoil func(B)
}

// RejectsSpoilings applies each spoiling to the frozen certificate of its kind.
// It reads that from a package directly below verify/internal.
func RejectsSpoilings[B certificates.Body](t *testing.T, spoilings []Spoiling[B]) {
	t.Helper()
	var none B
	data, err := os.ReadFile("../../../testdata/certificates/" + none.Kind() + ".json")
	if err != nil {
		t.Fatal(err)
	}
	for k, s := range spoilings {
		c, err := certificates.Decode(data)
		if err == nil {
			_, err = verify.Certificate(t.Context(), c, verify.Options{})
		}
		if err != nil {
			t.Fatal(err)
		}
		s.Spoil(c.Body.(B))
		if _, err = verify.Certificate(t.Context(), c, verify.Options{}); !errors.Is(err, verify.ErrRejected) || !strings.Contains(err.Error(), s.Words) {
			t.Errorf("spoiling %d: got %v, want a rejection that says %q", k, err, s.Words)
		}
	}
}

// Vector returns the integers as fractions.
func Vector(values ...int64) []*big.Rat {
	vector := make([]*big.Rat, len(values))
	for i, x := range values {
		vector[i] = big.NewRat(x, 1)
	}
	return vector
}

// PlusATrace returns x raised by less than a float64 can see.
func PlusATrace(x *big.Rat) *big.Rat { return new(big.Rat).Add(x, exact.Pow2(-200)) }

// Rows reads a matrix whose rows are separated by semicolons.
func Rows(text string) (rows [][]*big.Rat) {
	for row := range strings.SplitSeq(text, ";") {
		rows = append(rows, Numbers(row))
	}
	return rows
}

// A Case wants a claim, as in "bounded 1 -", or the error "rejected" or "undecided".
type Case struct {
	Name, Want string
	Body       certificates.Body
}

// RunCases checks each witness, and compares the outcome with what its case wants.
func RunCases(t *testing.T, cases []Case) {
	t.Helper()
	for _, c := range cases {
		proved, err := verify.Witness(t.Context(), c.Body, verify.Options{MaxMemory: 50e6})
		claim := proved.Claim()
		got := string(claim.Status)
		for _, bound := range []*big.Rat{claim.Lower, claim.Upper} {
			if bound != nil {
				got += " " + exact.Format(bound)
			}
		}
		switch {
		case errors.Is(err, verify.ErrRejected):
			got = "rejected"
		case errors.Is(err, verify.ErrUndecided):
			got = "undecided"
		}
		if got != c.Want {
			t.Errorf("%s: got %s (%v), want %s", c.Name, got, err, c.Want)
		}
	}
}
