package transform

import (
	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/conic/problem"
)

// A restriction puts X in a face, part by part.
type restriction struct {
	sameEquations
	parts []certificates.FacePart
}

func (r Reduction) restrict(parts []certificates.FacePart) Reduction {
	return r.then(r.Problem.Restrict(parts), restriction{parts: parts})
}

func (s restriction) liftX(x *certificates.SDPPoint) *certificates.SDPPoint {
	x.Face = problem.ComposeFaces(s.parts, x.Face)
	return x
}
