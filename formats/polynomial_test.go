package formats

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func expandedText(t *testing.T, text string) (expanded string, notes []string) {
	t.Helper()
	s := sourceOf(t, "p", text)
	names, p, err := ReadPolynomial(s)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return p.Exact().Text(names), s.Notes()
}

func TestPolynomialSpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		"x^2 - 2*x*y + y^2": {"(x-y)^2", "(x − y)²", "x**2 - 2x y + y**2", "x^2-2xy+y^2", "[x-y](x–y)", "x^{2} - 2·x×y + y^(2)",
			"x^2 + y^2 >= 2*x*y", "2xy ≤ x²+y²", "x^2 # first\n - 2*x*y\n + y^2;", `\left(x-y\right)^2`, "(x\u00a0-\u2009y)^2"},
		"1/3*x^6":            {"x^6/3", "1/3x^6", "⅓x⁶", "3^-1*x^6", "x^6/(1+2)", "x^6*3⁻¹", "x^6÷3"},
		"-x^2":               {"-x^2", "0-x^2", "-(-x)^2", "+-x^2", "x*-x", "- - -x^2"},
		"20":                 {"2e+1", "2E1", "20.", ".2e2", "200e−1", "2^2*5", "20*x^0", "20*0^0"},
		"2*d + 1":            {"2d+1"},
		"2*e + 1":            {"2e + 1", "2*e+1"},
		"1/10*alpha":         {"0.1alpha"},
		"x2*x10 + x1":        {"x10*x2 + x1", "x₁₀x₂ + x₁ + 0x10*x2"},
		"x_1^2 + x_12":       {"x_1^2 + x_{12}", "x[1]^2 + x[12]"},
		"x_12*x_1_2":         {"x[1,2]*x[12]", "x[1, 2]x_12", "x_{1,2}x_{12}", "x_{1}_{2} x_12"},
		"1/2*t^2 - 3/4*t":    {"(1//2)*t^2 - (3//4)*t", "1//2t² - 3//4*t", "t^2 // 2 - 3 // 4 * t", "t^2//2 - 3t//2^2"},
		"α^10":               {"α¹⁰"},
		"x^3 + x^2*y - x*y2": {"x^2(x+y) - x*y2"},
		"0":                  {"x - x", "0^5"},
	} {
		for _, text := range spellings {
			if got, _ := expandedText(t, text); got != want {
				t.Errorf("%q is read as %s, not %s", text, got, want)
			}
		}
	}
}

func TestPolynomialOfTheHighestDegree(t *testing.T) {
	if got, _ := expandedText(t, "(x^20 + 1)^50"); !strings.HasPrefix(got, "x^1000 + 50*x^980 + 1225*x^960") {
		t.Errorf("read as %.50s", got)
	}
}

func TestPolynomialInEverySavedForm(t *testing.T) {
	for name, text := range savedForms(t, "# a square\nx² − 2x\n+ 1\n") {
		if got, _ := expandedText(t, text); got != "x^2 - 2*x + 1" {
			t.Errorf("%s: read as %s", name, got)
		}
	}
}

func TestPolynomialNotesDoubtfulNames(t *testing.T) {
	for text, want := range map[string]string{
		"x + y + xy": "the product x*y", "x + xy": "one variable", "pi*x": "as a variable", "alpha + a + x1": "",
	} {
		if _, notes := expandedText(t, text); (want == "") != (len(notes) == 0) || !strings.Contains(strings.Join(notes, ""), want) {
			t.Errorf("%q has the notes %q, want %q", text, notes, want)
		}
	}
}

func TestPolynomialErrors(t *testing.T) {
	var many strings.Builder
	for v := range 10_001 {
		fmt.Fprintf(&many, "+x%d", v)
	}
	for _, c := range []struct {
		text  string
		line  int
		words string
	}{
		{"", 1, "column 1: expected a number"},
		{"x^", 1, "column 3: expected a number"},
		{"x² + * y", 1, "column 6: expected a number"},
		{"x +\n\n y $", 3, `column 4: "$"`},
		{"x^2\ny^2", 2, "column 1: expected an operator"},
		{"2 3", 1, "column 3: expected an operator"},
		{"1.2.3", 1, "column 4: expected an operator"},
		{"1,5*x", 1, "column 2: a comma between digits"},
		{"x^-1", 1, "column 2: a polynomial has no negative powers"},
		{"x^0.5", 1, "whole number"},
		{"2^x", 1, "not a variable"},
		{"x^2^3", 1, "column 4: a power of a power"},
		{"1/x", 1, "column 2: a polynomial may divide only"},
		{"x/(1-1)", 1, "division by zero"},
		{"0^-1", 1, "division by zero"},
		{"y*(x + 1", 1, "column 3: this bracket is never closed"},
		{"(x]", 1, `column 3: expected an operator or ")"`},
		{"x)", 1, "column 2: expected an operator"},
		{"1 + sin(x)", 1, "column 5: the function sin"},
		{"x > 0", 1, "strict inequality"},
		{"x = 0", 1, "column 3: expected an operator"},
		{"1e10001", 1, "limit"},
		{"x^1000000000", 1, "limit of 10000"},
		{"x^1001", 1, "limit of 1000"},
		{"x^600*y^600", 1, "column 6: the degree would be 1200"},
		{"(x+y+z+w+1)^200", 1, "limit of 200000"},
		{"(x+y+1)^600", 1, "operations"},
		{"(9^9999)^9999", 1, "digits"},
		{strings.Repeat("(", 201) + "x" + strings.Repeat(")", 201), 1, "column 201: brackets are nested past the limit of 200"},
		{many.String(), 1, "limit of 10000"},
	} {
		t.Run(fmt.Sprintf("%.20s", c.text), func(t *testing.T) {
			_, _, err := ReadPolynomial(sourceOf(t, "p", c.text))
			wantError(t, err, c.line, c.words)
		})
	}
}

func TestPolynomialProgram(t *testing.T) {
	want := []string{"x >= 0", "-x + 1 >= 0", "-x + 2*y = 0"}
	for _, texts := range [][]string{
		{"z", "0 <= x <= 1", "2y = x"},
		{"z", "x >= 0; 1 ≥ x, 2y == x"},
		{"z", "x>=0,x<=1,2y=x"},
		{"z", "x >= 0\n-x >= -1\n# the last\n2y\n - x = 0\n"},
		{"z; 0 <= x <= 1; 2y = x"},
	} {
		var sources []*Source
		for _, text := range texts {
			sources = append(sources, sourceOf(t, "p", text))
		}
		p, err := ReadPolynomialProgram(sources[0], sources[1:]...)
		if err != nil {
			t.Fatalf("%q: %v", texts, err)
		}
		var got []string
		for _, c := range p.Constraints {
			got = append(got, c.Polynomial.Exact().Text(p.Variables)+map[bool]string{false: " >= 0", true: " = 0"}[c.Equation])
		}
		if !slices.Equal(got, want) || p.Objective.Exact().Text(p.Variables) != "z" {
			t.Errorf("%q is read as %q", texts, got)
		}
	}
	for text, words := range map[string]string{
		"x": "the >=, <= or =", "": "expected a number", "x <= 1,5": "column 7: a comma between digits",
		"0 <= 1,5*x <= 2": "column 7: a comma between digits", "x >= 0 z 1": "expected an operator",
	} {
		_, err := ReadPolynomialProgram(sourceOf(t, "p", "x"), sourceOf(t, "c", text))
		wantError(t, err, 1, words)
	}
}
