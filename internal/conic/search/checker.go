package search

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

// A checker is a verify.SDPChecker that is set up beside the solver, which has no use for a second core until it iterates.
type checker struct {
	ready   func() (*verify.SDPChecker, error)
	awaited atomic.Bool // until then nothing is proved
}

// newChecker returns an error that wraps verify.ErrRejected for a malformed problem.
func newChecker(p *certificates.SDPProblem, opts verify.Options) (*checker, error) {
	const worthAThread = 500 // entries
	c := &checker{ready: sync.OnceValues(func() (*verify.SDPChecker, error) { return verify.NewSDPChecker(p, opts) })}
	if opts.Threads == 1 || p == nil || len(p.Entries) < worthAThread {
		_, err := c.wait()
		return c, err
	}
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("%w: %w", verify.ErrRejected, err)
	}
	go func() {
		defer func() { _ = recover() }() // ready repeats a panic for the search
		_, _ = c.ready()
	}()
	return c, nil
}

// wait ends the set-up, which fails only for memory.
func (c *checker) wait() (*verify.SDPChecker, error) {
	defer c.awaited.Store(true)
	return c.ready()
}

// refused reports whether the set-up is known to have failed.
func (c *checker) refused() bool {
	if !c.awaited.Load() {
		return false
	}
	_, err := c.ready()
	return err != nil
}

func (c *checker) add(ctx context.Context, w *certificates.SDPWitness) error {
	kernel, err := c.wait()
	if err != nil {
		return err
	}
	return kernel.Add(ctx, w)
}

func (c *checker) proved() verify.Proved {
	if !c.awaited.Load() || c.refused() {
		return verify.Proved{}
	}
	kernel, _ := c.ready()
	return kernel.Proved()
}
