package check

import (
	"strconv"
	"strings"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/cmd/internal/report"
)

func init() { register(nil, describeKissing) }

func describeKissing(out *report.Report, k *certificates.Kissing) {
	const lineWidth = 200
	if f := report.Numbers(k.Witness.Coefficients); len(f) > 0 {
		degree := len(f)
		for degree > 0 && k.Witness.Coefficients[degree-1].Sign() == 0 {
			degree--
		}
		out.Add(report.NewField("degree", degree), report.NewField("coefficients", f))
		out.AddLine("degree", strconv.Itoa(degree))
		if text := strings.Join(f, ", "); len(text) <= lineWidth {
			out.AddLine("coefficients", text)
		}
	}
}
