package forge

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

const frozenFolder = "../../../testdata/certificates/"

// A subject is a certificate to start from, with an oracle that knows the truth without the checker.
type subject struct {
	name    string
	start   file
	oracle  func(certificates.Body) truth
	varied  bool // the oracle solves every problem of this shape, so the problem is changed too
	isFalse bool // its own claim is false
}

// A family is a true certificate, and then false ones that differ little from it.
type family []*subject

var allSubjects = sync.OnceValue(func() []*subject {
	return slices.Concat(slices.Concat(
		semidefiniteFamilies(), programFamilies(), inexactFamilies(), auditFamilies(), matrixFamilies(),
		cutFamilies(), graphFamilies(), polynomialFamilies(), geometryFamilies(), trigFamilies())...)
})

func newSubject(name string, data []byte) *subject {
	start, err := readFile(data)
	if err != nil {
		panic(fmt.Sprintf("%s: %v", name, err))
	}
	return &subject{name: name, start: start}
}

func stored(folder, name string) family {
	data, err := os.ReadFile(folder + name + ".json")
	must(err)
	return family{newSubject(name, data)}
}

func frozen(name string) family { return stored(frozenFolder, name) }

func spell(kind, claim, problem, witness string) []byte {
	return fmt.Appendf(nil, `{"format":%q,"kind":%q,"claim":%s,"problem":%s,"witness":%s}`, certificates.Format, kind, claim, problem, witness)
}

// written is a certificate that claims all that its witness proves. Its name is the kind, a colon and some words.
func written(name, problem, witness string) family {
	kind, _, _ := strings.Cut(name, ":")
	c, err := certificates.Decode(spell(kind, `{"status":"unproved"}`, problem, witness))
	var found verify.Proved
	if err == nil {
		found, err = verify.Witness(context.Background(), c.Body, verify.Options{})
	}
	if err != nil {
		panic(fmt.Sprintf("%s: %v", name, err))
	}
	c.Claim = found.Claim()
	var data bytes.Buffer
	must(c.Encode(&data))
	return family{newSubject(name, data.Bytes())}
}

// decoy is a false certificate whose witness misses a condition that chance would hardly leave as the only one.
func decoy(name, claim, problem, witness string) family {
	kind, _, _ := strings.Cut(name, ":")
	s := newSubject(name, spell(kind, claim, problem, witness))
	s.isFalse = true
	return family{s}
}

func (f family) is(t truth) family { return f.judgedBy(func(certificates.Body) truth { return t }) }

func (f family) judgedBy(oracle func(certificates.Body) truth) family {
	f[len(f)-1].oracle = oracle
	return f
}

func (f family) solvedBy(oracle func(certificates.Body) truth) family {
	f[len(f)-1].varied = true
	return f.judgedBy(oracle)
}

// but adds the first certificate with a piece of its problem replaced, which makes its claim false.
func (f family) but(piece, replacement string, t truth) family {
	var problem bytes.Buffer
	f[0].start.problem.write(&problem)
	name := f[0].name + " with " + replacement
	if !strings.Contains(problem.String(), piece) {
		panic(fmt.Sprintf("%s: there is no %s in %s", name, piece, &problem))
	}
	changed := strings.ReplaceAll(problem.String(), piece, replacement)
	s := newSubject(name, bytes.Replace(f[0].start.bytes(), problem.Bytes(), []byte(changed), 1))
	s.isFalse = true
	return append(f, s).is(t)
}
