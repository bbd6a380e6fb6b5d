package fuzz

import (
	"math/big"

	"github.com/leanovate/gopter"

	"github.com/conecert/conecert/exact"
)

// A Planted is a problem that was built around its solution, so that its optimum
// is known with no solver. If it falsifies a property, the Suite prints it as a
// file, with the command that proves bounds on the optimum.
type Planted[P any] struct {
	Problem P
	Optimum *big.Rat

	file inputFile
	made []int // the choices that built it
	size int
	from int // where among the simpler choices its own shrinking starts
}

// String gives the optimum and the text of the problem.
func (p Planted[P]) String() string {
	return "optimum " + exact.Format(p.Optimum) + " of\n" + p.file.text
}

func (p Planted[P]) asFile() (inputFile, string) {
	return p.file, "its optimum is " + exact.Format(p.Optimum) + "; to have that enclosed by proof"
}

// plantedGenerator makes a generator that shrinks, from a function that builds a problem of at most the given size.
func plantedGenerator[P any](plant func(c *choices, size int) Planted[P]) gopter.Gen {
	build := func(c *choices, size int) Planted[P] {
		p := plant(c, size)
		p.made, p.size = c.made, size
		return p
	}
	shrinker := func(value any) gopter.Shrink {
		p := value.(Planted[P])
		candidates, tried := simplerChoices(p.made), 0
		return func() (any, bool) {
			// Going on from the last success saves trying the same failures after each.
			for tried < len(candidates) {
				at := (p.from + tried) % len(candidates)
				tried++
				next := build(&choices{replay: candidates[at]}, p.size)
				if isSimpler(next.made, p.made) {
					next.from = at
					return next, true
				}
			}
			return nil, false
		}
	}
	return func(g *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(build(&choices{rng: g.Rng}, max(1, g.MaxSize)), shrinker)
	}
}
