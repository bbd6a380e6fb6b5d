package linsolve

import (
	"math/big"
	"slices"

	"github.com/conecert/conecert/exact"
)

// Complete returns guess with one coordinate for each independent equation
// changed so that they all hold. A guess that nearly solves them moves little.
func (s *System) Complete(guess []*big.Rat) []*big.Rat {
	x := append(slices.Clone(guess), big.NewRat(1, 1))
	for _, r := range s.rows {
		x[r.pivot] = new(big.Rat)
	}
	known, denominator := exact.ClearDenominators(x)
	// The pivots' coordinates, times denominator, solve B·u = right.
	right := make([]*big.Int, len(s.rows))
	for k := range s.rows {
		right[k] = s.rows[k].dot(known)
		right[k].Neg(right[k])
	}
	numerators, common := s.lift(right)
	common.Mul(common, denominator)
	for _, r := range s.rows {
		x[r.pivot].SetFrac(numerators[r.pivot], common)
	}
	return x[:s.columns]
}

// dot skips the nil entries of x.
func (r *row) dot(x []*big.Int) *big.Int {
	sum, product := new(big.Int), new(big.Int)
	for k, index := range r.index {
		if x[index] != nil {
			sum.Add(sum, product.Mul(r.integers[k], x[index]))
		}
	}
	return sum
}

// lift finds u one digit in base prime at a time, until a fraction with those digits solves the system.
// It returns the numerators by column, and their denominator.
func (s *System) lift(right []*big.Int) ([]*big.Int, *big.Int) {
	residual := slices.Clone(right)
	sum, digit, modulus := make([]*big.Int, s.columns+1), make([]*big.Int, s.columns+1), big.NewInt(1)
	for _, r := range s.rows {
		sum[r.pivot], digit[r.pivot] = new(big.Int), new(big.Int)
	}
	var product big.Int
	for digits, next := 1, 2; ; digits++ {
		solution := s.solveModulo(residual)
		for _, r := range s.rows {
			sum[r.pivot].Add(sum[r.pivot], product.Mul(digit[r.pivot].SetUint64(solution[r.pivot]), modulus))
		}
		for k := range s.rows {
			rest := s.rows[k].dot(digit)
			residual[k] = rest.Quo(rest.Sub(residual[k], rest), bigPrime)
		}
		modulus.Mul(modulus, bigPrime)
		if digits < next {
			continue
		}
		next += 1 + next/2
		if numerators, denominator := reconstruct(sum, modulus); numerators != nil && s.solves(numerators, denominator, right) {
			return numerators, denominator
		}
	}
}

func (s *System) solveModulo(right []*big.Int) []uint64 {
	reduced, x := make([]uint64, len(s.rows)), make([]uint64, s.columns+1)
	for k, r := range s.rows {
		sum := residueOf(right[k])
		for _, m := range r.multiples {
			sum = mulAdd(sum, m.residue, reduced[m.index])
		}
		reduced[k] = mulAdd(0, sum, r.inverse)
	}
	for k, r := range slices.Backward(s.rows) {
		sum := reduced[k]
		for _, c := range r.rest {
			sum = mulAdd(sum, prime-c.residue, x[c.index])
		}
		x[r.pivot] = sum
	}
	return x
}

func (s *System) solves(numerators []*big.Int, denominator *big.Int, right []*big.Int) bool {
	for k := range s.rows {
		if s.rows[k].dot(numerators).Cmp(new(big.Int).Mul(right[k], denominator)) != 0 {
			return false
		}
	}
	return true
}

// reconstruct returns small fractions, over one denominator, that equal the residues; or nil.
func reconstruct(residues []*big.Int, modulus *big.Int) ([]*big.Int, *big.Int) {
	half := modulus.BitLen()/2 - 1
	denominator := big.NewInt(1)
	centred := func(residue *big.Int) *big.Int {
		n := new(big.Int).Mul(residue, denominator)
		if n.Mod(n, modulus).BitLen() >= modulus.BitLen()-1 {
			n.Sub(n, modulus)
		}
		return n
	}
	for _, residue := range residues {
		if residue == nil {
			continue
		}
		// Euclid's algorithm, stopped half way (Wang). Once the denominator is complete it takes no step.
		before, remainder, factorBefore, factor := new(big.Int).Set(modulus), centred(residue), new(big.Int), big.NewInt(1)
		for quotient := new(big.Int); remainder.BitLen() > half; {
			quotient.QuoRem(before, remainder, before)
			factorBefore.Sub(factorBefore, quotient.Mul(quotient, factor))
			before, remainder, factorBefore, factor = remainder, before, factor, factorBefore
		}
		if denominator.Mul(denominator, factor.Abs(factor)).BitLen() > half {
			return nil, nil
		}
	}
	numerators := make([]*big.Int, len(residues))
	for j, residue := range residues {
		if residue != nil {
			numerators[j] = centred(residue)
		}
	}
	return numerators, denominator
}
