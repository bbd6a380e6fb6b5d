package algebraic

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/certificates/stated"
	"github.com/conecert/conecert/exact/field"
	"github.com/conecert/conecert/internal/num/recognise"
)

// An affine function holds its nonzero coefficients by unknown, counted from 1, and its constant at 0.
type affine map[int]field.Element

var one, minusOne = field.Rational(big.NewRat(1, 1)), field.Rational(big.NewRat(-1, 1))

func (a affine) addTerm(j int, x field.Element) {
	if a[j] = a[j].Add(x); len(a[j]) == 0 {
		delete(a, j)
	}
}

func (a affine) add(f *field.Field, c field.Element, b affine) {
	for j, x := range b {
		a.addTerm(j, f.Mul(c, x))
	}
}

// An echelon solves equations "affine = 0" for some of the unknowns, each as a function of the others.
type echelon struct {
	*recognise.Numbers
	solved map[int]affine
}

// reduce returns a without the unknowns that are solved for.
func (e echelon) reduce(a affine) affine {
	reduced := affine{}
	for j, c := range a {
		if value, found := e.solved[j]; found {
			reduced.add(e.Field, c, value)
		} else {
			reduced.addTerm(j, c)
		}
	}
	return reduced
}

// impose reports false if the equation contradicts the others, or if ctx ends, after which e is of no use.
// It solves for a large coefficient, a rational one if it can.
func (e echelon) impose(ctx context.Context, equation affine) bool {
	if ctx.Err() != nil {
		return false
	}
	rest := e.reduce(equation)
	pivot, best := 0, math.Inf(-1)
	for _, j := range slices.Sorted(maps.Keys(rest)) {
		size := float64(e.Float(rest[j], 8).MantExp(nil) - 4*min(len(rest[j])-1, 1))
		if j > 0 && size > best {
			pivot, best = j, size
		}
	}
	if pivot == 0 {
		return len(rest) == 0
	}
	inverse, err := e.Inverse(rest[pivot].Times(minusOne[0]))
	delete(rest, pivot)
	value := affine{}
	value.add(e.Field, inverse, rest)
	for _, other := range e.solved {
		if c, found := other[pivot]; found {
			if ctx.Err() != nil {
				return false
			}
			delete(other, pivot)
			other.add(e.Field, c, value)
		}
	}
	e.solved[pivot] = value
	return err == nil
}

// A target is what a system asks for: a point of a side, or a ray of it that shows the other side infeasible.
type target struct{ isX, isRay bool }

// A cell is a row of a block of the program. A vector of signs gives each row a matrix of its own.
type cell struct{ block, row int }

// An inequality keeps a symmetric matrix of affine functions positive semidefinite.
type inequality struct {
	first   cell
	entries [][]affine
	dropped map[int]bool // the rows that its kernel makes dependent
}

// A system is one side of a program, as a minimum over affine equations and matrix inequalities.
type system struct {
	echelon
	target
	kernel       []nullVector
	unknowns     int
	objective    affine
	inequalities []*inequality
}

// newSystem returns nil if the equations contradict each other.
func newSystem(ctx context.Context, numbers *recognise.Numbers, p *stated.SDP, t target) *system {
	s := &system{echelon: echelon{numbers, map[int]affine{}}, target: t, objective: affine{}}
	build := s.sideY
	if t.isX {
		build = s.sideX
	}
	entries, equations := build(p, t.isRay)
	if t.isRay { // the objective falls by 1
		s.objective.addTerm(0, one)
		equations, s.objective = append(equations, s.objective), affine{}
	}
	for b, block := range p.Blocks {
		at := func(i, j int) affine { return entries[[3]int{b, min(i, j), max(i, j)}] }
		switch block.Cone {
		case certificates.ConePSD:
			s.addInequality(cell{b, 0}, block.Size, at)
		case certificates.ConeSecondOrder: // the arrow matrix
			s.addInequality(cell{b, 0}, block.Size, func(i, j int) affine {
				if i == j || min(i, j) == 0 {
					return at(max(i, j)-min(i, j), max(i, j)-min(i, j))
				}
				return nil
			})
		default:
			for row := range block.Size {
				if block.Cone == certificates.ConeNonnegative {
					s.addInequality(cell{b, row}, 1, func(int, int) affine { return at(row, row) })
				} else if !t.isX {
					equations = append(equations, at(row, row))
				}
			}
		}
	}
	for _, equation := range equations {
		if !s.impose(ctx, equation) {
			return nil
		}
	}
	return s
}

func (s *system) addInequality(first cell, size int, at func(i, j int) affine) {
	q := &inequality{first: first, entries: make([][]affine, size), dropped: map[int]bool{}}
	for i := range size {
		for j := range size {
			q.entries[i] = append(q.entries[i], at(i, j))
		}
	}
	s.inequalities = append(s.inequalities, q)
}

func (s *system) sideY(p *stated.SDP, isRay bool) (entries map[[3]int]affine, equations []affine) {
	entries, s.unknowns = map[[3]int]affine{}, len(p.Costs)
	for i, matrix := range p.Matrices {
		if i > 0 {
			s.objective.addTerm(i, p.Costs[i-1])
		}
		for _, e := range matrix {
			at := [3]int{e.Block, e.Row, e.Col}
			if entries[at] == nil {
				entries[at] = affine{}
			}
			if i > 0 {
				entries[at].addTerm(i, e.Value)
			} else if !isRay {
				entries[at].addTerm(0, e.Value.Times(minusOne[0]))
			}
		}
	}
	return entries, nil
}

func (s *system) sideX(p *stated.SDP, isRay bool) (entries map[[3]int]affine, equations []affine) {
	entries = map[[3]int]affine{}
	for _, e := range placesOf(p.Blocks) {
		s.unknowns++
		entries[[3]int{e.Block, e.Row, e.Col}] = affine{s.unknowns: one}
	}
	for i, matrix := range p.Matrices {
		product := affine{}
		for _, e := range matrix {
			if e.Row != e.Col {
				e.Value = e.Value.Add(e.Value)
			}
			product.add(s.Field, e.Value, entries[[3]int{e.Block, e.Row, e.Col}])
		}
		if i == 0 {
			s.objective.add(s.Field, minusOne, product)
			continue
		}
		if !isRay {
			product.addTerm(0, p.Costs[i-1].Times(minusOne[0]))
		}
		equations = append(equations, product)
	}
	return entries, equations
}

// placesOf lists the entries of X, without values.
func placesOf(blocks []certificates.Block) (places []certificates.AlgebraicEntry) {
	for b, block := range blocks {
		for row := range block.Size {
			for col := row; col == row || col < block.Size && block.Cone == certificates.ConePSD; col++ {
				places = append(places, certificates.AlgebraicEntry{Block: b, Row: row, Col: col})
			}
		}
	}
	return places
}

// A nullVector is one that an inequality must send to 0. It is 1 at its pivot, and 0 at those of the vectors before it.
type nullVector struct {
	first   cell
	pivot   int
	entries map[int]int // by row, the index of a recognised number
}

// restrict reports false if the vectors contradict the equations.
func (s *system) restrict(ctx context.Context, kernel []nullVector) bool {
	s.kernel = kernel
	for _, v := range kernel {
		q := s.inequalities[slices.IndexFunc(s.inequalities, func(q *inequality) bool { return q.first == v.first })]
		for i, row := range q.entries {
			if q.dropped[i] {
				continue
			}
			equation := affine{}
			for j, index := range v.entries {
				equation.add(s.Field, s.Elements[index], row[j])
			}
			if !s.impose(ctx, equation) {
				return false
			}
		}
		q.dropped[v.pivot] = true
	}
	return true
}
