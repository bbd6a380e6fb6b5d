package lean

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/conecert/conecert/exact"
)

// A formula is an expression of a theorem. Its text and its term, an Expr of the library, have the same
// shape, so that Lean finds them equal by unfolding.
type formula struct {
	op      string // a constructor of Expr
	numeral *big.Int
	n       int // a variable, or an exponent
	args    []*formula
}

func variable(v int) *formula { return &formula{op: "var", n: v} }

func apply(op string, args ...*formula) *formula { return &formula{op: op, args: args} }

func power(base *formula, n int) *formula { return &formula{op: "pow", n: n, args: []*formula{base}} }

func number(x *big.Rat) *formula {
	e := &formula{op: "num", numeral: new(big.Int).Abs(x.Num())}
	if x.Sign() < 0 {
		e = apply("neg", e)
	}
	if !x.IsInt() {
		e = apply("div", e, &formula{op: "num", numeral: x.Denom()})
	}
	return e
}

func whole(n int64) *formula { return number(big.NewRat(n, 1)) }

// written returns a polynomial as one writes it.
func written(p exact.Polynomial) *formula {
	sum := whole(0)
	for k, m := range p.Monomials() {
		var term *formula
		if size := new(big.Rat).Abs(p[m]); k == 0 && size.Cmp(p[m]) != 0 {
			term = number(p[m])
		} else if m.Degree() == 0 || size.Cmp(one) != 0 {
			term = number(size)
		}
		for v, exponent := range m.Powers() {
			factor := variable(v)
			if exponent > 1 {
				factor = power(factor, exponent)
			}
			switch {
			case term == nil:
				term = factor
			case term.op == "neg" && term.args[0].op == "num" && term.args[0].numeral.BitLen() == 1:
				term = apply("neg", factor)
			default:
				term = apply("mul", term, factor)
			}
		}
		switch {
		case k == 0:
			sum = term
		case p[m].Sign() < 0:
			sum = apply("sub", sum, term)
		default:
			sum = apply("add", sum, term)
		}
	}
	return sum
}

// walk visits the arguments of each part before that part.
func (e *formula) walk(visit func(*formula)) {
	for _, arg := range e.args {
		arg.walk(visit)
	}
	visit(e)
}

func (e *formula) count(op string) (n int) {
	e.walk(func(part *formula) {
		if part.op == op {
			n++
		}
	})
	return n
}

func (e *formula) term() string {
	var text strings.Builder
	e.writeTerm(&text)
	return text.String()
}

func (e *formula) writeTerm(text *strings.Builder) {
	text.WriteString("(Expr." + e.op)
	for _, arg := range e.args {
		text.WriteByte(' ')
		arg.writeTerm(text)
	}
	switch e.op {
	case "num":
		fmt.Fprint(text, " ", e.numeral)
	case "var", "pow":
		fmt.Fprint(text, " ", e.n)
	}
	text.WriteByte(')')
}

// Lean's precedences.
const (
	bindsAsSum     = 65
	bindsAsProduct = 70
	bindsAsPower   = 75
	bindsAsAtom    = 100
)

var operators = map[string]struct {
	sign  string
	binds int
}{"add": {" + ", bindsAsSum}, "sub": {" - ", bindsAsSum}, "mul": {" * ", bindsAsProduct}, "div": {" / ", bindsAsProduct}}

// text spells the formula with these names for its variables.
func (e *formula) text(names []string) string {
	// Lean leaves the type of each bare exponent open to the end, which takes quadratic time.
	const mostBareExponents = 40
	w := formulaWriter{names: names, exponent: " ^ %d"}
	if e.count("pow") > mostBareExponents {
		w.exponent = " ^ (%d : Nat)"
	}
	w.write(e, 0)
	return w.String()
}

type formulaWriter struct {
	strings.Builder
	names    []string
	exponent string
}

func (w *formulaWriter) write(e *formula, least int) {
	operator, isInfix := operators[e.op]
	if isInfix && operator.binds < least || (e.op == "neg" || e.op == "pow") && bindsAsPower < least {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	switch e.op {
	case "num":
		w.WriteString(e.numeral.String())
	case "var":
		w.WriteString(w.names[e.n])
	case "neg":
		w.WriteByte('-')
		if e.args[0].op == "neg" { // two signs would open a comment
			w.write(e.args[0], bindsAsAtom)
		} else {
			w.write(e.args[0], bindsAsPower)
		}
	case "pow":
		w.write(e.args[0], bindsAsAtom)
		_, _ = fmt.Fprintf(w, w.exponent, e.n)
	default:
		w.write(e.args[0], operator.binds)
		w.WriteString(operator.sign)
		w.write(e.args[1], operator.binds+1)
	}
}

// A comparison says that left − right has the signs.
type comparison struct {
	left  *formula
	signs signs
	right *formula
}

func (c comparison) term() string {
	return fmt.Sprintf("⟨%s, .%s, %s⟩", c.left.term(), c.signs.name(), c.right.term())
}

func (c comparison) text(names []string) string {
	left := c.left.text(names)
	if c.left.count("var")+c.right.count("var") == 0 {
		left = "(" + left + " : K)"
	}
	return left + " " + relations[c.signs].symbol + " " + c.right.text(names)
}

// plainName matches names that are identifiers in Lean, and no keywords.
var plainName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-zα-κμ-ω][0-9_]*$`) })

// identifier spells the name of a variable, which is letters, digits and _. Between guillemets any such word
// is an identifier. Those that the theorem uses for something else get a prime, which no variable has.
func identifier(name string) string {
	switch {
	case slices.Contains([]string{"K", "Nat", "False", "Witness", "Conecert", "absolute"}, name):
		return name + "'"
	case plainName().MatchString(name):
		return name
	}
	return "«" + name + "»"
}

// subscripted returns a name that no variable has.
func subscripted(stem string, k int) string {
	return stem + strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, fmt.Sprint(k))
}
