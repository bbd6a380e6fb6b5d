package ellipsoid

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/conecert/conecert/internal/num/bignum"
)

// An Invariant is one of the lemmas on which the method rests, by its number in Gribling's thesis.
type Invariant int

// The invariants.
const (
	Bounded   Invariant = 4 // Aₖ ≻ 0, ‖xₖ − a₀‖ ≤ R·2ᵏ, ‖Aₖ‖ ≤ R²·2ᵏ and ‖Aₖ⁻¹‖ ≤ R⁻²·4ᵏ
	Contains  Invariant = 5 // the rounded ellipsoid contains the kept half of the one before
	Shrinking Invariant = 6 // det Aₖ₊₁ < exp(−2/(5n))·det Aₖ
)

// String names the invariant.
func (i Invariant) String() string {
	words := map[Invariant]string{
		Bounded:   "the matrix stays positive definite and bounded",
		Contains:  "the rounded ellipsoid contains the kept half",
		Shrinking: "the volume shrinks",
	}
	return fmt.Sprintf("Lemma %d (%s)", int(i), words[i])
}

// A Failure is the first step, counted from 1, at which the worst case of the
// rounding error breaks an invariant.
type Failure struct {
	Invariant Invariant
	Step      int
}

// A monitor follows the invariants through bounds on ‖A‖ and ‖A⁻¹‖, held as
// logarithms to base 2 because they leave the range of a float64.
type monitor struct {
	n             float64
	bits          int
	norm, inverse float64
	peakInverse   float64
	failures      []Failure
}

// admit records what the next step would break, and reports whether the run
// can make it: only the loss of containment ends a run. form is aᵀAa.
func (m *monitor) admit(step int, normal []*big.Int, form *big.Int) bool {
	n, bits := m.n, float64(m.bits)
	if n == 1 {
		if !m.require(Contains, step, 2*step <= m.bits) {
			return false
		}
		m.peakInverse = float64(2 * step)
		return true
	}
	grow := math.Log2(1 + 1.5/(n*n))
	// By Sherman and Morrison, the unrounded inverse is (A⁻¹ + 2/(n−1)·aaᵀ/aᵀAa)/grow.
	inverse := addLogs(m.inverse, math.Log2(2/(n-1))+log2(bignum.Dot(normal, normal))+bits-log2(form)) - grow
	distortion := n * math.Exp2(inverse-bits)
	m.require(Bounded, step, distortion < 1)
	m.require(Shrinking, step, n*(grow*math.Ln2+math.Log1p(distortion))+math.Log1p(-2/(n+1)) < -2/(5*n))
	if !m.require(Contains, step, contains(n, inverse, bits)) {
		return false
	}
	m.peakInverse = max(m.peakInverse, inverse)
	m.inverse = inverse - math.Log2(1-distortion)
	m.norm = addLogs(m.norm+grow, math.Log2(n)-bits)
	return true
}

// review tests the bounds of Lemma 4 after a step.
func (m *monitor) review(step int, x []*big.Int) {
	longest := 0
	for _, entry := range x {
		longest = max(longest, entry.BitLen())
	}
	k := float64(step)
	near := float64(longest-m.bits)+math.Log2(m.n)/2 <= k || log2(bignum.Dot(x, x))/2-float64(m.bits) <= k
	m.require(Bounded, step, near && m.norm <= k && m.inverse <= 2*k)
}

func (m *monitor) require(invariant Invariant, step int, holds bool) bool {
	if !holds && !slices.ContainsFunc(m.failures, func(f Failure) bool { return f.Invariant == invariant }) {
		m.failures = append(m.failures, Failure{invariant, step})
	}
	return holds
}

// contains is the condition of Lemma 5, (√q + η√(n/λ))² ≤ 1 − nη/λ, with a
// margin that covers the floats here and the slack that the checker keeps.
func contains(n, logInverse, bits float64) bool {
	slack := (n*n - 3) / (2*n*n*n*n + n*n - 3)
	shift := math.Sqrt(n)*math.Exp2(logInverse/2-bits) + 0x1p-39
	return 2*math.Sqrt(1-slack)*shift+shift*shift+n*math.Exp2(logInverse-bits) <= slack*(1-1e-6)
}

// bitsNeeded returns the least precision at which Lemma 5 holds for ellipsoids as thin as those seen.
func (m *monitor) bitsNeeded() int {
	bits := max(1, int(m.peakInverse))
	for m.n > 1 && bits < m.bits && !contains(m.n, m.peakInverse, float64(bits)) {
		bits++
	}
	return bits
}

func addLogs(x, y float64) float64 {
	return max(x, y) + math.Log2(1+math.Exp2(-math.Abs(x-y)))
}
