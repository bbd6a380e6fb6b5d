package psd

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify/internal/proof"
)

func TestEachRuleRunsInTheArithmeticThatWasAskedFor(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	long := new(big.Int).Exp(big.NewInt(3), big.NewInt(400), nil)
	for name, a := range map[string]exact.Symmetric{
		"diagonal":        matrixOf(2, 0, 0, 1, 1, 1, 5),
		"barely dominant": {Size: 2, Entries: []exact.Entry{{Row: 0, Col: 0, Value: long}, {Row: 1, Col: 0, Value: long}, {Row: 1, Col: 1, Value: long}}},
		"definite":        randomGram(rng, 12, 11, 1, 10, 1),
		"singular":        randomGram(rng, 30, 20, 1, 0, 0),
		"sparse singular": randomGram(rng, 40, 30, 0.1, 90, 0),
	} {
		for method, want := range map[proof.Method]string{proof.MethodAuto: "integer", proof.MethodBigFloat: "bigfloat"} {
			env := honest(proof.Options{Method: method})
			env.Record = new(proof.Record)
			err := Check(t.Context(), a, nil, env)
			if err == nil {
				_, err = NullSpace(t.Context(), a, env)
			}
			if got := env.Record.Method(); err != nil || got != want {
				t.Errorf("%s: %s ran, want %s; %v", name, got, want, err)
			}
		}
	}
}

// The second opinion must not take the first one's word.
func TestIntervalsRefuseAMatrixThatIsNotDominant(t *testing.T) {
	long := new(big.Int).Lsh(big.NewInt(1), 500)
	less := new(big.Int).Sub(long, big.NewInt(1))
	a := exact.Symmetric{Size: 2, Entries: []exact.Entry{{Row: 0, Col: 0, Value: long}, {Row: 1, Col: 0, Value: long}, {Row: 1, Col: 1, Value: less}}}
	err := components(a, nil)[0].acceptDominant(t.Context(), honest(proof.Options{Method: proof.MethodBigFloat}))
	if !errors.Is(err, errUseless) {
		t.Errorf("got %v", err)
	}
}

func TestIntervalsRefuseSquaresThatAreTooLong(t *testing.T) {
	for bits, want := range map[uint]error{1 << 20: proof.ErrMemory, mostScale / 4: errUseless} {
		long := new(big.Int).Lsh(big.NewInt(1), bits)
		m := components(exact.Symmetric{Size: 2, Entries: []exact.Entry{{Row: 0, Col: 0, Value: long}, {Row: 1, Col: 0, Value: big.NewInt(1)}}}, nil)[0]
		err := m.checkSquares(t.Context(), nil, honest(proof.Options{Method: proof.MethodBigFloat, MaxMemory: 1e6}))
		if !errors.Is(err, want) {
			t.Errorf("%d bits: got %v, want %v", bits, err, want)
		}
	}
}
