package john

import "slices"

// newMatrix returns rows that lie one after another in memory.
func newMatrix[T any](rows, columns int) [][]T {
	data, matrix := make([]T, rows*columns), make([][]T, rows)
	for i := range matrix {
		matrix[i] = data[i*columns : (i+1)*columns]
	}
	return matrix
}

func transpose[T any](a [][]T) [][]T {
	t := newMatrix[T](len(a[0]), len(a))
	for i, row := range a {
		for j, entry := range row {
			t[j][i] = entry
		}
	}
	return t
}

func mapped[S, T any](values []S, f func(S) T) []T {
	images := make([]T, len(values))
	for i, value := range values {
		images[i] = f(value)
	}
	return images
}

// tabulate returns f(0), …, f(n-1).
func tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

func larger[T any](f arithmetic[T], x, y T) T {
	if f.less(x, y) {
		return y
	}
	return x
}

func smaller[T any](f arithmetic[T], x, y T) T {
	if f.less(y, x) {
		return y
	}
	return x
}

func abs[T any](f arithmetic[T], x T) T { return larger(f, x, f.Sub(f.FromFloat(0), x)) }

// forward returns L⁻¹v.
func forward[T any](f arithmetic[T], l [][]T, v []T) []T {
	x := make([]T, len(v))
	for i, row := range l {
		x[i] = f.Div(f.Sub(v[i], f.Dot(row[:i], x)), row[i])
	}
	return x
}

// backward returns L⁻ᵀv.
func backward[T any](f arithmetic[T], l [][]T, v []T) []T {
	x, column := make([]T, len(v)), make([]T, 0, len(v))
	for i := len(v) - 1; i >= 0; i-- {
		column = column[:0]
		for _, row := range l[i+1:] {
			column = append(column, row[i])
		}
		x[i] = f.Div(f.Sub(v[i], f.Dot(column, x[i+1:])), l[i][i])
	}
	return x
}

// moments returns Σ weights[i]·rows[i]·rows[i]ᵀ; nil weights are all 1.
func moments[T any](f arithmetic[T], rows [][]T, weights []T) [][]T {
	columns := transpose(rows)
	g := newMatrix[T](len(columns), len(columns))
	for i, column := range columns {
		if weights != nil {
			column = tabulate(len(rows), func(k int) T { return f.Mul(weights[k], columns[i][k]) })
		}
		for j := range i + 1 {
			g[i][j] = f.Dot(column, columns[j])
			g[j][i] = g[i][j]
		}
	}
	return g
}

// factor returns the Cholesky factor of g in a lower triangle, or nil.
func factor[T any](f arithmetic[T], g [][]T) [][]T {
	l := newMatrix[T](len(g), len(g))
	for i, row := range g {
		copy(l[i], row)
	}
	if !f.cholesky(l) {
		return nil
	}
	return l
}

// inverse returns (LLᵀ)⁻¹.
func inverse[T any](f arithmetic[T], l [][]T) [][]T {
	return tabulate(len(l), func(i int) []T {
		unit := slices.Repeat([]T{f.FromFloat(0)}, len(l))
		unit[i] = f.FromFloat(1)
		return backward(f, l, forward(f, l, unit))
	})
}

// condition returns Σ gᵢᵢ·(g⁻¹)ᵢᵢ, which is about the condition number of g with its diagonal scaled to 1.
func condition[T any](f arithmetic[T], g, inverse [][]T) T {
	sum := f.FromFloat(0)
	for i := range g {
		sum = f.Add(sum, f.Mul(g[i][i], inverse[i][i]))
	}
	return sum
}

// solveGeneral solves the square system whose right-hand side is its last column, which it overwrites, or returns nil.
func solveGeneral[T any](f arithmetic[T], a [][]T) []T {
	n := len(a)
	for k := range a {
		for i := k + 1; i < n; i++ {
			if f.less(abs(f, a[k][k]), abs(f, a[i][k])) {
				a[k], a[i] = a[i], a[k]
			}
		}
		if !f.less(f.FromFloat(0), abs(f, a[k][k])) {
			return nil
		}
		for _, row := range a[k+1:] {
			ratio := f.Div(row[k], a[k][k])
			for j := k + 1; j <= n; j++ {
				row[j] = f.Sub(row[j], f.Mul(ratio, a[k][j]))
			}
		}
	}
	x := make([]T, n)
	for k := n - 1; k >= 0; k-- {
		x[k] = f.Div(f.Sub(a[k][n], f.Dot(a[k][k+1:n], x[k+1:])), a[k][k])
	}
	return x
}
