package check

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"path/filepath"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/verify"
)

// A Request holds the arguments of the command for one certificate.
type Request struct {
	Certificate               string
	Problem, Question, Expect string
	Solution                  string // the file of an audited pair
	AtMost, AtLeast           *big.Rat
	Method, Format            string
	JSON, Relative, Replay    bool
	Identity, LaTeX           bool
	Threads                   int
	MaxMemory                 MemoryLimit
	Stdin                     io.Reader
	Stdout, Stderr            io.Writer
	Program                   string // its name stands before each line on Stderr

	folder       string   // where relative paths start, if not here
	fromQuestion bool     // Problem is the input that a question names
	constraints  []string // and these are its --st
}

// addFlags declares the flags that a line of a manifest may have too.
func (r *Request) addFlags(flags *flag.FlagSet) {
	flags.Var(lastGiven{(*NonEmpty)(&r.Problem)}, "problem", "reject unless the certificate is about the problem in this `file`")
	flags.Var((*NonEmpty)(&r.Solution), "solution", "with --problem, reject unless an audit is of the pair in this `file`")
	flags.Var((*NonEmpty)(&r.Question), "question", "reject unless it answers this `command`, such as 'stable --complement'")
	flags.Var(lastGiven{(*NonEmpty)(&r.Expect)}, "expect", "reject unless the claim has this `status`")
	flags.Var(bound{&r.AtMost}, "at-most", "reject unless the claim has an upper bound of at most `V`")
	flags.Var(bound{&r.AtLeast}, "at-least", "reject unless the claim has a lower bound of at least `V`")
	flags.StringVar(&r.Method, "method", r.Method, "the `way` to prove matrices positive semidefinite: auto, or bigfloat as a second opinion")
	flags.BoolVar(&r.Replay, "replay", r.Replay, "repeat an ellipsoid run at its own precision p, which may take as long as the run")
}

// ParseInterspersed lets flags follow files, which package flag alone does not.
func ParseInterspersed(flags *flag.FlagSet, args []string) (files []string, err error) {
	for {
		if err := flags.Parse(args); err != nil || flags.NArg() == 0 {
			return files, err
		}
		files, args = append(files, flags.Arg(0)), flags.Args()[1:]
	}
}

// NonEmpty is the value of a flag that adds a condition, which an unset shell variable must not switch off.
type NonEmpty string

// Set refuses the empty string, and a second value, which would silently drop the first condition.
func (s *NonEmpty) Set(text string) error {
	if text == "" {
		return errors.New("it must not be empty")
	}
	if *s != "" && string(*s) != text {
		return errors.New("it is given twice; for several certificates, put each with its flags on a line of one manifest")
	}
	*s = NonEmpty(text)
	return nil
}

func (s *NonEmpty) String() string {
	if s == nil { // package flag asks a zero value for its help
		return ""
	}
	return string(*s)
}

// Type names the value in help.
func (*NonEmpty) Type() string { return "string" }

// lastGiven is a NonEmpty that a later value replaces. Scripts written for 0.1.0 may rely on that.
type lastGiven struct{ *NonEmpty }

func (s lastGiven) Set(text string) error {
	*s.NonEmpty = ""
	return s.NonEmpty.Set(text)
}

// A bound is the value of --at-most or --at-least.
type bound struct{ value **big.Rat }

// Set refuses a second bound, which would silently replace the first.
func (b bound) Set(text string) (err error) {
	if *b.value != nil {
		return errors.New("it is given twice")
	}
	*b.value, err = exact.Parse(text)
	return err
}

func (b bound) String() string {
	if b.value == nil {
		return ""
	}
	return spellNumber(*b.value)
}

func (r *Request) path(name string) string {
	if r.folder == "" || name == "-" || filepath.IsAbs(name) {
		return name
	}
	// Not filepath.Join, which would resolve ".." without regard to symbolic links.
	return r.folder + name
}

// options also reports a request that no certificate could meet.
func (r *Request) options() (verify.Options, error) {
	opts := verify.Options{Threads: r.Threads, MaxMemory: r.MaxMemory.Bytes()}
	switch r.Method {
	case "", "auto":
	case "bigfloat":
		opts.Method = verify.MethodBigFloat
	default:
		return opts, fmt.Errorf("unknown --method %q: use auto or bigfloat", r.Method)
	}
	if r.Expect != "" && !certificates.Status(r.Expect).Known() {
		return opts, fmt.Errorf("--expect %q is not a status", r.Expect)
	}
	if r.Solution != "" && r.Problem == "" {
		return opts, errors.New("--solution needs --problem")
	}
	if r.Question == "" {
		return opts, nil
	}
	_, err := questionWords(r.Question)
	return opts, err
}

// meets holds a proved claim to --expect, --at-most and --at-least. Only a number in the claim
// meets a bound: whoever asks for one does not mean an infeasible program, where any would hold.
func (r *Request) meets(claim certificates.Claim) error {
	var fault string
	switch {
	case r.Expect != "" && r.Expect != string(claim.Status):
		fault = fmt.Sprintf("its status is %s, not the expected %s", claim.Status, r.Expect)
	case r.AtMost != nil && claim.Upper == nil:
		fault = fmt.Sprintf("it has no upper bound for --at-most: its status is %s", claim.Status)
	case r.AtLeast != nil && claim.Lower == nil:
		fault = fmt.Sprintf("it has no lower bound for --at-least: its status is %s", claim.Status)
	case r.AtMost != nil && claim.Upper.Cmp(r.AtMost) > 0:
		fault = fmt.Sprintf("its upper bound %s is not at most %s", exact.Format(claim.Upper), exact.Format(r.AtMost))
	case r.AtLeast != nil && claim.Lower.Cmp(r.AtLeast) < 0:
		fault = fmt.Sprintf("its lower bound %s is not at least %s", exact.Format(claim.Lower), exact.Format(r.AtLeast))
	default:
		return nil
	}
	return fmt.Errorf("%w: the claim holds, but %s", verify.ErrRejected, fault)
}
