package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
	"github.com/conecert/conecert/exact"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic/trig/series"
	"github.com/conecert/conecert/prove"
	"github.com/conecert/conecert/verify"
)

func init() { register(newConjectureCommand) }

type conjectureFlags struct {
	n             rowNumber
	method, shard string
	folder        string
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
		Use:   "conjecture (--n N | --time-limit T | --all)",
		Short: "Check Hirschfeld's identity p = γ up to n, or prove it for every n",
		Long: `Compare the Taylor coefficients γ(n,k) of sin(λ arcsin x), from their definition,
with the closed form p(n,k) of Hirschfeld's Conjecture 4.9.

The method exact is a proof, in time about N³. The method modular is a randomised
test, in time about N, that errs with probability below 1e-15. With --time-limit
and no --n, either goes as far as time and memory allow.`,
		Example: `  conecert conjecture --n 4 --show
  conecert conjecture --n 10000 --method modular
  conecert conjecture --time-limit 1s
  conecert conjecture --n 300 --shard 3/16 --output-dir shards
  conecert conjecture --all -o proof.json`,
		Args: arguments(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			problem, err := flags.problem(cmd.Flags().Changed, a.timeLimit > 0)
			if err != nil {
				return err
			}
			if flags.folder != "" {
				return a.runConjectureShard(cmd.Context(), problem, flags.folder)
			}
			var result prove.Result
			if flags.all || cmd.Flags().Changed("n") {
				result, err = prove.Conjecture(cmd.Context(), problem, a.options())
			} else {
				result, err = prove.ConjectureUntilDeadline(cmd.Context(), problem.Method, a.options())
			}
			if err != nil {
				return err
			}
			out := a.newAnswer("conjecture", result)
			if flags.show && out.code == report.Done {
				a.showConjectureRow(cmd.Context(), out, int(flags.n))
			}
			return a.finish(out)
		},
	}
	cmd.Flags().Var(&flags.n, "n", "check the rows 0 to `N`, such as 1000 or 1e6")
	cmd.Flags().StringVar(&flags.method, "method", "exact", "the `method`: exact, or modular for the randomised test")
	cmd.Flags().BoolVar(&flags.all, "all", false, "prove the identity for every n")
	cmd.Flags().BoolVar(&flags.show, "show", false, "also print row N times (2N+1)!: γ from its definition, and the closed form p")
	cmd.Flags().StringVar(&flags.shard, "shard", "", "take only the primes whose position is I modulo K, given as `I/K`; join merges the shards")
	cmd.Flags().StringVar(&flags.folder, "output-dir", "", "write the shard's certificate into this `folder`, and skip the shard if it is there")
	ignoreDigits(cmd)
	refuseFlag(cmd, "format", "it reads no file")
	return cmd
}

func (f conjectureFlags) problem(given func(string) bool, timed bool) (p certificates.ConjectureProblem, err error) {
	const longestShownRow = 5000 // about 100 MB of digits
	switch {
	case f.method != "exact" && f.method != "modular":
		return p, fmt.Errorf("unknown --method %q: use exact or modular", f.method)
	case f.all && (given("method") || given("shard") || given("n") != f.show):
		return p, errors.New("--all covers every n: it takes neither --method nor --shard, and --n only together with --show")
	case !f.all && !given("n") && !timed:
		return p, errors.New("say how far to check with --n N or --time-limit T, or use --all")
	case !given("n") && given("shard"):
		return p, errors.New("--shard needs --n, the same for every shard")
	case !given("n") && f.show:
		return p, errors.New("--show needs --n, the row to show")
	case given("output-dir") && (!given("shard") || f.folder == ""):
		return p, errors.New("--output-dir takes the name of a folder for the certificate of a --shard; otherwise use -o")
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

// showConjectureRow adds row n of each side, computed apart from the other.
func (a *app) showConjectureRow(ctx context.Context, out *answer, n int) {
	gamma, err := verify.ConjectureRow(ctx, n, a.checking())
	var closedForm []*big.Int
	for err == nil && len(closedForm) <= n {
		closedForm, err = series.NextClosedFormRow(closedForm), ctx.Err()
	}
	switch {
	case err != nil && ctx.Err() != nil:
		out.Reason, out.code = run.Stopped(ctx, "before the row was written out"), report.Partial
		return
	case err != nil:
		out.Reason, out.code = "cannot write out the row: "+err.Error(), report.Partial
		return
	}
	add := func(key, name string, row []*big.Int) []string {
		texts := make([]string, len(row))
		for k, c := range row {
			texts[k] = c.String()
		}
		out.Add(report.NewField(key, texts))
		out.AddLine(fmt.Sprintf("%s, row %d", name, n), strings.Join(texts, " "))
		return texts
	}
	if !slices.Equal(add("coefficients", "γ", gamma), add("closed_form", "p", closedForm)) {
		out.Reason, out.code = "internal error: the rows differ, although the check passed", report.Failed
	}
}
