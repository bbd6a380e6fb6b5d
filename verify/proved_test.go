package verify

import (
	"errors"
	"math/big"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/proof"
)

func TestWeakenAcceptsOnlyWhatFollows(t *testing.T) {
	n := func(x int64) *big.Rat { return big.NewRat(x, 1) }
	have := certificates.Bounds(n(2), n(4))
	have.Relaxation, have.LPBound = &certificates.Range{Lower: n(5), Upper: n(6)}, n(7)
	with := func(change func(*certificates.Claim)) certificates.Claim {
		claim := cloneClaim(have)
		change(&claim)
		return claim
	}
	proved := newProved(proof.Finding{Claim: have})
	for _, claim := range []certificates.Claim{have, certificates.Bounds(n(1), n(5)), certificates.Bounds(nil, n(4))} {
		if _, err := proved.Weaken(claim); err != nil {
			t.Errorf("%v: %v", claim, err)
		}
	}
	for name, claim := range map[string]certificates.Claim{
		"lower raised":            with(func(c *certificates.Claim) { c.Lower = n(3) }),
		"upper lowered":           with(func(c *certificates.Claim) { c.Upper = n(3) }),
		"gap called optimal":      with(func(c *certificates.Claim) { c.Status = certificates.Optimal }),
		"enclosed, one side":      with(func(c *certificates.Claim) { c.Lower = nil }),
		"one side called optimal": with(func(c *certificates.Claim) { c.Status, c.Upper = certificates.Optimal, nil }),
		"minimal polynomial of an end": with(func(c *certificates.Claim) {
			c.MinimalPolynomial = &certificates.IntegerPolynomial{big.NewInt(-2), big.NewInt(1)}
		}),
		"another status":     with(func(c *certificates.Claim) { c.Status = certificates.Infeasible }),
		"relaxation raised":  with(func(c *certificates.Claim) { c.Relaxation.Lower = n(6) }),
		"relaxation lowered": with(func(c *certificates.Claim) { c.Relaxation.Upper = n(5) }),
		"LP bound lowered":   with(func(c *certificates.Claim) { c.LPBound = n(6) }),
		"nothing":            {Status: certificates.Unproved},
	} {
		if _, err := proved.Weaken(claim); !errors.Is(err, ErrRejected) {
			t.Errorf("%s: %v", name, err)
		}
	}
	for _, claim := range []certificates.Claim{certificates.Bounds(n(0), nil), certificates.Bounds(nil, n(0)), {Status: certificates.Proved}, {Status: certificates.Unproved}, {}} {
		if _, err := (Proved{}).Weaken(claim); !errors.Is(err, ErrRejected) {
			t.Errorf("the zero value proves %v", claim)
		}
	}
	if _, err := newProved(proof.Finding{Claim: certificates.Bounds(n(2), n(4))}).Weaken(with(func(c *certificates.Claim) { c.LPBound = nil })); !errors.Is(err, ErrRejected) {
		t.Error("a relaxation is proved from nothing")
	}
}

func TestProvedHandsOutCopies(t *testing.T) {
	upper := big.NewRat(4, 1)
	proved := newProved(proof.Finding{Claim: certificates.Bounds(nil, upper)})
	upper.SetInt64(0)
	proved.Claim().Upper.SetInt64(0)
	if got := proved.Claim().Upper; got.Cmp(big.NewRat(4, 1)) != 0 {
		t.Errorf("the proved bound became %v", got)
	}
}

func TestWhatFollowsFromAnExactValue(t *testing.T) {
	half := big.NewRat(1, 2)
	proved := newProved(proof.Enclosure("It", certificates.Bounds(half, half)))
	polynomial := func(constant *big.Int) *certificates.IntegerPolynomial {
		return &certificates.IntegerPolynomial{constant, big.NewInt(2)}
	}
	for name, c := range map[string]struct {
		status  certificates.Status
		minimal *certificates.IntegerPolynomial
		want    error
	}{
		"called enclosed":        {certificates.Enclosed, nil, nil},
		"called bounded":         {certificates.Bounded, nil, ErrRejected},
		"its minimal polynomial": {certificates.Optimal, polynomial(big.NewInt(-1)), nil},
		"another polynomial":     {certificates.Optimal, polynomial(big.NewInt(1)), ErrRejected},
		"a missing coefficient":  {certificates.Optimal, polynomial(nil), ErrRejected},
	} {
		weaker, err := proved.Weaken(certificates.Claim{Status: c.status, Lower: half, Upper: half, MinimalPolynomial: c.minimal})
		if !errors.Is(err, c.want) || err == nil && weaker.Statement() != "It is exactly 0.5." {
			t.Errorf("%s: got %q, %v", name, weaker.Statement(), err)
		}
	}
	// The status of what was proved need not be that of its bounds.
	audit := newProved(proof.Finding{Claim: certificates.Claim{Status: certificates.Proved, Lower: half, Upper: half}})
	if _, err := audit.Weaken(certificates.Bounds(half, half)); err != nil {
		t.Error(err)
	}
}
