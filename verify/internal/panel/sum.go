package panel

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/verify/internal/proof"
)

// A Sum is Σ PPᵀ. It is never stored: its entries or columns are formed one at a time.
type Sum struct {
	places [][]place // for each row, where it stands in the panels
	planes int       // the most that a product of two entries has
	work   float64   // in products of words
}

type place struct {
	panel *biased
	r     int
}

// biased is a panel with the bias added to its digits, and the terms of Winograd's identity.
type biased struct {
	proof.Panel
	planes int
	own    []triple // crossed(u, o) for each plane of each row
	common triple   // crossed(o, o)
	// For each row, the planes that are not all zero. One long entry, or a large shift, makes most of them so.
	nonzero [][]int
}

// newBiased takes a panel whose digits have the bias already.
func newBiased(panel proof.Panel) *biased {
	p := &biased{Panel: panel, planes: Planes(panel), nonzero: make([][]int, len(panel.Rows))}
	zero := slices.Repeat([]int64{bias}, p.Width)
	p.common, p.own = crossed(zero, zero), make([]triple, len(p.Rows)*p.planes)
	kept := make([]int, 0, len(p.own))
	for r := range p.Rows {
		first := len(kept)
		for t := range p.planes {
			k := r*p.planes + t
			p.own[k] = crossed(p.plane(k), zero)
			if !slices.Equal(p.plane(k), zero) {
				kept = append(kept, t)
			}
		}
		p.nonzero[r] = kept[first:]
	}
	return p
}

func (p *biased) plane(k int) []int64 { return p.Digits[k*p.Width:][:p.Width] }

// NewSum returns the sum of valid panels with n rows, whose digits it overwrites.
// It reports false if a digit is out of range.
func NewSum(n int, panels []proof.Panel) (*Sum, bool) {
	// All digits are written before any is read, so it does no harm if panels share them.
	for _, p := range panels {
		for k := range p.Digits {
			p.Digits[k] += bias
		}
	}
	s := &Sum{places: emptyPlaces(n, panels), planes: 1}
	for _, panel := range panels {
		if slices.Min(panel.Digits) < 0 {
			return nil, false
		}
		p := newBiased(panel)
		for r, i := range p.Rows {
			s.places[i] = append(s.places[i], place{p, r})
		}
		s.planes = max(s.planes, 2*p.planes-1)
		s.work += float64(len(p.own)) * float64(len(p.own)) * float64(p.Width+16) / 2
	}
	return s, true
}

// emptyPlaces returns a list for each row, with room for the panels that hold it.
func emptyPlaces(n int, panels []proof.Panel) [][]place {
	counts, total := make([]int, n), 0
	for _, p := range panels {
		for _, i := range p.Rows {
			counts[i]++
		}
		total += len(p.Rows)
	}
	places, store := make([][]place, n), make([]place, total)
	for i, count := range counts {
		places[i], store = store[:0:count], store[count:]
	}
	return places
}

// Workers returns how many threads are worth giving to Columns. It fails unless
// each has room for its Column and for one more Vector.
func (s *Sum) Workers(env proof.Env) (int, error) {
	const bytesPerDigit = 24
	workers := env.Workers(s.work)
	return workers, env.Afford(2 * bytesPerDigit * float64(workers) * float64(len(s.places)) * float64(s.planes))
}

// NewVector returns a zero for each row, with as many digits as an entry of the sum.
func (s *Sum) NewVector() Vector { return Vector{s.planes, make([]triple, len(s.places)*s.planes)} }

// Entry sets dst to entry (i, j) and returns it.
func (s *Sum) Entry(dst *big.Int, i, j int) *big.Int {
	x := make(Number, s.planes)
	for _, at := range s.places[i] {
		if r, found := slices.BinarySearch(at.panel.Rows, j); found {
			at.panel.addProduct(x, at.r, r)
		}
	}
	return x.Int(dst)
}

// Columns calls visit for each column j, which holds the entries from the diagonal down.
func (s *Sum) Columns(ctx context.Context, workers int, visit func(worker, j int, c *Column)) error {
	proof.Parallel(workers, workers, func(worker int) {
		c := &Column{entries: s.NewVector(), held: make([]bool, len(s.places))}
		for j := worker; j < len(s.places) && ctx.Err() == nil; j += workers {
			for _, at := range s.places[j] {
				c.addProducts(at.panel, at.r)
			}
			visit(worker, j, c)
			for _, i := range c.Rows {
				clear(c.entries.At(i))
				c.held[i] = false
			}
			c.Rows = c.Rows[:0]
		}
	})
	return proof.Stopped(ctx)
}

// A Column is a sparse vector.
type Column struct {
	Rows    []int // each once; all other entries are 0
	entries Vector
	held    []bool
}

// At returns entry i, which may be changed, and adds i to Rows.
func (c *Column) At(i int) Number {
	c.hold(i)
	return c.entries.At(i)
}

func (c *Column) hold(i int) {
	if !c.held[i] {
		c.held[i], c.Rows = true, append(c.Rows, i)
	}
}

// addProducts adds the dot products of row r with itself and the rows below it.
func (c *Column) addProducts(p *biased, r int) {
	if p.planes > 1 {
		for k, i := range p.Rows[r:] {
			p.addProduct(c.At(i), r, r+k)
		}
		return
	}
	// This is addProduct for one plane, where nearly all the time goes, with what belongs to row r taken out of the loop.
	if len(p.nonzero[r]) == 0 {
		return
	}
	u, rest := p.plane(r), p.common.sub(p.own[r])
	below, own := p.Digits[r*p.Width:], p.own[r:]
	for k, i := range p.Rows[r:] {
		c.hold(i)
		x := &c.entries.triples[i*c.entries.length]
		*x = crossed(u, below).add(rest).sub(own[k]).add(*x)
		below = below[len(u):]
	}
}

// addProduct adds the dot product of rows r and s to x.
func (p *biased) addProduct(x Number, r, s int) {
	for _, a := range p.nonzero[r] {
		for _, b := range p.nonzero[s] {
			u, v := r*p.planes+a, s*p.planes+b
			product := crossed(p.plane(u), p.plane(v)).sub(p.own[u]).sub(p.own[v]).add(p.common)
			x[a+b] = x[a+b].add(product)
		}
	}
}

// Square returns VVᵀ, given the rows of V. Entries missing from the end of a row are 0.
func Square(v [][]*big.Int) *Sum {
	var panels []proof.Panel
	rows := make([]int, len(v))
	for i := range rows {
		rows[i] = i
	}
	for from := 0; ; from += Widest {
		rows = slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return len(v[i]) <= from })
		if len(rows) == 0 {
			sum, _ := NewSum(len(v), panels) // Set keeps digits in range
			return sum
		}
		part := func(i int) []*big.Int { return v[i][from:min(from+Widest, len(v[i]))] }
		width, bits := 0, 0
		for _, i := range rows {
			width, bits = max(width, len(part(i))), max(bits, proof.LongestBits(part(i)))
		}
		p := New(rows, width, bits)
		for r, i := range rows {
			for c, x := range part(i) {
				Set(p, r, c, x, 0)
			}
		}
		panels = append(panels, p)
	}
}
