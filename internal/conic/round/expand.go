package round

import (
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/conic/problem"
)

// Expand returns the entries of the X that a checked witness stands for, rounded down to so many significant figures.
func Expand(p *problem.Problem, x *certificates.SDPPoint, figures int) []problem.Entry {
	parts := x.Face
	if parts == nil {
		for b, block := range p.Blocks {
			parts = append(parts, certificates.FacePart{Block: b, Cone: block.Cone})
		}
	}
	sum := problem.Problem{Entries: []problem.Entry{}}
	for k, part := range parts {
		host := p.Blocks[part.Block]
		basis := part.Basis
		for i := 0; len(part.Basis) == 0 && i < host.Size; i++ {
			basis = append(basis, problem.Unit(i))
		}
		eachEntry(x, k, func(a, b int, value *big.Rat) {
			add := func(i, j int, weight *big.Rat) {
				sum.Entries = append(sum.Entries, problem.Entry{Block: part.Block, Row: i, Col: j, Value: weight.Mul(weight, value)})
			}
			for _, s := range basis[a] {
				if host.Cone != problem.PSD {
					add(s.Index, s.Index, new(big.Rat).Set(s.Value))
					continue
				}
				for _, t := range basis[b] {
					weight := new(big.Rat).Mul(s.Value, t.Value)
					if a != b && s.Index == t.Index {
						weight.Add(weight, weight)
					}
					if a != b || s.Index <= t.Index {
						add(s.Index, t.Index, weight)
					}
				}
			}
		})
	}
	sum.Normalize()
	for k, e := range sum.Entries {
		sum.Entries[k].Value = exact.RoundDown(e.Value, figures-1-exact.Magnitude(e.Value))
	}
	return sum.Entries
}

// eachEntry visits the upper triangle, or the vector, of a block of the witness.
func eachEntry(x *certificates.SDPPoint, k int, visit func(i, j int, value *big.Rat)) {
	block := x.Blocks[k]
	for i, value := range block.Values {
		visit(i, i, value)
	}
	rows, weight := exact.NewRows(block.Factor), exact.Pow2(2*block.Exponent)
	for i := range block.Factor {
		for j := i; j < len(block.Factor); j++ {
			value := new(big.Rat).SetInt(rows.Dot(new(big.Int), i, j))
			value.Mul(value, weight)
			if i == j && x.Margin != nil {
				value.Add(value, x.Margin)
			}
			if len(block.Scale) > 0 {
				value.Mul(value, exact.Pow2(block.Scale[i]+block.Scale[j]))
			}
			visit(i, j, value)
		}
	}
}
