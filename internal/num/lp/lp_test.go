package lp

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

func parse(t *testing.T, text string) *certificates.Polytope {
	t.Helper()
	p := &certificates.Polytope{}
	for line := range strings.SplitSeq(text, ";") {
		var row []*big.Rat
		for field := range strings.FieldsSeq(line) {
			x, err := exact.Parse(field)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, x)
		}
		p.Rows, p.Dimension = append(p.Rows, row), len(row)-1
	}
	return p
}

func examine(t *testing.T, problem *certificates.Polytope) (Ball, []Solution, error) {
	p, err := NewPolytope(problem)
	if err != nil {
		return Ball{}, nil, err
	}
	ball, err := p.InnerBall(t.Context())
	if err != nil {
		return Ball{}, nil, err
	}
	box, err := p.Box(t.Context())
	if quick := p.RequireBounded(t.Context()); (quick == nil) != (err == nil) {
		t.Errorf("%v: the box gives %v, the sum of the slacks %v", problem, err, quick)
	}
	return ball, box, err
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]error{
		"-1 0 0; 1 1 0":                     ErrEmpty,
		"-1 1 0; 0 -1 0":                    ErrEmpty,
		"0 1 0; 0 0 1; -1e-300 -1 -1":       ErrEmpty,
		"0 1 0; 0 0 1; 0 -1 -1":             ErrFlat,
		"0 1 0; 0 0 1; 1 -1 -1; -1 1 1":     ErrFlat,
		"1 0 0":                             ErrUnbounded,
		"0 1 0; 0 0 1":                      ErrUnbounded,
		"0 1 0; 1 -1 0":                     ErrUnbounded,
		"0 1 0; 1 -1 0; 0 0 -1":             ErrUnbounded,
		"0 1 0; 0 0 1; 1e-300 -1 -1; 0 0 0": nil,
	} {
		if _, _, err := examine(t, parse(t, text)); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

func slack(row, x []*big.Rat) *big.Rat {
	sum := new(big.Rat).Set(row[0])
	for j := range x {
		sum.Add(sum, new(big.Rat).Mul(row[j+1], x[j]))
	}
	return sum
}

// Small entries make most of these programs degenerate.
func TestBallsFitAndMultipliersProveOptimality(t *testing.T) {
	rng, solved := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		p := &certificates.Polytope{Dimension: 1 + rng.IntN(4)}
		for range 4 * p.Dimension {
			row := []*big.Rat{big.NewRat(rng.Int64N(3), 3)}
			for range p.Dimension {
				row = append(row, big.NewRat(rng.Int64N(3)-1, 1))
			}
			p.Rows = append(p.Rows, row)
		}
		ball, box, err := examine(t, p)
		if err != nil {
			continue
		}
		solved++
		for _, row := range p.Rows {
			room, norm := slack(row, ball.Center), slack(append([]*big.Rat{new(big.Rat)}, row[1:]...), row[1:])
			norm.Mul(norm, ball.Radius).Mul(norm, ball.Radius)
			if ball.Radius.Sign() <= 0 || room.Sign() < 0 || room.Mul(room, room).Cmp(norm) < 0 {
				t.Fatalf("%v leaves %v", ball, p)
			}
		}
		for side, s := range box {
			checkSide(t, p, side, s)
		}
	}
	if solved < 50 {
		t.Errorf("only %d polytopes were bodies", solved)
	}
}

func checkSide(t *testing.T, p *certificates.Polytope, side int, s Solution) {
	t.Helper()
	for _, row := range p.Rows {
		if slack(row, s.Point).Sign() < 0 {
			t.Fatalf("%v is outside %v", s.Point, p)
		}
	}
	sign := big.NewRat(int64(1-2*(side%2)), 1)
	want := map[int]*big.Rat{0: s.Value, side/2 + 1: sign}
	for j := range p.Dimension + 1 {
		sum := new(big.Rat)
		for k, row := range s.Rows {
			sum.Add(sum, new(big.Rat).Mul(new(big.Rat).Abs(s.Weights[k]), p.Rows[row][j]))
		}
		if want[j] != nil {
			sum.Sub(sum, want[j])
		}
		if sum.Sign() != 0 {
			t.Fatalf("side %d of %v: %v is no proof", side, p, s)
		}
	}
	if reached := new(big.Rat).Mul(sign, s.Point[side/2]); reached.Neg(reached).Cmp(s.Value) != 0 {
		t.Fatalf("side %d of %v: %v does not reach its value", side, p, s)
	}
}
