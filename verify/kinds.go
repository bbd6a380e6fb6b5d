package verify

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/eigenvalues"
	"github.com/conecert/conecert/verify/internal/ellipsoid"
	"github.com/conecert/conecert/verify/internal/john"
	"github.com/conecert/conecert/verify/internal/kissing"
	"github.com/conecert/conecert/verify/internal/matrix"
	"github.com/conecert/conecert/verify/internal/maxcut"
	"github.com/conecert/conecert/verify/internal/polynomial"
	"github.com/conecert/conecert/verify/internal/proof"
	"github.com/conecert/conecert/verify/internal/sdp"
	"github.com/conecert/conecert/verify/internal/theta"
	"github.com/conecert/conecert/verify/internal/trig"
)

// A checker proves what it can about one body, which must have passed Validate.
type checker func(context.Context, proof.Env) (proof.Finding, error)

// checkerOf returns the checker of the body's kind, or nil if there is none.
func checkerOf(body certificates.Body) checker {
	switch body := body.(type) {
	case *certificates.SDP:
		return bind(sdp.Check, body)
	case *certificates.Conic:
		return bind(sdp.CheckConic, body)
	case *certificates.Determinant:
		return bind(sdp.CheckDeterminant, body)
	case *certificates.PSD:
		return bind(matrix.Check, body)
	case *certificates.EigenvalueSum:
		return bind(eigenvalues.Check, body)
	case *certificates.MaxCut:
		return bind(maxcut.CheckMaxCut, body)
	case *certificates.Ising:
		return bind(maxcut.CheckIsing, body)
	case *certificates.QUBO:
		return bind(maxcut.CheckQUBO, body)
	case *certificates.Max2SAT:
		return bind(maxcut.CheckMax2SAT, body)
	case *certificates.Grothendieck:
		return bind(maxcut.CheckGrothendieck, body)
	case *certificates.Theta:
		return bind(theta.Check, body)
	case *certificates.Stable:
		return bind(theta.CheckStable, body)
	case *certificates.Color:
		return bind(theta.CheckColor, body)
	case *certificates.Shannon:
		return bind(theta.CheckShannon, body)
	case *certificates.Kissing:
		return bind(kissing.Check, body)
	case *certificates.SOS:
		return bind(polynomial.CheckSOS, body)
	case *certificates.Minimum:
		return bind(polynomial.CheckMinimum, body)
	case *certificates.JohnOuter:
		return bind(john.CheckOuter, body)
	case *certificates.JohnInner:
		return bind(john.CheckInner, body)
	case *certificates.EllipsoidPolytope:
		return bind(ellipsoid.CheckPolytope, body)
	case *certificates.EllipsoidForest:
		return bind(ellipsoid.CheckForest, body)
	case *certificates.EllipsoidTheta:
		return bind(ellipsoid.CheckTheta, body)
	case *certificates.Trig:
		return bind(trig.Check, body)
	case *certificates.TrigClaim:
		return bind(trig.CheckClaim, body)
	case *certificates.Conjecture:
		return bind(trig.CheckConjecture, body)
	}
	return nil
}

func bind[B certificates.Body](check func(context.Context, B, proof.Env) (proof.Finding, error), body B) checker {
	return func(ctx context.Context, env proof.Env) (proof.Finding, error) { return check(ctx, body, env) }
}
