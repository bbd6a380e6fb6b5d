package psd

import (
	"context"
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/panel"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A Column is a sparse vector of integers, times 2^Shift. No row comes twice.
type Column struct {
	Terms []Term
	Shift uint
	Twice bool // it stands for two equal columns
}

// A Term is an entry of a Column.
type Term struct {
	Row   int
	Value *big.Int
}

// Gram returns a multiple of Σ vvᵀ over the columns v, which have m rows.
func Gram(ctx context.Context, columns []Column, m int, multiple *big.Int, env proof.Env) (exact.Symmetric, error) {
	var groups [][]Column
	var crowded []Column
	pairs, terms, bits := 0.0, 0, 0
	for at, column := range columns {
		count := len(column.Terms)
		// Columns that most rows touch share a panel, where products are many times faster.
		if count > m/3 {
			crowded = append(crowded, column)
		} else if count > 0 {
			groups = append(groups, columns[at:at+1])
		}
		pairs += float64(count) * float64(count+1) / 2
		terms, bits = terms+count, max(bits, column.longest())
	}
	const bytesPerEntry = 100
	entries := min(pairs, float64(m)*float64(m+1)/2)
	if err := env.Afford(entries*float64(bytesPerEntry+(2*bits+multiple.BitLen())/8) + float64(terms)*float64(bits)/4); err != nil {
		return exact.Symmetric{}, err
	}
	groups = slices.AppendSeq(groups, slices.Chunk(crowded, panel.Widest))
	panels := make([]proof.Panel, len(groups))
	const workPerTerm = 30
	workers := env.Workers(workPerTerm * float64(terms))
	proof.Parallel(workers, workers, func(worker int) {
		for k := worker; k < len(groups); k += workers {
			panels[k] = panelOf(groups[k])
		}
	})
	sum, _ := panel.NewSum(m, panels) // panel.Set keeps digits in range
	workers, err := sum.Workers(env)
	if err != nil {
		return exact.Symmetric{}, err
	}
	parts := make([][]exact.Entry, m)
	err = sum.Columns(ctx, workers, func(_, j int, column *panel.Column) {
		var x big.Int
		parts[j] = make([]exact.Entry, len(column.Rows))
		values := proof.Zeros(len(column.Rows))
		for k, i := range column.Rows {
			parts[j][k] = exact.Entry{Row: i, Col: j, Value: values[k].Mul(column.At(i).Int(&x), multiple)}
		}
	})
	gram := exact.Symmetric{Size: m}
	count := m // so that the caller can add a diagonal without a copy
	for _, part := range parts {
		count += len(part)
	}
	gram.Entries = slices.Grow(gram.Entries, count)
	for _, part := range parts {
		gram.Entries = append(gram.Entries, part...)
	}
	return gram, err
}

// longest returns the most bits of the shifted integers.
func (c Column) longest() (bits int) {
	for _, t := range c.Terms {
		bits = max(bits, t.Value.BitLen()+int(c.Shift))
	}
	return bits
}

func (c Column) copies() int {
	if c.Twice {
		return 2
	}
	return 1
}

func panelOf(group []Column) proof.Panel {
	var rows []int
	width, bits := 0, 0
	for _, column := range group {
		for _, t := range column.Terms {
			rows = append(rows, t.Row)
		}
		width, bits = width+column.copies(), max(bits, column.longest())
	}
	slices.Sort(rows)
	result, c := panel.New(slices.Clone(slices.Compact(rows)), width, bits), 0
	for _, column := range group {
		for range column.copies() {
			for _, t := range column.Terms {
				r, _ := slices.BinarySearch(result.Rows, t.Row)
				panel.Set(result, r, c, t.Value, int(column.Shift))
			}
			c++
		}
	}
	return result
}
