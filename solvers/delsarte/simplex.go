package delsarte

import (
	"context"
	"errors"
	"math/big"
)

// simplex is the revised simplex method on the dual program:
// maximise the sum of y_t over y >= 0 with -sum y_t P_k(t) + slack_k = 1 for each k.
// The prices of its rows are the f_k.
type simplex struct {
	*gegenbauer
	tolerance      *big.Float
	inverse        [][]*big.Float // of the basis
	weights        []*big.Float   // values of the basic variables
	points         []*big.Float   // the t of each basic variable; nil for a slack
	prices         []*big.Float
	pivots         int
	value, ceiling *big.Float // 1 + the objective, which only rises, and where to give up
}

// column holds P_1(t)..P_d(t), which is minus the column of y_t.
type column struct {
	t      *big.Float
	values []*big.Float
}

var errStalled = errors.New("delsarte: the simplex method stalled")

func newSimplex(basis *gegenbauer, options Options) *simplex {
	d, bits := basis.degree, options.Bits
	lp := &simplex{
		gegenbauer: basis, tolerance: new(big.Float).SetMantExp(big.NewFloat(1), -bits),
		weights: basis.vector(d), points: make([]*big.Float, d), prices: basis.vector(d),
		value: basis.number().SetInt64(1), ceiling: options.Ceiling,
	}
	for k := range d {
		lp.inverse = append(lp.inverse, basis.vector(d))
		lp.inverse[k][k].SetInt64(1)
		// Sharp codes make many constraints tight at once. Unequal right-hand sides break the ties.
		nudge := big.NewFloat(1 + float64(k*k+k)/float64(d*d+7))
		lp.weights[k].Add(big.NewFloat(1), nudge.SetMantExp(nudge, -bits-8))
	}
	return lp
}

func (lp *simplex) columns(points []*big.Float) []column {
	pool := make([]column, len(points))
	for i, t := range points {
		pool[i] = column{t, lp.values(t, lp.degree)}
	}
	return pool
}

func (lp *simplex) dot(x, y []*big.Float) *big.Float {
	sum, next, term := lp.number(), lp.number(), lp.number()
	for i := range x {
		if x[i].Sign() != 0 {
			sum, next = next.Add(sum, term.Mul(x[i], y[i])), sum
		}
	}
	return sum
}

// optimize pivots until no slack and no column of the pool improves the objective.
func (lp *simplex) optimize(ctx context.Context, pool []column) (pivots int, err error) {
	for {
		// Pricing the pool costs more than a pivot, so the columns that improve are used up first.
		shortlist := lp.improving(pool)
		before := pivots
		for ; ; pivots++ {
			if err := ctx.Err(); err != nil {
				return pivots, err
			}
			t, direction, gain := lp.entering(shortlist)
			if direction == nil {
				break
			}
			if err := lp.pivot(t, direction, gain); err != nil {
				return pivots, err
			}
		}
		if pivots == before {
			return pivots, nil
		}
	}
}

func (lp *simplex) gain(c column) *big.Float {
	value := lp.dot(lp.prices, c.values)
	return value.Add(value, big.NewFloat(1))
}

// improving returns the local maxima of the gain, where it is positive, along a sorted pool.
func (lp *simplex) improving(pool []column) []column {
	gains := make([]*big.Float, len(pool))
	for i, c := range pool {
		gains[i] = lp.gain(c)
	}
	var list []column
	for i, gain := range gains {
		beaten := (i > 0 && gains[i-1].Cmp(gain) > 0) || (i+1 < len(pool) && gains[i+1].Cmp(gain) >= 0)
		if gain.Cmp(lp.tolerance) > 0 && !beaten {
			list = append(list, pool[i])
		}
	}
	return list
}

// entering picks the variable of largest reduced cost, and expresses its column in the basis.
func (lp *simplex) entering(pool []column) (t *big.Float, direction []*big.Float, gain *big.Float) {
	gain = lp.tolerance
	slack, chosen := -1, -1
	for k, price := range lp.prices {
		if cost := lp.number().Neg(price); cost.Cmp(gain) > 0 {
			slack, gain = k, cost
		}
	}
	for i, c := range pool {
		if cost := lp.gain(c); cost.Cmp(gain) > 0 {
			chosen, gain = i, cost
		}
	}
	for _, row := range lp.inverse {
		switch {
		case chosen >= 0:
			entry := lp.dot(row, pool[chosen].values)
			t, direction = pool[chosen].t, append(direction, entry.Neg(entry))
		case slack >= 0:
			direction = append(direction, lp.number().Set(row[slack]))
		}
	}
	return t, direction, gain
}

func (lp *simplex) pivot(t *big.Float, direction []*big.Float, gain *big.Float) error {
	lp.pivots++
	if lp.pivots > 2*(lp.degree+5)*int(lp.precision) {
		return errStalled
	}
	leaving, step := lp.ratioTest(direction)
	if leaving < 0 {
		return ErrDegreeTooLow
	}
	pivotRow := lp.inverse[leaving]
	scale := lp.number().Quo(big.NewFloat(1), direction[leaving])
	for _, entry := range pivotRow {
		entry.Mul(entry, scale)
	}
	for i, row := range lp.inverse {
		if i != leaving {
			lp.subtractMultiple(row, direction[i], pivotRow)
		}
	}
	lp.subtractMultiple(lp.prices, lp.number().Neg(gain), pivotRow)
	lp.subtractMultiple(lp.weights, step, direction)
	lp.weights[leaving], lp.points[leaving] = step, t
	lp.value.Add(lp.value, lp.number().Mul(step, gain))
	if lp.ceiling != nil && lp.value.Cmp(lp.ceiling) > 0 {
		return ErrNoGain
	}
	return nil
}

// ratioTest returns the row that first reaches zero along the direction, or -1.
func (lp *simplex) ratioTest(direction []*big.Float) (leaving int, step *big.Float) {
	leaving = -1
	noise := -int(lp.precision) * 3 / 4
	for i, entry := range direction {
		if entry.Sign() <= 0 || entry.MantExp(nil) < noise {
			continue
		}
		if ratio := lp.number().Quo(lp.weights[i], entry); leaving < 0 || ratio.Cmp(step) < 0 {
			leaving, step = i, ratio
		}
	}
	return leaving, step
}

// subtractMultiple sets y to y - a x.
func (lp *simplex) subtractMultiple(y []*big.Float, a *big.Float, x []*big.Float) {
	term, spare := lp.number(), lp.number()
	for j := range y {
		if x[j].Sign() != 0 {
			// big.Float allocates when a result overwrites an operand.
			y[j], spare = spare.Sub(y[j], term.Mul(a, x[j])), y[j]
		}
	}
}
