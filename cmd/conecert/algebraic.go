package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/prove"
)

func addAlgebraicFlag(cmd *cobra.Command, on *bool) {
	cmd.Flags().BoolVar(on, "algebraic", false, "also seek the optimum as an algebraic number, with its minimal polynomial")
}

// suggestAlgebraic names that flag where --exact has enclosed the value, but found no fraction.
func suggestAlgebraic(reason string, opts prove.Options) string {
	if opts.Exact && !opts.Algebraic && strings.Contains(reason, "rational") && !strings.Contains(reason, "rational face") && !strings.Contains(reason, "stopped") {
		return reason + "; --algebraic seeks its minimal polynomial"
	}
	return reason
}

// hasMinimalPolynomial is question.settles for --algebraic.
func hasMinimalPolynomial(claim certificates.Claim) bool {
	return claim.MinimalPolynomial != nil || claim.Lower == nil && claim.Upper == nil
}
