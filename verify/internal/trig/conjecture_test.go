package trig

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/trig/series"
	"github.com/conecert/conecert/verify/internal/proof"
)

func exactRows(n int) certificates.ConjectureProblem {
	return certificates.ConjectureProblem{Method: certificates.ConjectureExact, N: n}
}

func TestConjectureFieldAgreesWithBigIntegers(t *testing.T) {
	primes, _ := conjecturePrimes(t.Context(), 0)
	rng := rand.New(rand.NewPCG(1, 1))
	for _, q := range []uint64{primes[0], 1<<62 + 169, 17} {
		f, modulus := newPrimeField(q), new(big.Int).SetUint64(q)
		values := []int{0, 1, int(q - 1), int(q / 2), int(q/2 + 1), rng.IntN(int(q)), rng.IntN(int(q))}
		for _, x := range values {
			for _, y := range values {
				same := func(got uint64, op func(z, x, y *big.Int) *big.Int) bool {
					want := op(new(big.Int), big.NewInt(int64(x)), big.NewInt(int64(y)))
					return got < q && f.residue(got) == want.Mod(want, modulus).Uint64()
				}
				a, b := f.element(x), f.element(y)
				if !same(f.add(a, b), (*big.Int).Add) || !same(f.sub(a, b), (*big.Int).Sub) || !same(f.mul(a, b), (*big.Int).Mul) {
					t.Errorf("%d and %d modulo %d", x, y, q)
				}
			}
		}
	}
}

func TestConjectureTransformMultiplies(t *testing.T) {
	primes, _ := conjecturePrimes(t.Context(), 0)
	r, rng := newSeriesRing(primes[0], 4*cachedLength), rand.New(rand.NewPCG(2, 2))
	for length := 4; length <= 4*cachedLength; length *= 2 {
		a, b := make([]uint64, length), make([]uint64, length)
		for i := range a {
			a[i], b[i] = rng.Uint64N(r.q), r.q-1-rng.Uint64N(3)
		}
		product := r.multiplyBy(r.prepare(make([]uint64, length), a), b, make([]uint64, length))
		for range 20 {
			n, want := rng.IntN(length), uint64(0)
			for i := range a {
				want = r.add(want, r.mul(a[i], b[(n-i+length)%length]))
			}
			if product[n] != want {
				t.Fatalf("length %d: coefficient %d is wrong", length, n)
			}
		}
	}
}

func TestConjectureDotAgreesWithProducts(t *testing.T) {
	primes, _ := conjecturePrimes(t.Context(), 0)
	f, rng := newPrimeField(primes[0]), rand.New(rand.NewPCG(3, 3))
	edges := []uint64{0, 1, f.q - 1, f.q - 1, f.q - 2, f.q / 2}
	for trial := range 2000 {
		var x, y []uint64
		want := uint64(0)
		for range trial % 40 {
			a, b := edges[rng.IntN(len(edges))], edges[rng.IntN(len(edges))]
			if trial%3 == 0 {
				a, b = rng.Uint64N(f.q), rng.Uint64N(f.q)
			}
			x, y, want = append(x, a), append(y, b), f.add(want, f.mul(a, b))
		}
		if got := f.dot(x, y); got != f.residue(want) {
			t.Fatalf("%v · %v is %d, want %d", x, y, got, f.residue(want))
		}
	}
}

func TestConjectureOddPowersAgreeWithLongMultiplication(t *testing.T) {
	primes, _ := conjecturePrimes(t.Context(), 0)
	rng := rand.New(rand.NewPCG(4, 4))
	for _, terms := range []int{1, 2, 3, 4, 17, 18, 29, 30, 48, 49, 53, 54, 96, 97, 101, 102, 193, 198} { // round the edges of pieces
		r := newSeriesRing(primes[0], transformLength(2*terms))
		times := func(a, b []uint64) []uint64 {
			product := make([]uint64, len(a))
			for n := range product {
				for i := range n + 1 {
					product[n] = r.add(product[n], r.mul(a[i], b[n-i]))
				}
			}
			return product
		}
		want := make([]uint64, terms)
		for i := range want {
			want[i] = rng.Uint64N(r.q)
		}
		next, square := r.oddPowers(want), times(want, want)
		for k := range terms {
			if !slices.Equal(next(), want) {
				t.Fatalf("%d terms: power %d is wrong", terms, 2*k+1)
			}
			want = times(want[:len(want)-1], square)
		}
	}
}

func TestConjectureRowAgreesWithPlainRationals(t *testing.T) {
	same := func(x *big.Int, y *big.Rat) bool { return y.IsInt() && x.Cmp(y.Num()) == 0 }
	for n, want := range series.Definition(37) {
		row, err := ConjectureRow(t.Context(), n, proof.Env{})
		if err != nil || !slices.EqualFunc(row, want, same) {
			t.Fatalf("row %d is %v, %v; want %v", n, row, err, want)
		}
	}
}

func TestConjectureRowGivesNothingButAWholeRow(t *testing.T) {
	looks := 65 // enough to list the primes, and to finish a few
	_, err := ConjectureRow(countdownContext{t.Context(), &looks}, 60, proof.Env{Options: proof.Options{Threads: 1}})
	if !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("interrupted: %v", err)
	}
	if _, err := ConjectureRow(t.Context(), 1000, proof.Env{Options: proof.Options{MaxMemory: 1e6}}); !errors.Is(err, proof.ErrMemory) {
		t.Errorf("in 1 MB: %v", err)
	}
	if _, err := ConjectureRow(t.Context(), -1, proof.Env{}); !errors.Is(err, proof.ErrRejected) {
		t.Errorf("row −1: %v", err)
	}
}

func TestConjectureColumnsAgreeWithPlainRationals(t *testing.T) {
	primes, _ := conjecturePrimes(t.Context(), 0)
	q, rows := new(big.Int).SetUint64(primes[0]), series.Definition(40)
	for _, last := range []int{0, 1, 2, 3, 15, 16, 17, 31, 32, 40} {
		gamma, closedForm := gammaColumns(primes[0], last), closedFormColumns(primes[0], last)
		for k := range last + 1 {
			left, right := gamma(), closedForm()
			for n := k; n <= last; n++ {
				want := new(big.Int).Abs(rows[n][k].Num())
				if want.Mod(want, q); left[n-k] != want.Uint64() || right[n-k] != want.Uint64() {
					t.Fatalf("to row %d, at (%d, %d): γ is %d and p is %d, want %v", last, n, k, left[n-k], right[n-k], want)
				}
			}
		}
	}
}

func TestConjecturePrimesAreJustEnough(t *testing.T) {
	primes, needed := conjecturePrimes(t.Context(), 300)
	products := []*big.Int{big.NewInt(1)}
	for i, q := range primes {
		if q>>62 != 1 || q%(1<<24) != 1 || !new(big.Int).SetUint64(q).ProbablyPrime(8) || i > 0 && q >= primes[i-1] {
			t.Fatalf("prime %d is %d", i, q)
		}
		products = append(products, new(big.Int).Mul(products[i], new(big.Int).SetUint64(q)))
	}
	for n, count := range needed {
		bound := new(big.Int).Mul(big.NewInt(6), series.Factorial(2*n+1))
		if products[count].Cmp(bound) <= 0 || products[count-1].Cmp(bound) > 0 {
			t.Errorf("row %d takes %d primes", n, count)
		}
	}
}

// plantedSweep adds excess to the size of (2n+1)!·p(n,k).
func plantedSweep(n, k int, excess *big.Int) exactSweep {
	return exactSweep{gammaColumns, func(q uint64, last int) columnSource {
		next, call := closedFormColumns(q, last), -1
		return func() []uint64 {
			column := slices.Clone(next())
			if call++; call == k && n <= last {
				column[n-k] = (column[n-k] + new(big.Int).Mod(excess, new(big.Int).SetUint64(q)).Uint64()) % q
			}
			return column
		}
	}}
}

func TestConjectureReportsAPlantedMismatch(t *testing.T) {
	const last = 30
	rows := series.ClosedForm(last)
	primes, _ := conjecturePrimes(t.Context(), last)
	hidden := big.NewInt(1) // seen by the last prime alone
	for _, q := range primes[:len(primes)-1] {
		hidden.Mul(hidden, new(big.Int).SetUint64(q))
	}
	for _, c := range []struct {
		n, k   int
		excess *big.Int
	}{{0, 0, big.NewInt(1)}, {4, 1, big.NewInt(1)}, {last, last, big.NewInt(2)}, {last, 0, big.NewInt(1)}, {last, 7, hidden}} {
		found, _, err := plantedSweep(c.n, c.k, c.excess).run(t.Context(), exactRows(last), proof.Env{}, func(int) {})
		gamma := rows[c.n][c.k]
		wrong := new(big.Int).Add(gamma, new(big.Int).Mul(c.excess, big.NewInt(int64(gamma.Sign()))))
		want := fmt.Sprintf("at n = %d, k = %d: (2n+1)!·γ is %v, but (2n+1)!·p is %v.", c.n, c.k, gamma, wrong)
		if err != nil || found.Claim.Status != certificates.Refuted || !strings.HasSuffix(found.Statement(found.Claim), want) {
			t.Errorf("got %q, %v; want %s", sentence(found), err, want)
		}
	}
	for index := range 3 {
		p := exactRows(last)
		p.Shard = &certificates.ConjectureShard{Index: index, Count: 3}
		found, _, err := plantedSweep(last, 7, hidden).run(t.Context(), p, proof.Env{}, func(int) {})
		if err != nil || (found.Claim.Status == certificates.Refuted) != (index == (len(primes)-1)%3) {
			t.Errorf("shard %d: %v, %v; only the shard of the last prime sees the mismatch", index, found.Claim.Status, err)
		}
	}
}

func TestConjectureInterruptedClaimsOnlyFinishedRows(t *testing.T) {
	_, needed := conjecturePrimes(t.Context(), 60)
	stopAfter := func(p certificates.ConjectureProblem, primes int) (proof.Finding, int, error) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		return ConjectureRows(ctx, p, proof.Env{Options: proof.Options{Threads: 1}}, func(done, _ int) {
			if done == primes {
				stop()
			}
		})
	}
	proved, last, err := stopAfter(exactRows(60), 3)
	if err != nil || needed[last] != 3 || needed[last+1] != 4 || !strings.HasSuffix(sentence(proved), fmt.Sprintf("≤ %d.", last)) {
		t.Errorf("after 3 primes: %q, %d, %v", sentence(proved), last, err)
	}
	for _, p := range []certificates.ConjectureProblem{
		{Method: certificates.ConjectureExact, N: 60, Shard: &certificates.ConjectureShard{Count: 2}},
		{Method: certificates.ConjectureModular, N: 60},
	} {
		if _, _, err := stopAfter(p, 1); !errors.Is(err, proof.ErrUndecided) {
			t.Errorf("%+v, interrupted: %v", p, err)
		}
	}
}

// A countdownContext ends after so many looks at it.
type countdownContext struct {
	context.Context
	looks *int
}

func (c countdownContext) Err() error {
	if *c.looks--; *c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestConjectureCertificateNeedsEveryPrime(t *testing.T) {
	looks := 260 // enough for three primes of eleven
	_, err := CheckConjecture(countdownContext{t.Context(), &looks}, &certificates.Conjecture{Problem: exactRows(60)}, proof.Env{Options: proof.Options{Threads: 1}})
	if !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("an interrupted check gives %v", err)
	}
}

func TestConjectureModularFindsAPlantedRow(t *testing.T) {
	for _, last := range []int{0, 1, 2, 7, 8, 5000} {
		plan := newModularPlan(last)
		if found, err := plan.run(t.Context(), productAt, proof.Env{}, func(int) {}); err != nil || found.Claim.Status != certificates.Probable {
			t.Fatalf("to row %d: %q, %v", last, sentence(found), err)
		}
		for _, row := range []int{0, last / 2, last} {
			found, err := plan.run(t.Context(), func(f primeField, mu uint64, last int, reciprocal []uint64) []uint64 {
				values := productAt(f, mu, last, reciprocal)
				values[row] = f.add(values[row], mu)
				return values
			}, proof.Env{}, func(int) {})
			if err != nil || found.Claim.Status != certificates.Refuted || !strings.Contains(found.Statement(found.Claim), fmt.Sprintf("row n = %d:", row)) {
				t.Errorf("planted in row %d of %d: %q, %v", row, last, sentence(found), err)
			}
		}
	}
}

func TestConjectureModularBound(t *testing.T) {
	for _, n := range []int{0, 1, 1000, 1e6, 1 << 24, 3e7} {
		if bound := ConjectureErrorBound(n); bound.Sign() <= 0 || bound.Cmp(exact.Pow10(-15)) > 0 {
			t.Errorf("n = %d: the bound is %v", n, bound)
		}
	}
	// ε = (677419·2^21 + 2000001)/2^62 = 3.0806e-7, and C(1200, 4)·ε⁴ = 7.74e-16.
	if plan := newModularPlan(1e6); plan.rounds != 4 || exact.Format(plan.errorBound) != "7.8e-16" {
		t.Errorf("the plan for a million rows is %+v", plan)
	}
	if ConjectureErrorBound(-1) != nil || ConjectureErrorBound(1e9) != nil {
		t.Error("a bound for a test that does not exist")
	}
}

func BenchmarkConjectureOnePrime(b *testing.B) {
	primes, _ := conjecturePrimes(b.Context(), 0)
	for b.Loop() {
		if at, err := (exactSweep{gammaColumns, closedFormColumns}).firstMismatch(b.Context(), primes[0], 3000); at != nil || err != nil {
			b.Fatal(at, err)
		}
	}
}

// sentence is the statement of a finding, or "" after an error.
func sentence(found proof.Finding) string {
	if found.Statement == nil {
		return ""
	}
	return found.Statement(found.Claim)
}

func TestConjectureRowsTakeNoWitness(t *testing.T) {
	body := &certificates.Conjecture{Problem: exactRows(3), Witness: certificates.ConjectureWitness{Induction: &certificates.Induction{}}}
	if _, err := CheckConjecture(t.Context(), body, proof.Env{}); !errors.Is(err, proof.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestConjectureProvesNothingBeforeItsFirstPrime(t *testing.T) {
	for _, p := range []certificates.ConjectureProblem{exactRows(5), {Method: certificates.ConjectureModular, N: 5}} {
		if _, _, err := ConjectureRows(t.Context(), p, proof.Env{Options: proof.Options{MaxMemory: 1, Threads: 2}}, nil); !errors.Is(err, proof.ErrMemory) {
			t.Errorf("%s in one byte: got %v", p.Method, err)
		}
	}
	for looks := range 12 { // six to list the one prime, and six for its columns
		left := looks
		_, last, err := ConjectureRows(countdownContext{t.Context(), &left}, exactRows(5), proof.Env{Options: proof.Options{Threads: 1}}, nil)
		if !errors.Is(err, proof.ErrUndecided) {
			t.Errorf("after %d looks: rows to %d, %v", looks, last, err)
		}
	}
	left := 0
	if _, err := ConjectureRow(countdownContext{t.Context(), &left}, 5, proof.Env{}); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("a row: got %v", err)
	}
}

// With fewer primes than rounds, the bound on the error would not hold.
func TestConjectureModularNeedsAPrimeForEachRound(t *testing.T) {
	plan := newModularPlan(5)
	plan.draws = plan.rounds - 1
	if _, err := plan.run(t.Context(), productAt, proof.Env{}, func(int) {}); !errors.Is(err, proof.ErrUndecided) {
		t.Errorf("got %v", err)
	}
}
