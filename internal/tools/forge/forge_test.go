// Package forge changes small certificates of every kind at random, and judges all that the checker
// then proves by a truth that is known without it. It holds only tests. The long run is
//
//	go test ./internal/tools/forge -v -run Mutants -mutants 1000000 -timeout 1h
package forge

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"hash/fnv"
	"maps"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

var (
	mutants = flag.Int("mutants", 20_000, "how many distinct mutants to check, shared equally among the kinds")
	seed    = flag.Uint64("seed", 1, "the seed of the changes")
)

// patience is only a guard against a mutant that asks for a long computation, which then counts as undecided.
const patience = 30 * time.Second

type outcome int

const (
	undecodable outcome = iota
	rejected            // the witness proves nothing
	undecided
	weaker // the witness proves a claim, but not that of the file
	accepted
	outcomes
)

type tally [outcomes]int

func (c tally) total() int {
	return c[undecodable] + c[rejected] + c[undecided] + c[weaker] + c[accepted]
}

func (c tally) row(name string) string {
	return fmt.Sprintf("%-19s%9d%12d%10d%10d%9d%9d\n", name, c.total(), c[undecodable], c[rejected], c[undecided], c[weaker], c[accepted])
}

func TestMutantsProveNothingFalse(t *testing.T) {
	byKind, donors := subjectsByKind(), donorsOf(allSubjects())
	quota := (*mutants + len(byKind) - 1) / len(byKind)
	table := "kind                 mutants undecodable  rejected undecided   weaker accepted\n"
	var all tally
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		t.Run(kind, func(t *testing.T) {
			f := &forger{Rand: rand.New(rand.NewPCG(*seed, hash([]byte(kind)))), donors: donors}
			counts := f.forge(t, byKind[kind], quota)
			if 2*counts[undecodable] > quota || counts[weaker]+counts[accepted] == 0 {
				t.Errorf("too few mutants get far:\n%s", counts.row(kind))
			}
			table += counts.row(kind)
			for o, count := range counts {
				all[o] += count
			}
		})
	}
	t.Logf("seed %d, %d subjects\n%s%s", *seed, len(allSubjects()), table, all.row("all"))
}

func subjectsByKind() map[string][]*subject {
	byKind := map[string][]*subject{}
	for _, s := range allSubjects() {
		byKind[s.start.kind] = append(byKind[s.start.kind], s)
	}
	return byKind
}

func hash(data []byte) uint64 {
	h := fnv.New64a()
	_, _ = h.Write(data) // a hash accepts every write
	return h.Sum64()
}

// forge checks quota distinct mutants. A third of them start from an earlier mutant whose witness passed,
// which reaches the faults that several harmless changes must prepare.
func (f *forger) forge(t *testing.T, subjects []*subject, quota int) (counts tally) {
	const kept, longest = 32, 4000
	seen, survivors := map[uint64]bool{}, map[*subject][]file{}
	for _, s := range subjects {
		seen[hash(s.start.bytes())] = true
	}
	for counts.total() < quota {
		s := pick(f, subjects...)
		parent := s.start
		if len(survivors[s]) > 0 && f.IntN(3) == 0 {
			parent = pick(f, survivors[s]...)
		}
		child := f.mutant(parent, s.varied)
		data := child.bytes()
		if seen[hash(data)] {
			continue
		}
		seen[hash(data)] = true
		opts := verify.Options{Threads: 1, MaxMemory: 500e6}
		if f.IntN(5) == 0 {
			opts.Method = verify.MethodBigFloat
		}
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		result, fault := s.try(ctx, data, opts)
		if ctx.Err() != nil {
			t.Logf("out of time, so another run may count differently:\n%s", data)
		}
		cancel()
		if fault != nil {
			t.Fatalf("mutant %d, of %s, with the method %d: %v\n%s", counts.total()+1, s.name, opts.Method, fault, data)
		}
		counts[result]++
		switch {
		case result < weaker || len(data) > longest:
		case len(survivors[s]) < kept:
			survivors[s] = append(survivors[s], child)
		default:
			survivors[s][f.IntN(kept)] = child
		}
	}
	return counts
}

// try checks a file by the two steps of verify.Certificate, and judges what each of them proves.
// The claim of the file alone would not do: it stays true when only the witness changes.
func (s *subject) try(ctx context.Context, data []byte, opts verify.Options) (result outcome, fault error) {
	defer func() {
		if cause := recover(); cause != nil {
			fault = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	c, err := certificates.Decode(data)
	if err != nil {
		return undecodable, nil
	}
	strongest, err := verify.Witness(ctx, c.Body, opts)
	if err != nil {
		return refusal(err)
	}
	known := s.oracle(c.Body)
	if fault := known.judge(strongest); fault != nil {
		return weaker, fault
	}
	claimed, err := strongest.Weaken(c.Claim)
	if err != nil {
		_, fault = refusal(err)
		return weaker, fault
	}
	fault = known.judge(claimed)
	if fault == nil && strings.HasPrefix(c.Body.Kind(), "ellipsoid") {
		fault = known.judgeReplay(ctx, c, opts)
	}
	return accepted, fault
}

func refusal(err error) (outcome, error) {
	switch {
	case errors.Is(err, verify.ErrRejected):
		return rejected, nil
	case errors.Is(err, verify.ErrUndecided):
		return undecided, nil
	}
	return rejected, fmt.Errorf("neither rejected nor undecided: %w", err)
}

func (t truth) judge(p verify.Proved) error {
	claim, statement := p.Claim(), p.Statement()
	if part := t.falsehood(claim); part != "" {
		return fmt.Errorf("a false claim is accepted: %s, in %q", part, statement)
	}
	if statement == "" && claim.Status != certificates.Unproved {
		return errors.New("a claim is accepted, but has no statement")
	}
	return nil
}

func (t truth) judgeReplay(ctx context.Context, c *certificates.Certificate, opts verify.Options) error {
	replayed, err := verify.Replay(ctx, c, opts)
	if err != nil {
		_, fault := refusal(err)
		return fault
	}
	return t.judge(replayed.Proved)
}
