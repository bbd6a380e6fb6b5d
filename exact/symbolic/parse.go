package symbolic

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/conecert/conecert/exact"
)

// Parse reads a number without blanks:
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | atom [("^" | "**") signed]
//	atom    = decimal [unit] | unit | "pi" | [function] "(" sum ")"
//	unit    = "j" | "i" | "im" | "I"
//
// With uncertain, each decimal that is not whole is rounded, unless the whole text is p/q.
func Parse(text string, uncertain bool) (Complex, error) {
	if x, err := exact.Parse(text); err == nil {
		e := Number(x)
		e.rounded = uncertain && !x.IsInt() && !strings.Contains(text, "/")
		return Real(e), nil
	}
	p := parser{rest: text, uncertain: uncertain}
	z, err := p.sum()
	if err == nil && p.rest != "" {
		err = p.unexpected()
	}
	return z, err
}

type parser struct {
	rest      string
	uncertain bool
	depth     int
}

func (p *parser) take(token string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *parser) unexpected() error {
	if p.rest == "" {
		return errors.New("it ends too early, and may hold no blanks")
	}
	return fmt.Errorf("%.10q is not expected there", p.rest)
}

func (p *parser) sum() (Complex, error) {
	z, err := p.product()
	for err == nil && !z.tooLong() {
		combine := Add
		if p.take("-") {
			combine = sub
		} else if !p.take("+") {
			return z, nil
		}
		var w Complex
		if w, err = p.product(); err == nil {
			z = Complex{combine(z.Re, w.Re), combine(z.Im, w.Im)}
		}
	}
	return z, orTooLong(err)
}

func orTooLong(err error) error {
	if err == nil {
		return errTooLong
	}
	return err
}

func (p *parser) product() (Complex, error) {
	z, err := p.signed()
	for err == nil && !z.tooLong() {
		divides := p.take("/")
		if !divides && !p.take("*") {
			return z, nil
		}
		before := p.rest
		var w Complex
		switch w, err = p.signed(); {
		case err != nil:
		case divides && imaginaryDecimal().MatchString(before):
			err = errors.New("in 1/2j the j could be above or below the line: write 1j/2 or 1/(2j)")
		case divides:
			z, err = z.over(w)
		default:
			z = z.times(w)
		}
	}
	return z, orTooLong(err)
}

func (p *parser) signed() (Complex, error) {
	const mostDepth = 200
	defer func() { p.depth-- }()
	if p.depth++; p.depth > mostDepth {
		return Complex{}, fmt.Errorf("it is nested %w of %d", exact.ErrLimit, mostDepth)
	}
	if p.take("+") {
		return p.signed()
	}
	if p.take("-") {
		z, err := p.signed()
		if err != nil {
			return z, err
		}
		return z.Neg(), nil
	}
	z, err := p.atom()
	if err != nil || !p.take("^") && !p.take("**") {
		return z, err
	}
	exponent, err := p.signed()
	if err != nil {
		return z, err
	}
	return z.raised(exponent)
}

const decimalPattern = `^(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?`

var (
	decimal          = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(decimalPattern) })
	imaginaryDecimal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(decimalPattern + `[ijI]`) })
	word             = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[a-zA-Zπ]\w*`) })
)

func (p *parser) takeUnit() bool {
	name := word().FindString(p.rest)
	return (name == "j" || name == "i" || name == "im" || name == "I") && p.take(name)
}

func (p *parser) atom() (Complex, error) {
	if digits := decimal().FindString(p.rest); digits != "" {
		p.take(digits)
		x, err := exact.Parse(digits)
		if err != nil {
			return Complex{}, err
		}
		e := Number(x)
		if e.rounded = p.uncertain && !x.IsInt(); p.takeUnit() {
			return Complex{zero, e}, nil
		}
		return Real(e), nil
	}
	if p.takeUnit() {
		return Complex{zero, one}, nil
	}
	name := word().FindString(p.rest)
	p.take(name)
	switch name = strings.ToLower(name); {
	case name == "pi" || name == "π":
		return Real(pi), nil
	case name != "" && functions[name] == nil:
		return Complex{}, fmt.Errorf("%.20q is an unknown function or constant; there are sqrt, cbrt, sin, cos, tan, asin, acos, atan, exp, log, log2, log10, pi and j", name)
	case !p.take("("):
		return Complex{}, p.unexpected()
	}
	z, err := p.sum()
	switch {
	case err != nil:
		return z, err
	case !p.take(")"):
		return z, p.unexpected()
	case name == "":
		return z, nil
	}
	return apply(name, z)
}
