package fuzz

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"
)

// suiteRecorder collects the failures that a Suite reports.
type suiteRecorder struct {
	testing.TB
	failures string
}

func (r *suiteRecorder) Errorf(format string, args ...any) {
	r.failures += fmt.Sprintf(format, args...)
}
func (r *suiteRecorder) Fatalf(format string, args ...any) { r.Errorf(format, args...) }

func useDefaultSuiteSettings(t *testing.T) {
	for _, name := range []string{"SEED", "COUNT", "SIZE"} {
		t.Setenv("CONECERT_FUZZ_"+name, "")
	}
}

func TestSuiteReportsEveryWayToFail(t *testing.T) {
	useDefaultSuiteSettings(t)
	always := prop.ForAll(func(*big.Int) bool { return true }, Integers())
	undecidedWhenSmall := func(large bool) gopter.Prop {
		return prop.ForAll(func(x *big.Int) *gopter.PropResult {
			if x.BitLen() < 10 {
				return Undecided()
			}
			return gopter.NewPropResult(large, "")
		}, Integers())
	}
	for want, run := range map[string]func(*Suite){
		"two properties are named":   func(s *Suite) { s.Holds("a", always); s.Costly(2).Holds("a", always) },
		"should have been falsified": func(s *Suite) { s.Falsifies("a", always) },
		"too many cases":             func(s *Suite) { s.Holds("a", undecidedWhenSmall(true)) },
		"times: +512":                func(s *Suite) { s.Holds("a", undecidedWhenSmall(false)) },
		"boom":                       func(s *Suite) { s.Falsifies("a", prop.ForAll(func(*big.Int) bool { panic("boom") }, Integers())) },
	} {
		r := &suiteRecorder{TB: t}
		if run(NewSuite(r)); !strings.Contains(r.failures, want) {
			t.Errorf("reported %q, want %q", r.failures, want)
		}
	}
}

func TestSuitePrintsTheSettingsThatRepeatAFailure(t *testing.T) {
	t.Setenv("CONECERT_FUZZ_SEED", "77")
	t.Setenv("CONECERT_FUZZ_COUNT", "3000")
	t.Setenv("CONECERT_FUZZ_SIZE", "5")
	failure := func() string {
		r, cases := &suiteRecorder{TB: t}, 0
		NewSuite(r).Costly(10).Holds("late", prop.ForAll(func(v []*big.Rat) bool { cases++; return cases < 200 || len(v) < 3 }, Vectors()))
		return r.failures
	}
	first := failure()
	useDefaultSuiteSettings(t)
	_, command, _ := strings.Cut(first, "to repeat: ")
	settings, test, _ := strings.Cut(command, " go test ")
	for _, setting := range strings.Fields(settings) {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
	if again := failure(); again != first || test != "-run '^"+t.Name()+"$'" {
		t.Errorf("first %s\nthen %s", first, again)
	}
}

func TestDecidersRefuseWhatIsNotASymmetricMatrix(t *testing.T) {
	one, two := big.NewRat(1, 1), big.NewRat(2, 1)
	for _, x := range [][][]*big.Rat{nil, {{one, one}}, {{one, one}, {one}}, {{one, one}, {two, one}}, {{one, nil}, {one, one}}} {
		if InTA(x).Status != gopter.PropError || IsPSD(x).Status != gopter.PropError {
			t.Errorf("%v is decided", x)
		}
	}
}

func TestSuiteFollowsTheEnvironment(t *testing.T) {
	lengths := func(seed string) (seen []int) {
		t.Setenv("CONECERT_FUZZ_SEED", seed)
		NewSuite(t).Holds("a", prop.ForAll(func(v []*big.Rat) bool { seen = append(seen, len(v)); return len(v) <= 3 }, Vectors()))
		return seen
	}
	t.Setenv("CONECERT_FUZZ_COUNT", "70")
	t.Setenv("CONECERT_FUZZ_SIZE", "3")
	if a := lengths("5"); len(a) != 70 || fmt.Sprint(a) != fmt.Sprint(lengths("5")) || fmt.Sprint(a) == fmt.Sprint(lengths("6")) {
		t.Errorf("the cases do not follow seed and count: %v", a)
	}
	t.Setenv("CONECERT_FUZZ_COUNT", "many")
	r := &suiteRecorder{TB: t}
	if NewSuite(r); !strings.Contains(r.failures, "CONECERT_FUZZ_COUNT") {
		t.Errorf("a bad count is reported as %q", r.failures)
	}
}

func TestGeneratorsShrinkToTheSimplestCounterexample(t *testing.T) {
	useDefaultSuiteSettings(t)
	s, five := NewSuite(t), big.NewRat(5, 1)
	for want, p := range map[string]gopter.Prop{
		"1000":      prop.ForAll(func(x *big.Int) bool { return x.Cmp(big.NewInt(1000)) < 0 }, Integers()),
		"5/1":       prop.ForAll(func(x *big.Rat) bool { return x.Cmp(five) < 0 }, Rationals()),
		"6/1":       prop.ForAll(func(x *big.Rat) bool { return x.Cmp(five) <= 0 }, RationalsBetween(five, big.NewRat(6, 1))),
		"[0/1 0/1]": prop.ForAll(func(v []*big.Rat) bool { return len(v) < 2 }, Vectors()),
		"[[-1/1]]":  prop.ForAll(func(a [][]*big.Rat) bool { return a[0][0].Sign() >= 0 }, SymmetricMatrices()),
	} {
		if args := s.Falsifies(want, p); len(args) != 1 || args[0].String() != want {
			t.Errorf("shrunk to %v, want %s", args, want)
		}
	}
}
