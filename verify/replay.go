package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify/internal/ellipsoid"
	"github.com/conecert/conecert/verify/internal/proof"
)

// Replayed is the claim of an ellipsoid certificate, as proved by its Steps at Bits bits.
type Replayed struct {
	Proved    Proved
	Dimension int // n
	Bits      int // p
	Steps     int
	// PlannedSteps is the theorem's N for Eps. If the run has no plan, it is Steps, and Eps is nil.
	PlannedSteps int64
	Eps          *big.Rat
}

// Replay is Certificate for a run of the ellipsoid method, which it repeats at the run's own
// precision. A run without a plan is repeated at 5N if that proves the claim, and else as Certificate does.
func Replay(ctx context.Context, c *certificates.Certificate, opts Options) (Replayed, error) {
	if c == nil {
		return Replayed{}, proof.Reject("the certificate is missing")
	}
	if err := certificates.Complete(c.Body); err != nil {
		return Replayed{}, proof.Reject("%v", err)
	}
	repeat, err := ellipsoid.NewRepeat(c.Body)
	if err != nil {
		return Replayed{}, err
	}
	if err := c.Body.Validate(); err != nil {
		return Replayed{}, proof.Reject("malformed problem: %v", err)
	}
	var out Replayed
	for _, bits := range repeat.Precisions() {
		out, err = watched(ctx, opts, func(ctx context.Context) (Replayed, error) {
			return replayAt(ctx, repeat, c.Claim, bits, newEnv(opts))
		})
		if !errors.Is(err, ErrRejected) {
			break
		}
	}
	return out, err
}

func replayAt(ctx context.Context, repeat ellipsoid.Repeat, claim certificates.Claim, bits int, env proof.Env) (Replayed, error) {
	found, planned, err := repeat.At(ctx, bits, env)
	var proved Proved
	if err == nil {
		proved, err = newProved(found).by(env).Weaken(claim)
	}
	if err != nil {
		return Replayed{}, fmt.Errorf("at p = %d: %w", bits, public(err))
	}
	run := repeat.Run
	out := Replayed{Proved: proved, Dimension: len(run.Point), Bits: bits, Steps: len(run.Cuts), PlannedSteps: planned}
	if run.Plan != nil {
		out.Eps = new(big.Rat).Set(run.Plan.Eps)
	}
	return out, nil
}
