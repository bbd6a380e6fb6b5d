package check

import (
	"path/filepath"
	"strings"
	"testing"
)

func frozenKinds(t *testing.T) (names []string) {
	t.Helper()
	paths, err := filepath.Glob(frozen("*"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no frozen certificates: %v", err)
	}
	for _, path := range paths {
		names = append(names, strings.TrimSuffix(filepath.Base(path), ".json"))
	}
	return names
}

func TestEveryKindHasAQuestion(t *testing.T) {
	for _, name := range frozenKinds(t) {
		body := loadFrozen(t, name).Body
		if questions[body.Kind()] == nil {
			t.Errorf("call registerQuestion for the kind %s", body.Kind())
		} else {
			t.Log(name, ":", Question(body))
		}
	}
}
