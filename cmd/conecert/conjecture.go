package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/topic/trig/series"
	"github.com/conecert/conecert/prove"
)

func init() { register(newConjectureCommand) }

type conjectureFlags struct {
	n             rowNumber
	method, shard string
	all, show     bool
}

// A rowNumber is a flag in the grammar of all other numbers: 1e6 is a million, and 010 is ten.
type rowNumber int

func (n *rowNumber) String() string { return strconv.Itoa(int(*n)) }
func (n *rowNumber) Type() string   { return "number" }

func (n *rowNumber) Set(text string) error {
	x, err := exact.Parse(text)
	switch {
	case err != nil:
		return err
	case !x.IsInt():
		return errors.New("not a whole number")
	case x.Num().BitLen() > 31:
		return errors.New("far past the limit of every method; --all proves the identity for every n")
	}
	*n = rowNumber(x.Num().Int64())
	return nil
}

func newConjectureCommand(a *app) *cobra.Command {
	var flags conjectureFlags
	cmd := &cobra.Command{
		Use:   "conjecture (--n N | --all)",
		Short: "Check Hirschfeld's identity p = γ up to n, or prove it for every n",
		Long: `Compares the Taylor coefficients γ(n,k) of sin(λ arcsin x), from their definition,
with the closed form p(n,k) of Hirschfeld's Conjecture 4.9.

The method exact is a proof, in time about N³. The method modular is a randomised
test, in time about N, that errs with probability below 1e-15.`,
		Example: `  conecert conjecture --n 4 --show
  conecert conjecture --n 10000 --method modular
  conecert conjecture --n 300 --shard 3/16
  conecert conjecture --all -o proof.json`,
		Args: arguments(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			problem, err := flags.problem(cmd.Flags().Changed)
			if err != nil {
				return err
			}
			result, err := prove.Conjecture(cmd.Context(), problem, a.options())
			if err != nil {
				return err
			}
			out := a.newAnswer("conjecture", result)
			if flags.show && out.code == report.Done {
				showConjectureRow(cmd.Context(), out, int(flags.n))
			}
			return a.finish(out)
		},
	}
	cmd.Flags().Var(&flags.n, "n", "check the rows 0 to `N`, such as 1000 or 1e6")
	cmd.Flags().StringVar(&flags.method, "method", "exact", "exact, or modular for the randomised test")
	cmd.Flags().BoolVar(&flags.all, "all", false, "prove the identity for every n")
	cmd.Flags().BoolVar(&flags.show, "show", false, "also print row N: (2N+1)!·γ(N,k) for k = 0..N")
	cmd.Flags().StringVar(&flags.shard, "shard", "", "use only the primes whose position is I modulo K; all K runs together are the proof (`I/K`)")
	refuseFlag(cmd, "format", "it reads no file")
	return cmd
}

func (f conjectureFlags) problem(given func(string) bool) (p certificates.ConjectureProblem, err error) {
	const longestShownRow = 5000 // about 100 MB of digits
	switch {
	case f.method != "exact" && f.method != "modular":
		return p, fmt.Errorf("unknown --method %q: use exact or modular", f.method)
	case f.all && (given("method") || given("shard") || given("n") != f.show):
		return p, errors.New("--all covers every n: it takes neither --method nor --shard, and --n only together with --show")
	case !f.all && !given("n"):
		return p, errors.New("say how far to check with --n N, or use --all")
	case f.show && given("shard"):
		return p, errors.New("--show needs the whole proof, not one --shard")
	case f.show && (f.n < 0 || f.n > longestShownRow):
		return p, fmt.Errorf("--show needs an n from 0 to the limit of %d, not %d", longestShownRow, f.n)
	case f.all:
		return certificates.ConjectureProblem{Method: certificates.ConjectureAll}, nil
	}
	p = certificates.ConjectureProblem{Method: certificates.ConjectureMethod(f.method), N: int(f.n)}
	if given("shard") {
		share, err := parseShard(f.shard)
		if err != nil {
			return p, err
		}
		p.Shard = &certificates.ConjectureShard{Index: share.part, Count: share.parts}
	}
	return p, nil
}

// showConjectureRow prints the closed form's row, which the result has just tied to γ.
func showConjectureRow(ctx context.Context, out *answer, n int) {
	var row []*big.Int
	for range n + 1 {
		if row = series.NextClosedFormRow(row); ctx.Err() != nil && len(row) <= n {
			out.Reason, out.code = "stopped before the row was written out; allow more time", report.Partial
			return
		}
	}
	texts := make([]string, len(row))
	for k, c := range row {
		texts[k] = c.String()
	}
	out.Add(report.NewField("coefficients", texts))
	out.AddLine(fmt.Sprintf("row %d", n), strings.Join(texts, " "))
	out.AddLine("note", "the row is computed from the closed form, and is not itself checked")
}
