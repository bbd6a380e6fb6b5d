package prove

import (
	"context"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

// fromWitness returns what expand makes of the body of a result's certificate, or nil
// if there is no such body, or a caller has put in one that cannot be expanded.
//
// Expanding relies on what the checker has seen, and checking again would cost as much as
// the proof. So the checker is asked only after a panic, which goes on if the body is sound.
func fromWitness[B certificates.Body, T any](r Result, expand func(B) []T) []T {
	if r.Certificate == nil {
		return nil
	}
	body, fits := r.Certificate.Body.(B)
	if !fits || certificates.Complete(body) != nil {
		return nil
	}
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if _, err := verify.Witness(context.Background(), body, verify.Options{}); err == nil {
			panic(cause)
		}
	}()
	return expand(body)
}
