package forge

import (
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"testing"
)

// A value is a real number or ±∞. It is worked out with math/big alone, and shares no code with the checker.
type value struct {
	x        *big.Rat
	inexact  bool // x is within 2^-trustedBits of it
	infinite int  // the sign of an infinite value
}

const workingBits, trustedBits = 640, 512

// compare returns the sign of v − x, and 0 if they are too near to tell.
func (v value) compare(x *big.Rat) int {
	if v.infinite != 0 {
		return v.infinite
	}
	d := new(big.Rat).Sub(v.x, x)
	if v.inexact && d.Denom().BitLen()-d.Num().BitLen() > trustedBits {
		return 0
	}
	return d.Sign()
}

func (v value) isBelow(w value) bool {
	if w.infinite != 0 {
		return v.infinite < w.infinite
	}
	return v.compare(w.x) < 0
}

// closedForm evaluates an expression in + − * /, sqrt, exp, log, asin and pi, or else inf or -inf.
func closedForm(text string) value {
	switch text {
	case "inf":
		return value{infinite: 1}
	case "-inf":
		return value{infinite: -1}
	}
	expression, err := parser.ParseExpr(text)
	must(err)
	var v value
	v.x = v.evaluate(expression)
	return v
}

func (v *value) evaluate(e ast.Expr) *big.Rat {
	z := new(big.Rat)
	switch e := e.(type) {
	case *ast.BasicLit:
		z, _ = z.SetString(e.Value)
	case *ast.ParenExpr:
		z = v.evaluate(e.X)
	case *ast.UnaryExpr:
		z.Neg(v.evaluate(e.X))
	case *ast.BinaryExpr:
		operations := map[token.Token]func(x, y *big.Rat) *big.Rat{token.ADD: z.Add, token.SUB: z.Sub, token.MUL: z.Mul, token.QUO: z.Quo}
		operations[e.Op](v.evaluate(e.X), v.evaluate(e.Y))
	case *ast.Ident:
		v.inexact = true
		z = closedForm(map[string]string{"pi": "6*asin(1/2)"}[e.Name]).x
	case *ast.CallExpr:
		v.inexact = true
		functions[e.Fun.(*ast.Ident).Name](long().SetRat(v.evaluate(e.Args[0]))).Rat(z)
	default:
		panic("not a closed form")
	}
	return z
}

func long() *big.Float { return new(big.Float).SetPrec(workingBits) }

var functions = map[string]func(*big.Float) *big.Float{
	"sqrt": func(x *big.Float) *big.Float { return long().Sqrt(x) },
	"exp": func(x *big.Float) *big.Float {
		return series(big.NewFloat(1), x, func(k int64) *big.Rat { return big.NewRat(1, k) })
	},
	"asin": func(x *big.Float) *big.Float {
		return series(x, long().Mul(x, x), func(k int64) *big.Rat { return big.NewRat((2*k-1)*(2*k-1), 2*k*(2*k+1)) })
	},
	"log": func(x *big.Float) *big.Float {
		one := big.NewFloat(1)
		z := long().Quo(long().Sub(x, one), long().Add(x, one))
		return series(long().Add(z, z), long().Mul(z, z), func(k int64) *big.Rat { return big.NewRat(2*k-1, 2*k+1) })
	},
}

// series sums the terms of which the k-th is the one before it times x·ratio(k).
func series(first, x *big.Float, ratio func(k int64) *big.Rat) *big.Float {
	sum, term := long(), long().Set(first)
	for k := int64(1); term.Sign() != 0 && term.MantExp(nil) > -workingBits; k++ {
		sum.Add(sum, term)
		term.Mul(term, x).Mul(term, long().SetRat(ratio(k)))
	}
	return sum
}

func TestClosedFormsMeetTheirIdentities(t *testing.T) {
	for text, sign := range map[string]int{
		"exp(log(10))-10": 0, "4*asin(sqrt(1/2))-pi": 0, "sqrt(2)*sqrt(2)-2+1e-150": 1, "-1e-300": -1,
		"pi-3.141592653589793": 1, "pi-3.141592653589794": -1, "exp(1)-2.718281828459045": 1, "exp(1)-2.718281828459046": -1,
		"inf": 1, "-inf": -1,
	} {
		if got := closedForm(text).compare(new(big.Rat)); got != sign {
			t.Errorf("%s has the sign %d, want %d", text, got, sign)
		}
	}
}
