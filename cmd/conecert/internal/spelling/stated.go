package spelling

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/exact/symbolic"
)

// A marker is a fraction over this prime, which the other spellings write in place of a number.
const markerPrime = 1_000_000_000_000_000_003

var marker = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`-?\d+/` + strconv.FormatInt(markerPrime, 10) + `\b`) })

// stated spells the problem with markers, and then replaces them by the texts of its numbers.
func stated(p *certificates.StatedProblem, extension string) []Spelling {
	uncertain := p.Uncertainty != nil
	var numbers []symbolic.Complex
	markers := map[string]*big.Rat{}
	mark := func(z symbolic.Complex) *big.Rat {
		text := z.Text(uncertain)
		if markers[text] == nil {
			numbers = append(numbers, z)
			markers[text] = big.NewRat(int64(len(numbers)), markerPrime)
		}
		return markers[text]
	}
	rest := p.Numbers
	marked := p.Map(func(place int, x *big.Rat) *big.Rat {
		switch {
		case len(rest) > 0 && rest[0].Place == place:
			re, _ := symbolic.Parse(rest[0].Real, uncertain) // the problem is valid
			im, _ := symbolic.Parse(rest[0].Imaginary, uncertain)
			x, rest = mark(symbolic.Complex{Re: re.Re, Im: im.Re}), rest[1:]
		case uncertain && !x.IsInt(): // as a decimal it would be uncertain
			x = mark(symbolic.Real(symbolic.Number(x)))
		}
		return x
	})
	var spellings []Spelling
	switch {
	case marked.SDP != nil:
		spellings = []Spelling{sdpa(marked.SDP)}
	case marked.Conic != nil:
		spellings = []Spelling{cbf(marked.Conic, marked.Weights)}
	case marked.Program != nil:
		spellings = program(marked.Program)
	default:
		spellings = hermitian(marked.Matrix, extension, mark, func(x *big.Rat) (symbolic.Complex, bool) {
			if !marker().MatchString(exact.Format(x)) {
				return symbolic.Real(symbolic.Number(x)), false
			}
			return numbers[x.Num().Int64()-1], true
		})
	}
	for k, spelling := range spellings {
		spellings[k] = func(out *strings.Builder) {
			fmt.Fprint(out, marker().ReplaceAllStringFunc(spelling.Text(), func(text string) string {
				top, _, _ := strings.Cut(text, "/")
				switch k, _ := strconv.Atoi(top); {
				case k > 0 && k <= len(numbers):
					return numbers[k-1].Text(uncertain)
				case k < 0 && -k <= len(numbers):
					return numbers[-k-1].Neg().Text(uncertain)
				}
				return text // a sum of markers, which will not be read back as the problem
			}))
		}
	}
	return spellings
}
