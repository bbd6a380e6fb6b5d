package forge

import (
	"math"
	"math/big"
	"reflect"
	"strconv"

	"github.com/conecert/conecert/exact"
)

// words lists the values of the keys that have only a few.
var words = map[string][]string{
	"status": {"optimal", "enclosed", "bounded", "primal-infeasible", "dual-infeasible", "infeasible", "unbounded",
		"proved", "refuted", "probable", "tested", "unproved"},
	"relation": {">=", ">", "<=", "<", "=", "!="},
	"form":     {"x", "y"},
	"op":       {"number", "variable", "sum", "product", "negative", "abs", "reciprocal", "power", "root"},
	"cone":     {"psd", "nonnegative", "second-order", "free", "zero", "nonpositive", "rotated"},
}

func (f *forger) changeLeaf(n *node) bool {
	old := n.text
	switch {
	case n.isNumber():
		n.set(f.otherNumber(n))
	case n.isIndex():
		n.text = strconv.FormatInt(f.otherIndex(n), 10)
	case n.typ.Kind() == reflect.Bool:
		n.text = strconv.FormatBool(old != "true")
	case words[n.key] != nil:
		n.text = pick(f, words[n.key]...)
	default:
		n.text = f.otherText(old)
	}
	// Equal numbers often have to stay equal, as in a symmetric matrix.
	if n.isNumber() && f.IntN(3) == 0 {
		for _, twin := range f.own.find(func(m *node) bool { return m.typ == n.typ && m.text == old }) {
			twin.text = n.text
		}
	}
	return n.text != old
}

func (n *node) number() *big.Rat {
	x, err := exact.Parse(n.text)
	must(err)
	return x
}

// set rounds x away from zero if n must be whole.
func (n *node) set(x *big.Rat) {
	switch {
	case n.typ == fractionType:
		n.text = exact.Format(x)
	case x.Sign() < 0:
		n.text = exact.Floor(x).String()
	default:
		n.text = exact.Ceil(x).String()
	}
}

// step returns a number of either sign, from about 1 down to far less than float64 can see.
func (f *forger) step() *big.Rat {
	digit := big.NewRat(pick[int64](f, -1, 1)*(1+f.Int64N(9)), 1)
	return digit.Mul(digit, exact.Pow10(-f.IntN(pick(f, 3, 20, 60))))
}

func (f *forger) factor() *big.Rat {
	switch f.IntN(10) {
	case 0:
		return new(big.Rat)
	case 1, 2:
		return big.NewRat(-1, 1)
	case 3, 4:
		return big.NewRat(1+f.Int64N(8), pick[int64](f, 1, 2, 3, 4, -2))
	case 5:
		return exact.Pow2(pick(f, -1, 1) * pick(f, 10, 31, 32, 53, 63, 64, 128, 1100))
	}
	return exact.Sum(big.NewRat(1, 1), f.step())
}

func (f *forger) otherNumber(n *node) *big.Rat {
	x := n.number()
	switch lot := f.IntN(10); {
	case lot == 0:
		return big.NewRat(f.Int64N(7)-3, 1)
	case lot > 3:
		return exact.Product(x, f.factor())
	case n.typ == wholeType:
		return exact.Sum(x, big.NewRat(f.Int64N(7)-3, 1))
	}
	return exact.Sum(x, f.step())
}

// otherIndex avoids sizes in the thousands, which are allowed and only make a check long.
func (f *forger) otherIndex(n *node) int64 {
	i, err := strconv.ParseInt(n.text, 10, 64)
	must(err)
	switch lot := f.IntN(20); {
	case lot == 0:
		most := int64(math.MaxInt64) >> (64 - n.typ.Bits())
		return pick(f, most, -most-1, most/2+1, most>>(n.typ.Bits()/2)+1)
	case lot < 4:
		return -i
	case lot < 7:
		return pick(f, 0, i/2, 2*i)
	case lot < 12:
		return f.Int64N(pick[int64](f, 4, 4, 12, 40)) - 1
	}
	return i + pick[int64](f, -2, -1, -1, 1, 1, 2)
}

// otherText edits a search tree or an expression.
func (f *forger) otherText(text string) string {
	const alphabet = "abcdefghijkB....+()*?!-123/"
	from := f.IntN(len(text) + 1)
	to := min(from+pick(f, 0, 1, 1, 1, 2, 3, f.IntN(len(text)+1)), len(text))
	letter := string(alphabet[f.IntN(len(alphabet))])
	return text[:from] + pick(f, "", ".", letter, letter, letter+".", text[from:to]+text[from:to]) + text[to:]
}

// changeTogether changes several numbers below n in a way that may keep an equation between them.
func (f *forger) changeTogether(n *node) bool {
	numbers := n.find((*node).isNumber)
	if len(numbers) < 2 {
		return false
	}
	switch f.IntN(4) {
	case 0:
		a, b, step := pick(f, numbers...), pick(f, numbers...), f.step()
		a.set(exact.Sum(a.number(), step))
		b.set(exact.Sum(b.number(), step.Neg(step)))
	case 1:
		step := f.step()
		for _, m := range numbers {
			m.set(exact.Sum(m.number(), step))
		}
	default:
		factor := f.factor()
		for _, m := range numbers {
			m.set(exact.Product(m.number(), factor))
		}
	}
	return true
}
