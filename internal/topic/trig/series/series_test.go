package series

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
)

func TestThreeRoutesAgree(t *testing.T) {
	const last = 25
	closedForm := ClosedForm(last)
	if got := fmt.Sprint(closedForm[:5]); got != "[[1] [1 -1] [9 -10 1] [225 -259 35 -1] [11025 -12916 1974 -84 1]]" {
		t.Errorf("Hirschfeld's Table 4.1 is %s", got)
	}
	if strings.ReplaceAll(fmt.Sprint(Definition(last)), "/1", "") != fmt.Sprint(closedForm) {
		t.Error("the definition differs from the closed form")
	}
	if fmt.Sprint(Derivatives(last)) != fmt.Sprint(closedForm) {
		t.Error("Lemma 4.7 differs from the closed form")
	}
}

func TestEvaluateGivesTheTripleAngleFormula(t *testing.T) {
	for n, want := range []string{"3", "-4", "0", "0"} {
		if got := Evaluate(ClosedForm(n)[n], big.NewRat(3, 1)); got.RatString() != want {
			t.Errorf("x^%d in sin(3 arcsin x) has the coefficient %v, want %s", 2*n+1, got, want)
		}
	}
}
