package panel

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/verify/internal/proof"
)

// A Sum is Σ PPᵀ. It is never stored: its columns are formed one at a time.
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
	s := &Sum{places: make([][]place, n), planes: 1}
	for _, panel := range panels {
		if slices.Min(panel.Digits) < 0 {
			return nil, false
		}
		p := &biased{Panel: panel, planes: Planes(panel)}
		zero := slices.Repeat([]int64{bias}, p.Width)
		p.common, p.own = crossed(zero, zero), make([]triple, len(p.Rows)*p.planes)
		for k := range p.own {
			p.own[k] = crossed(p.plane(k), zero)
		}
		for r, i := range p.Rows {
			s.places[i] = append(s.places[i], place{p, r})
		}
		s.planes = max(s.planes, 2*p.planes-1)
		s.work += float64(len(p.own)) * float64(len(p.own)) * float64(p.Width+16) / 2
	}
	return s, true
}

// Workers returns how many threads are worth giving to Columns.
func (s *Sum) Workers(env proof.Env) int { return env.Workers(s.work) }

// Columns calls visit for each column, from the diagonal down. It must take every entry,
// and so leave the Column empty for its worker's next one.
func (s *Sum) Columns(ctx context.Context, env proof.Env, workers int, visit func(worker, j int, c *Column)) error {
	const bytesPerDigit = 24
	n := len(s.places)
	if err := env.Afford(bytesPerDigit * float64(workers) * float64(n) * float64(s.planes)); err != nil {
		return err
	}
	env.Parallel(workers, func(worker int) {
		c := &Column{planes: s.planes, sums: make([]triple, n*s.planes), held: make([]bool, n)}
		for j := worker; j < n && ctx.Err() == nil; j += workers {
			for _, at := range s.places[j] {
				c.add(at.panel, at.r)
			}
			visit(worker, j, c)
		}
	})
	return proof.Stopped(ctx)
}

// A Column holds entries of a Sum until they are taken.
type Column struct {
	planes int
	sums   []triple // entry i is the sum over t of sums[i·planes + t]·2^(62t)
	held   []bool
	rows   []int // all that are held, and some that were
	digit  big.Int
}

// add adds the products of row r of p with itself and the rows below it.
func (c *Column) add(p *biased, r int) {
	for a := range p.planes {
		u := p.plane(r*p.planes + a)
		rest := p.common.sub(p.own[r*p.planes+a])
		k := r * p.planes
		for _, i := range p.Rows[r:] {
			if !c.held[i] {
				c.held[i], c.rows = true, append(c.rows, i)
			}
			for b := range p.planes {
				sum := &c.sums[i*c.planes+a+b]
				*sum = crossed(u, p.plane(k)).add(rest).sub(p.own[k]).add(*sum)
				k++
			}
		}
	}
}

// Take sets dst to entry i, leaves 0 in its place, and returns dst.
func (c *Column) Take(dst *big.Int, i int) *big.Int {
	sums := c.sums[i*c.planes:][:c.planes]
	sums[c.planes-1].integer(dst)
	for t := c.planes - 2; t >= 0; t-- {
		dst.Add(dst.Lsh(dst, DigitBits), sums[t].integer(&c.digit))
	}
	clear(sums)
	c.held[i] = false
	return dst
}

// Rest calls take with the row of each entry that has not been taken and may be nonzero.
func (c *Column) Rest(take func(i int)) {
	for _, i := range c.rows {
		if c.held[i] {
			take(i)
		}
	}
	c.rows = c.rows[:0]
}
