package conic

import (
	"context"
	"sync/atomic"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/internal/run"
	"github.com/conecert/conecert/internal/topic"
	"github.com/conecert/conecert/verify"
)

// relay returns the options for the search on a reduced problem. What that search publishes is about another
// problem, and takes a second check to restate. So only its last result is checked, and only if ctx ends before stop.
func relay(ctx context.Context, opts topic.Options, restate func(certificates.SDPWitness) certificates.Body) (reduced topic.Options, stop func() bool) {
	var last atomic.Pointer[certificates.SDP]
	reduced = opts
	reduced.Publish = func(r topic.Result) {
		if r.Certificate != nil {
			last.Store(r.Certificate.Body.(*certificates.SDP))
		}
	}
	return reduced, context.AfterFunc(ctx, func() {
		found := last.Load()
		if found == nil || opts.Publish == nil {
			return
		}
		body := restate(found.Witness)
		proved, err := verify.Witness(run.Finishing(ctx), body, opts.Checking())
		if err == nil {
			opts.Keep(body, proved)
		}
	})
}
