package forge

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/conecert/conecert/certificates"
	"github.com/conecert/conecert/verify"
)

// The false subjects also show that the oracles can say no.
func TestTrueSubjectsPassAndFalseOnesDoNot(t *testing.T) {
	for _, s := range allSubjects() {
		c, err := certificates.Decode(s.start.bytes())
		if err != nil {
			t.Fatal(s.name, err)
		}
		if part := s.oracle(c.Body).falsehood(c.Claim); (part != "") != s.isFalse {
			t.Errorf("%s: the oracle finds fault with %q", s.name, part)
		}
		if _, err := verify.Certificate(t.Context(), c, verify.Options{}); (err != nil) != s.isFalse {
			t.Errorf("%s: the checker returns %v", s.name, err)
		}
		if _, fault := s.try(t.Context(), s.start.bytes(), verify.Options{}); fault != nil {
			t.Errorf("%s: %v", s.name, fault)
		}
	}
}

// A true subject passes, so its kind is in the list. It is therefore enough to count.
func TestEachKindHasATrueSubject(t *testing.T) {
	source, err := os.ReadFile("../../../verify/kinds.go")
	if err != nil {
		t.Fatal(err)
	}
	kinds := map[string]bool{}
	for _, s := range allSubjects() {
		if !s.isFalse {
			kinds[s.start.kind] = true
		}
	}
	if listed := strings.Count(string(source), "kindOf("); listed != len(kinds) {
		t.Errorf("verify lists %d kinds, and %d have a true subject: %v", listed, len(kinds), kinds)
	}
}

// Another test requires that every key is set in a frozen certificate.
func TestEachKeyOfAFrozenWitnessIsInASubject(t *testing.T) {
	covered := map[string]bool{}
	for _, s := range allSubjects() {
		for _, key := range keysOf(s.start.witness) {
			covered[key] = true
		}
	}
	paths, err := filepath.Glob(frozenFolder + "*.json")
	if err != nil || len(paths) == 0 {
		t.Fatal("no frozen certificates", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".json")
		for _, key := range keysOf(frozen(name)[0].start.witness) {
			if !covered[key] {
				t.Errorf("no subject sets %s, as %s does", key, name)
				covered[key] = true
			}
		}
	}
}

func keysOf(witness *node) (keys []string) {
	for _, object := range witness.find((*node).isObject) {
		for _, member := range object.members {
			keys = append(keys, object.typ.Name()+"."+member.key)
		}
	}
	return keys
}
