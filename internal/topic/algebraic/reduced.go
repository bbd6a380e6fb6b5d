package algebraic

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact/field"
	"github.com/conecert/conecert/internal/conic/problem"
	"github.com/conecert/conecert/internal/num/recognise"
)

// A reduced system is its inequalities on the rows that are left, as the (Y) of a program.
type reduced struct {
	*system
	free   []int         // the unknown of each y; those that move no inequality are 0
	blocks []*inequality // of the program
	rows   [][]int       // by block
	terms  map[[3]int]affine
}

func (s *system) reduced(ctx context.Context) *reduced {
	r := &reduced{system: s, terms: map[[3]int]affine{}}
	independent := echelon{s.Numbers, map[int]affine{}}
	for _, q := range s.inequalities {
		var rows []int
		for i, row := range q.entries {
			if !q.dropped[i] && slices.ContainsFunc(row, func(a affine) bool { return len(s.reduce(a)) > 0 }) {
				rows = append(rows, i)
			}
		}
		for i := 0; i < len(rows) && ctx.Err() == nil; i++ {
			for j := i; j < len(rows) && ctx.Err() == nil; j++ {
				entry := s.reduce(q.entries[rows[i]][rows[j]])
				r.terms[[3]int{len(r.blocks), i, j}] = entry
				direction := maps.Clone(entry)
				delete(direction, 0)
				independent.impose(ctx, direction)
			}
		}
		if len(rows) > 0 {
			r.blocks, r.rows = append(r.blocks, q), append(r.rows, rows)
		}
	}
	r.free = slices.Sorted(maps.Keys(independent.solved))
	return r
}

func approximate(numbers *recognise.Numbers, x field.Element, bits int) *big.Rat {
	if len(x) == 1 {
		return x[0]
	}
	value, _ := numbers.Float(x, bits).Rat(nil)
	return value
}

// program rounds the numbers to so many bits.
func (r *reduced) program(bits int) *problem.Problem {
	p, objective := &problem.Problem{}, r.reduce(r.objective)
	matrixOf := map[int]int{0: 0}
	for k, j := range r.free {
		p.Costs, matrixOf[j] = append(p.Costs, approximate(r.Numbers, objective[j], bits)), k+1
	}
	for _, rows := range r.rows {
		p.Blocks = append(p.Blocks, problem.Block{Cone: problem.PSD, Size: len(rows)})
	}
	for at, entry := range r.terms {
		for j, x := range entry {
			if j == 0 {
				x = x.Times(minusOne[0])
			}
			if matrix, isFree := matrixOf[j]; isFree {
				p.Entries = append(p.Entries, problem.Entry{Matrix: matrix, Block: at[0], Row: at[1], Col: at[2], Value: approximate(r.Numbers, x, bits)})
			}
		}
	}
	p.Normalize()
	return p
}

// lift returns all the unknowns, exactly.
func (r *reduced) lift(y []*big.Rat) []field.Element {
	given := map[int]*big.Rat{0: one[0]}
	for k, j := range r.free {
		given[j] = y[k]
	}
	values := make([]field.Element, r.unknowns)
	for k := range values {
		for j, c := range r.reduce(affine{k + 1: one}) {
			if given[j] != nil {
				values[k] = values[k].Plus(given[j], c)
			}
		}
	}
	return values
}
