package fuzz

import (
	"math/rand"
	"slices"
)

// choices are the small numbers from which a planted problem is built. They are drawn
// at random, or else replayed. Any list of them builds a problem with the right answer, so
// shrinking the list cannot spoil it. The idea is that of MacIver's Hypothesis.
type choices struct {
	rng    *rand.Rand // nil in a replay
	replay []int      // followed by zeros
	made   []int
}

// below chooses from 0 to n − 1. Builders let 0 stand for what is simplest.
func (c *choices) below(n int) int {
	choice := 0
	if c.rng != nil {
		choice = c.rng.Intn(n)
	} else if len(c.made) < len(c.replay) {
		choice = c.replay[len(c.made)] % n
	}
	c.made = append(c.made, choice)
	return choice
}

// signed chooses from 0, 1, −1, 2, −2 and so on to ±bound.
func (c *choices) signed(bound int) int64 {
	choice := int64(c.below(2*bound + 1))
	if choice%2 == 1 {
		return (choice + 1) / 2
	}
	return -choice / 2
}

// subset chooses a set of numbers from 0 as one choice, so that the later choices keep their places if the problem shrinks.
func (c *choices) subset() (contains func(int) bool) {
	const period = 30 // so that the choice fits any int
	members := c.below(1 << period)
	return func(i int) bool { return (members>>(i%period))&1 == 1 }
}

// another chooses whether a list goes on, which it does about so many times.
// Unlike a length chosen beforehand, that lets shrinking cut out an element.
func (c *choices) another(about int) bool { return c.below(about+1) > 0 }

// simplerChoices lists copies of made without a run of choices, and with one choice lower.
func simplerChoices(made []int) (simpler [][]int) {
	const longestRun = 8 // the choices of one element of a list
	for i, choice := range made {
		lower := []int{0, choice / 2, choice - 1}
		for bit := 1; bit < choice; bit *= 2 {
			lower = append(lower, choice&^bit) // for a subset, one member less
		}
		slices.Sort(lower)
		for _, x := range slices.Compact(lower) {
			if 0 <= x && x < choice {
				simpler = append(simpler, slices.Replace(slices.Clone(made), i, i+1, x))
			}
		}
		for end := min(len(made), i+longestRun); end > i; end-- {
			simpler = append(simpler, slices.Delete(slices.Clone(made), i, end))
		}
	}
	return simpler
}

// isSimpler orders lists by length and then as words, so that shrinking ends.
func isSimpler(a, b []int) bool {
	return len(a) < len(b) || len(a) == len(b) && slices.Compare(a, b) < 0
}
