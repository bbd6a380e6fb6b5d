package psd

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/hint/factor"
	"github.com/conecert/conecert/verify/internal/proof"
)

// A script offers what it is given, whatever the matrix.
type script struct {
	hints []proof.Hint
	basis []exact.Vector
	err   error
}

func (s script) PSD(context.Context, proof.Matrix, proof.Machine) iter.Seq2[proof.Hint, error] {
	return func(yield func(proof.Hint, error) bool) {
		for _, hint := range s.hints {
			if !yield(hint, nil) {
				return
			}
		}
		if s.err != nil {
			yield(proof.Hint{}, s.err)
		}
	}
}

func (s script) NullSpace(context.Context, proof.Matrix, proof.Machine) ([]proof.Square, []exact.Vector, error) {
	return s.hints[0].Squares, s.basis, s.err
}

func integers(values ...int64) []big.Int {
	v := make([]big.Int, len(values))
	for i, x := range values {
		v[i].SetInt64(x)
	}
	return v
}

func square(denominator int64, rows []int, values ...int64) proof.Square {
	return proof.Square{Rows: rows, Values: integers(values...), Denominator: big.NewInt(denominator)}
}

func squares(s ...proof.Square) proof.Hint { return proof.Hint{Squares: s} }

func factorOf(scale []int, width int, rows []int, digits ...int64) proof.Hint {
	return proof.Hint{Scale: scale, Panels: []proof.Panel{{Rows: rows, Width: width, Digits: digits}}}
}

func TestEachConditionOnAHint(t *testing.T) {
	twoByTwo := func(a, b, c int64) exact.Symmetric { return matrixOf(2, 0, 0, a, 0, 1, b, 1, 1, c) }
	both, unit := []int{0, 1}, []int{0, 0}
	// (10, 20) squared is [100 200; 200 400].
	definite, singular, indefinite := twoByTwo(103, 200, 403), twoByTwo(100, 200, 400), twoByTwo(100, 200, 399)
	path := matrixOf(3, 0, 0, 109, 0, 1, 100, 1, 1, 109, 1, 2, 100, 2, 2, 109) // indefinite, and near (10, 10, 10) squared on its pattern
	type row struct {
		a      exact.Symmetric
		hint   proof.Hint
		proves bool
	}
	cases := func() map[string]row {
		shared := []int64{10 - 1<<62, -1 << 62, 20 - 1<<62, -1 << 62}
		return map[string]row{
			"a factor":                  {definite, factorOf(unit, 2, both, 10, 0, 20, 0), true},
			"a scaled factor":           {definite, factorOf([]int{3, 2}, 2, both, 0, 80, 0, 80), true},
			"a factor of two digits":    {definite, factorOf([]int{62, 62}, 2, both, 0, 0, 10, 0, 0, 0, 20, 0), true},
			"a negative diagonal":       {indefinite, factorOf(unit, 2, both, 10, 0, 20, 0), false},
			"a residual below":          {twoByTwo(103, 210, 420), factorOf(unit, 2, both, 10, 0, 20, 0), false},
			"a residual beside":         {twoByTwo(120, 220, 403), factorOf(unit, 2, both, 10, 0, 20, 0), false},
			"a negative residual":       {twoByTwo(109, -900, 409), factorOf(unit, 2, both, 10, 0, 20, 0), false},
			"fill":                      {path, factorOf([]int{0, 0, 0}, 2, []int{0, 1, 2}, 10, 0, 10, 0, 10, 0), false},
			"negative fill":             {matrixOf(3, 0, 0, 109, 0, 1, 100, 1, 1, 109, 1, 2, -100, 2, 2, 109), factorOf([]int{0, 0, 0}, 2, []int{0, 1, 2}, 10, 0, 10, 0, -10, 0), false},
			"all rounded to zero":       {indefinite, proof.Hint{Scale: []int{-99, -99}}, false},
			"scales that would wrap":    {indefinite, proof.Hint{Scale: []int{math.MinInt + 99, 0}}, false},
			"scales that wrap upward":   {indefinite, proof.Hint{Scale: []int{math.MaxInt - 9, 0}}, false},
			"an entry past its digits":  {twoByTwo(9, 1<<62, 9), proof.Hint{Scale: []int{31, 31}}, false},
			"too few scales":            {indefinite, proof.Hint{Scale: []int{0}}, false},
			"an empty hint":             {indefinite, proof.Hint{}, false},
			"a row twice":               {indefinite, factorOf(unit, 2, []int{0, 0}, 10, 0, 20, 0), false},
			"rows that fall":            {definite, factorOf(unit, 2, []int{1, 0}, 20, 0, 10, 0), false},
			"a row past the end":        {indefinite, factorOf(unit, 2, []int{0, 2}, 10, 0, 20, 0), false},
			"no rows":                   {indefinite, factorOf(unit, 2, nil), false},
			"no width":                  {indefinite, factorOf(unit, 0, both), false},
			"an odd width":              {definite, factorOf(unit, 1, both, 10, 20), false},
			"too few digits":            {indefinite, factorOf(unit, 2, both, 10), false},
			"a digit out of range":      {definite, factorOf(unit, 2, both, 10, 1<<62, 20, math.MinInt64), false},
			"panels that share digits":  {indefinite, proof.Hint{Scale: unit, Panels: []proof.Panel{{Rows: both, Width: 2, Digits: shared}, {Rows: both, Width: 2, Digits: shared}}}, false},
			"a square":                  {singular, squares(square(1, both, 100, 200)), true},
			"a square over 3":           {singular, squares(square(3, both, 300, 600)), true},
			"two squares":               {twoByTwo(2, 3, 5), squares(square(1, both, 2, 3), square(2, []int{1}, 1)), true},
			"a remainder":               {indefinite, squares(square(1, both, 100, 200)), false},
			"a negative pivot":          {indefinite, squares(square(1, both, 100, 200), square(100, []int{1}, -100)), false},
			"a negative denominator":    {indefinite, squares(square(1, both, 100, 200), square(-100, []int{1}, 100)), false},
			"a pivot of zero":           {twoByTwo(0, 1, 0), squares(square(1, both, 0, 0), square(1, []int{0}, 0)), false},
			"a denominator of zero":     {indefinite, squares(square(0, both, 100, 200)), false},
			"no denominator":            {indefinite, squares(proof.Square{Rows: both, Values: integers(100, 200)}), false},
			"too few values":            {indefinite, squares(square(1, both, 100)), false},
			"a square's row twice":      {indefinite, squares(square(1, []int{0, 0}, 100, 200)), false},
			"a square past the end":     {indefinite, squares(square(1, []int{0, 2}, 100, 200)), false},
			"an inexact step":           {twoByTwo(1, 2, 3), squares(square(1, both, 1, 2), square(1, []int{1}, 1), square(4, []int{1}, 1)), false},
			"an inexact change of unit": {twoByTwo(4, 7, 12), squares(square(1, both, 4, 7), square(1, []int{1}, 1)), false},
			"a step that rounds to 0":   {twoByTwo(4, 7, 12), squares(square(1, both, 4, 7), square(4, []int{1}, 1)), false},
			"a unit that rounds to 1":   {twoByTwo(4, 7, 14), squares(square(1, both, 4, 7), square(1, []int{1}, 1)), false},
			"a vector of value zero":    {singular, proof.Hint{Vector: integers(2, -1)}, false},
			"a positive vector":         {definite, proof.Hint{Vector: integers(1, 1)}, false},
			"a long vector":             {definite, proof.Hint{Vector: integers(1, 1, 1)}, false},
		}
	}
	for _, method := range []proof.Method{proof.MethodAuto, proof.MethodBigFloat} {
		for name, c := range cases() {
			err := Check(t.Context(), c.a, nil, proof.Env{Options: proof.Options{Method: method}, Factors: script{hints: []proof.Hint{c.hint}}})
			if c.proves && err != nil || !c.proves && !errors.Is(err, proof.ErrUndecided) {
				t.Errorf("%s, method %d: got %v", name, method, err)
			}
		}
	}
}

func TestASourceOfHintsCannotReject(t *testing.T) {
	definite := matrixOf(2, 0, 0, 103, 0, 1, 200, 1, 1, 403)
	for _, claim := range []error{nil, &NotPSDError{}, proof.ErrRejected, errors.New("anything")} {
		err := Check(t.Context(), definite, nil, proof.Env{Factors: script{err: claim}})
		if !errors.Is(err, proof.ErrUndecided) || errors.Is(err, proof.ErrRejected) {
			t.Errorf("after %v: got %v", claim, err)
		}
	}
	if err := Check(t.Context(), definite, nil, proof.Env{Factors: script{err: proof.ErrMemory}}); err.Error() != proof.ErrMemory.Error() {
		t.Errorf("out of memory: got %v", err)
	}
	late := script{hints: []proof.Hint{{}, {Vector: integers(1, 1)}, factorOf([]int{0, 0}, 2, []int{0, 1}, 10, 0, 20, 0)}}
	if err := Check(t.Context(), definite, nil, proof.Env{Factors: late}); err != nil {
		t.Errorf("a good hint after bad ones: %v", err)
	}
}

// A liar finds honest hints for a twin of the matrix, and spoils most of them.
type liar struct {
	factor.Finder
	twin exact.Symmetric
	rng  *rand.Rand
}

func (l liar) PSD(ctx context.Context, a proof.Matrix, machine proof.Machine) iter.Seq2[proof.Hint, error] {
	a.Diagonal(new(big.Int), 0).Lsh(big.NewInt(1), 999) // a copy, so this must change nothing
	return func(yield func(proof.Hint, error) bool) {
		for hint, err := range l.Finder.PSD(ctx, components(l.twin, nil)[0], machine) {
			for range l.rng.IntN(3) {
				l.spoil(&hint)
			}
			if !yield(hint, err) {
				return
			}
		}
	}
}

func (l liar) spoil(hint *proof.Hint) {
	step := int64(2*l.rng.IntN(2)-1) << l.rng.IntN(63)
	switch {
	case hint.Vector != nil:
		x := &hint.Vector[l.rng.IntN(len(hint.Vector))]
		x.Add(x, big.NewInt(step))
	case len(hint.Squares) > 1 && l.rng.IntN(2) == 0:
		k := l.rng.IntN(len(hint.Squares))
		hint.Squares = slices.Delete(slices.Clone(hint.Squares), k, k+1)
	case len(hint.Squares) > 0:
		s := &hint.Squares[l.rng.IntN(len(hint.Squares))]
		s.Denominator = new(big.Int).Add(s.Denominator, big.NewInt(step))
	case len(hint.Scale) > 0 && l.rng.IntN(2) == 0:
		hint.Scale[l.rng.IntN(len(hint.Scale))] += l.rng.IntN(400) - 200
	case len(hint.Panels) > 0:
		digits := hint.Panels[l.rng.IntN(len(hint.Panels))].Digits
		digits[l.rng.IntN(len(digits))] += step
	}
}

// The twin lies on the other side of the boundary, by one unit in up to 200 bits.
func TestLyingHintsNeverGiveAFalseAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	undecided := 0
	for trial := range 1500 {
		n, scale := 2+rng.IntN(7), uint(rng.IntN(200))
		shift, twinShift := rng.Int64N(3)-1, rng.Int64N(3)-1
		of := func(shift int64) exact.Symmetric {
			return randomGram(rand.New(rand.NewPCG(uint64(trial), 0)), n, n-1, 1, scale, shift)
		}
		if parts := components(of(twinShift), nil); len(parts) != 1 || parts[0].Size() == 1 {
			continue
		}
		env := proof.Env{Options: proof.Options{Method: proof.Method(trial % 2)}, Factors: liar{twin: of(twinShift), rng: rng}}
		switch err := Check(t.Context(), of(shift), nil, env); {
		case errors.Is(err, proof.ErrUndecided):
			undecided++
		case (err == nil) != (shift >= 0):
			t.Fatalf("trial %d: shift %d, hints for %d: got %v", trial, shift, twinShift, err)
		}
	}
	if undecided < 300 || undecided > 1300 {
		t.Errorf("the lies cost %d proofs of 1500; both outcomes should be common", undecided)
	}
}

func vector(values ...int64) exact.Vector {
	dense := make([]*big.Rat, len(values))
	for i, x := range values {
		dense[i] = big.NewRat(x, 1)
	}
	return exact.SparseVector(dense)
}

func TestTheRankRuleWantsTheWholeNullSpace(t *testing.T) {
	ones := matrixOf(3, 0, 0, 2, 0, 1, 2, 0, 2, 2, 1, 1, 2, 1, 2, 2, 2, 2, 2)
	all := []int{0, 1, 2}
	whole, halves := squares(square(1, all, 2, 2, 2)), squares(square(1, all, 1, 1, 1), square(1, all, 1, 1, 1))
	u, v, one := vector(1, -1, 0), vector(1, 0, -1), big.NewRat(1, 1)
	for name, c := range map[string]struct {
		hint  proof.Hint
		basis []exact.Vector
	}{
		"honest":              {whole, []exact.Vector{u, v}},
		"too few":             {whole, []exact.Vector{u}},
		"a vector twice":      {whole, []exact.Vector{u, u}},
		"a zero vector":       {whole, []exact.Vector{u, {}}},
		"a zero as own entry": {whole, []exact.Vector{{{Index: 2, Value: new(big.Rat)}}, u}},
		"no value":            {whole, []exact.Vector{u, {{Index: 2}}}},
		"an index twice":      {whole, []exact.Vector{u, append(vector(1, 0, 5), exact.Term{Index: 0, Value: big.NewRat(-5, 1)})}},
		"an index past it":    {whole, []exact.Vector{u, {{Index: 3, Value: one}}}},
		"not null":            {whole, []exact.Vector{u, vector(1, 0, 1)}},
		"dependent squares":   {halves, []exact.Vector{u}},
		"false squares":       {squares(square(1, all, 2, 2, 2), square(1, []int{1}, 1)), []exact.Vector{u}},
	} {
		basis, err := NullSpace(t.Context(), ones, proof.Env{Factors: script{hints: []proof.Hint{c.hint}, basis: c.basis}})
		if name == "honest" && len(basis) != 2 || name != "honest" && !errors.Is(err, proof.ErrUndecided) {
			t.Errorf("%s: got %v, %v", name, basis, err)
		}
	}
	ownRowFirst := script{hints: []proof.Hint{whole}, basis: []exact.Vector{v, vector(0, 1, -1)}}
	if basis, err := NullSpace(t.Context(), ones, proof.Env{Factors: ownRowFirst}); err != nil || len(basis) != 2 {
		t.Errorf("vectors that share their last row: got %v, %v", basis, err)
	}
	failing := script{hints: []proof.Hint{whole}, basis: []exact.Vector{u, v}, err: proof.ErrMemory}
	if _, err := NullSpace(t.Context(), ones, proof.Env{Factors: failing}); !errors.Is(err, proof.ErrMemory) {
		t.Errorf("out of memory: got %v", err)
	}
}

func TestNullSpaceAgreesWithElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for range 200 {
		n := 1 + rng.IntN(10)
		a := randomGram(rng, n, rng.IntN(n+1), rng.Float64(), 0, 0)
		rows := make([][]*big.Rat, n)
		for i := range rows {
			rows[i] = make([]*big.Rat, n)
		}
		for _, e := range a.Entries {
			rows[e.Row][e.Col], rows[e.Col][e.Row] = new(big.Rat).SetInt(e.Value), new(big.Rat).SetInt(e.Value)
		}
		basis, err := NullSpace(t.Context(), a, honest(proof.Options{}))
		// The row space and the null space together are everything.
		span := exact.Echelon{Columns: n}
		for _, row := range rows {
			span.Add(exact.SparseVector(row))
		}
		rank := span.Rank()
		for _, v := range basis {
			span.Add(v)
		}
		if err != nil || len(basis) != n-rank || span.Rank() != n {
			t.Fatalf("%d rows of rank %d: %d vectors, %v", n, rank, len(basis), err)
		}
	}
}

func TestExtremeScalesAreOnlyUseless(t *testing.T) {
	indefinite := matrixOf(2, 0, 0, 100, 0, 1, 200, 1, 1, 399)
	for _, method := range []proof.Method{proof.MethodAuto, proof.MethodBigFloat} {
		for _, scale := range []int{-mostScale - 1, -mostScale, mostScale, mostScale + 1} {
			hints := script{hints: []proof.Hint{{Scale: []int{scale, scale}}}}
			err := Check(t.Context(), indefinite, nil, proof.Env{Options: proof.Options{Method: method}, Factors: hints})
			if !errors.Is(err, errUseless) {
				t.Errorf("scale %d, method %d: got %v", scale, method, err)
			}
		}
	}
}

// A reuser clears its vector as soon as it has control again.
type reuser struct{ script }

func (reuser) PSD(context.Context, proof.Matrix, proof.Machine) iter.Seq2[proof.Hint, error] {
	return func(yield func(proof.Hint, error) bool) {
		v := integers(2, -1)
		yield(proof.Hint{Vector: v}, nil)
		v[0].SetInt64(0)
	}
}

func TestARefutationHoldsTheVectorThatWasChecked(t *testing.T) {
	expect(t, matrixOf(2, 0, 0, 100, 0, 1, 200, 1, 1, 399), nil, proof.Env{Factors: reuser{}}, false)
}

func TestEachRuleStopsAtItsLimits(t *testing.T) {
	both := []int{0, 1}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	check := func(ctx context.Context, opts proof.Options, corner int64, hint proof.Hint) error {
		a := matrixOf(2, 0, 0, 100+corner, 0, 1, 200, 1, 1, 400+corner)
		return Check(ctx, a, nil, proof.Env{Options: opts, Factors: script{hints: []proof.Hint{hint}}})
	}
	residual := func(ctx context.Context, method proof.Method, limit int64) error {
		return check(ctx, proof.Options{Method: method, MaxMemory: limit}, 3, factorOf([]int{0, 0}, 2, both, 10, 0, 20, 0))
	}
	for name, c := range map[string]struct{ got, want error }{
		"integers, stopped":        {residual(ended, proof.MethodAuto, 0), context.Canceled},
		"integers in 50 bytes":     {residual(t.Context(), proof.MethodAuto, 50), proof.ErrMemory},
		"integers in 500 bytes":    {residual(t.Context(), proof.MethodAuto, 500), nil},
		"intervals, stopped":       {residual(ended, proof.MethodBigFloat, 0), context.Canceled},
		"intervals in 500 bytes":   {residual(t.Context(), proof.MethodBigFloat, 500), proof.ErrMemory},
		"intervals in 5,000 bytes": {residual(t.Context(), proof.MethodBigFloat, 5000), nil},
		"squares, stopped":         {check(ended, proof.Options{}, 0, squares(square(1, both, 100, 200))), context.Canceled},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: got %v; want %v", name, c.got, c.want)
		}
	}
}

func TestARefutationOutweighsAnUndecidedComponent(t *testing.T) {
	env := proof.Env{Factors: script{hints: []proof.Hint{{Vector: integers(2, -1)}}}}
	a := matrixOf(4, 0, 0, 100, 0, 1, 200, 1, 1, 399, 2, 2, 103, 2, 3, 200, 3, 3, 403)
	expect(t, a, nil, env, false)
	expect(t, a, []int{2, 3, 0, 1}, env, false)
}
