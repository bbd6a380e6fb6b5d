package round

import (
	"math/big"
	"slices"
	"strings"

	"github.com/conecert/conecert/exact"
)

// ShortY returns y with decimals of so many places for its longer fractions, or nil if that saves little.
// An entry with a cost stays, and so does cᵀy.
func ShortY(y, costs []*big.Rat, places int) []*big.Rat {
	const leastSaved = 1000 // characters; fewer are not worth the risk of a second check
	short, saved := slices.Clone(y), 0
	for i, value := range y {
		if costs[i].Sign() != 0 {
			continue
		}
		long := exact.Format(value)
		if !strings.Contains(long, "/") {
			continue
		}
		rounded := exact.RoundDown(value, places)
		if shorter := len(long) - len(exact.Format(rounded)); shorter > 0 {
			short[i], saved = rounded, saved+shorter
		}
	}
	if saved < leastSaved {
		return nil
	}
	return short
}
