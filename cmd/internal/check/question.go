package check

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
)

// A question is a command with the flags that change what it asks. Together with
// the input of the command, it must determine the problem of a certificate.
type question struct {
	command string // such as "trig star", or "kissing 8" with an argument that is not an input
	options []option
	// constrained says that --st adds to the input.
	constrained bool
}

// An option is a flag that changes what is asked.
type option struct {
	name     string
	value    string // the certificate's, in canonical form
	standard string // the value of a flag that is left out
	isSwitch bool   // the flag takes no value
	// canonical gives equal values one spelling.
	canonical func(text string) (string, error)
}

var questions = map[string]func(certificates.Body) question{}

// registerQuestion says which question a body of type B answers. Every kind needs one.
func registerQuestion[B certificates.Body](of func(B) question) {
	var none B
	questions[none.Kind()] = func(body certificates.Body) question { return of(body.(B)) }
}

// registerCommand is registerQuestion for a kind whose problem is its input and nothing more.
func registerCommand[B certificates.Body](command string) {
	registerQuestion(func(B) question { return ask(command) })
}

func ask(command string, options ...option) question {
	return question{command: command, options: options}
}

// Question returns what a valid body answers, in canonical form: the command, without
// its input, and each flag that changes what is asked and does not have its default.
// Two bodies answer the same question about the same input exactly if their
// kinds and problem hashes are equal.
func Question(body certificates.Body) string { return questionOf(body).String() }

func questionOf(body certificates.Body) question {
	of := questions[body.Kind()]
	if of == nil {
		panic("the kind " + body.Kind() + " has no registered question")
	}
	return of(body)
}

func (q question) String() string {
	words := []string{q.command}
	for _, o := range q.options {
		switch {
		case o.value == o.standard:
		case o.isSwitch:
			words = append(words, "--"+o.name)
		default:
			words = append(words, "--"+o.name, o.value)
		}
	}
	return strings.Join(words, " ")
}

// switchOption is a flag such as --complement.
func switchOption(name string, on bool) option {
	canonical := func(text string) (string, error) {
		given, err := strconv.ParseBool(text)
		if err != nil {
			return "", fmt.Errorf("%q is neither true nor false", text)
		}
		return strconv.FormatBool(given), nil
	}
	return option{name, strconv.FormatBool(on), "false", true, canonical}
}

// numberOption is a flag with an exact number. Nil stands for a flag that is left out and has no default.
func numberOption(name string, value, standard *big.Rat) option {
	return option{name, spellNumber(value), spellNumber(standard), false, canonicalNumber}
}

// wordOption is a flag whose value has only one spelling.
func wordOption(name, value, standard string) option {
	return option{name, value, standard, false, func(text string) (string, error) { return text, nil }}
}

// shareOption is a flag such as --shard I/K, which is not a fraction. A count of 0 stands for the whole.
func shareOption(name string, index, count int) option {
	canonical := func(text string) (string, error) {
		first, second, _ := strings.Cut(text, "/")
		i, indexErr := strconv.Atoi(first)
		k, countErr := strconv.Atoi(second)
		if indexErr != nil || countErr != nil {
			return "", fmt.Errorf("%q is not of the form I/K", text)
		}
		return fmt.Sprintf("%d/%d", i, k), nil
	}
	share := option{name: name, canonical: canonical}
	if count > 0 {
		share.value = fmt.Sprintf("%d/%d", index, count)
	}
	return share
}

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func canonicalNumber(text string) (string, error) {
	x, err := exact.Parse(text)
	if err != nil {
		return "", err
	}
	return spellNumber(x), nil
}

// spellNumber writes an integer or a fraction, unless a decimal is shorter than the fraction.
func spellNumber(x *big.Rat) string {
	if x == nil {
		return ""
	}
	fraction, decimal := x.RatString(), exact.Format(x)
	if !x.IsInt() && len(decimal) < len(fraction) {
		return decimal
	}
	return fraction
}
