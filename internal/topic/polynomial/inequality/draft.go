package inequality

import (
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/polynomial/polyopt"
)

// A draft is a scene on its way to a chart. It still has the scene's variables, but a root with a
// denominator D stands for D times itself. Among its facts, plain marks those that are implied.
type draft struct {
	scene scene
	roots []draftRoot
	facts []image
	goal  image
}

type draftRoot struct {
	definition image
	origin     []power
	varies     bool
}

func newDraft(s scene) *draft {
	imageOf := func(f fact) image {
		return image{p: f.p, origin: []power{{f.p, 1}}, signs: f.signs, plain: f.implied}
	}
	d := &draft{scene: s, goal: imageOf(s.goal)}
	for _, f := range s.facts {
		if !s.isRootSign(f) {
			d.facts = append(d.facts, imageOf(f))
		}
	}
	for k, r := range s.roots {
		varies := r.definition == nil || slices.ContainsFunc(polyopt.Variables(r.definition), func(v int) bool {
			return v < s.variables || v < s.variables+k && d.roots[v-s.variables].varies
		})
		d.roots = append(d.roots, draftRoot{imageOf(fact{p: r.definition, signs: zero}), []power{{monomial(s.variables + k), 1}}, varies})
	}
	for k := range s.roots {
		d.clearRoot(k)
	}
	d.rationalise()
	return d
}

func (d *draft) definitions() (all []polynomial) {
	for _, r := range d.roots {
		all = append(all, r.definition.p)
	}
	return all
}

func (d *draft) all() []image {
	all := append(slices.Clone(d.facts), d.goal)
	for _, r := range d.roots {
		all = append(all, r.definition)
	}
	return all
}

// clearRoot makes the radicand a polynomial, if the sign of its denominator is known.
func (d *draft) clearRoot(k int) {
	r, v := d.scene.roots[k], d.scene.variables+k
	below, known := d.scene.positiveDenominator(r)
	if !known || len(below) == 0 || slices.ContainsFunc(below, func(p power) bool { return d.scene.hasRoot(p.base) }) {
		return
	}
	denominator := productOf(below)
	change := func(f *image) {
		parts := coefficientsIn(f.p, v)
		if len(parts) == 1 {
			return
		}
		// The least power of the denominator that leaves a polynomial.
		times := len(parts) - 1
		f.p = polynomial{}
		for e, part := range parts {
			f.p.AddScaled(one, part.Mul(raised(monomial(v), e)).Mul(raised(denominator, times-e)))
		}
		for _, p := range below {
			p.exponent *= times
			for ; p.exponent > 0 && d.scene.known(p.base) == positive; p.exponent-- {
				quotient, remainder := divide(f.p, p.base)
				if len(remainder) > 0 {
					break
				}
				f.p = quotient
			}
			if p.exponent > 0 {
				f.origin = append([]power{p}, f.origin...)
			}
		}
	}
	d.roots[k].origin = append(below, d.roots[k].origin...)
	change(&d.goal)
	for i := range d.facts {
		change(&d.facts[i])
	}
	for i := range d.roots {
		change(&d.roots[i].definition)
	}
}

// rationalise multiplies the goal by the positive roots that most of its terms have, as after clearing 1/√p + 1/√q.
// Once their squares are reduced, fewer roots meet in a term.
func (d *draft) rationalise() {
	n := d.scene.variables
	patterns := map[exact.Monomial]bool{}
	for m := range d.goal.p {
		patterns[exact.NewMonomial(slices.DeleteFunc(m.Factors(), func(v int) bool { return v < n || !d.roots[v-n].varies })...)] = true
	}
	for k, r := range d.roots {
		having := 0
		for m := range patterns {
			if slices.Contains(m.Factors(), n+k) {
				having++
			}
		}
		if 2*having > len(patterns) && d.scene.roots[k].index == 2 && d.scene.known(monomial(n+k)) == positive {
			d.goal.p, d.goal.origin = d.goal.p.Mul(monomial(n+k)), slices.Concat(r.origin, d.goal.origin)
		}
	}
}
