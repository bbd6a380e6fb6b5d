package certificates

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"

	"github.com/conecert/conecert/exact"
)

// Complete reports a nil in the body where a file could not have null. Decode
// never returns such a body, but a program may build one.
func Complete(body Body) error {
	if !isPresent(body) {
		return errors.New("the body is missing")
	}
	for _, name := range []string{"Problem", "Witness"} {
		path, found := findNil(part(body, name))
		if found {
			return fmt.Errorf("%s%s is missing", name, path)
		}
	}
	return nil
}

// isPresent reports whether body points to one of this package's kinds.
func isPresent(body Body) bool {
	v := reflect.ValueOf(body)
	return v.Kind() == reflect.Pointer && !v.IsNil() && bodyTypes[body.Kind()] == v.Type().Elem()
}

// findNil returns the path from v to its first nil pointer that no tag allows.
func findNil(v reflect.Value) (path string, found bool) {
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() || v.Type() == ratType || v.Type() == intType {
			return "", v.IsNil()
		}
		return findNil(v.Elem())
	case reflect.Slice, reflect.Array:
		return findNilElement(v)
	case reflect.Struct:
		return findNilField(v)
	}
	return "", false
}

func findNilElement(v reflect.Value) (path string, found bool) {
	if !holdsPointers(v.Type().Elem()) || v.CanAddr() && hasEveryValue(v.Addr().Interface()) {
		return "", false
	}
	for i := range v.Len() {
		path, found = findNil(v.Index(i))
		if found {
			return fmt.Sprintf("[%d]%s", i, path), true
		}
	}
	return "", false
}

func findNilField(v reflect.Value) (path string, found bool) {
	keys := keysOf(v.Type())
	for i := range v.NumField() {
		field := v.Field(i)
		if field.Kind() == reflect.Pointer && field.IsNil() && keys != nil && keys[i].nullable {
			continue
		}
		path, found = findNil(field)
		if found {
			return "." + v.Type().Field(i).Name + path, true
		}
	}
	return "", false
}

// holdsPointers spares the walk through long lists of plain integers.
func holdsPointers(t reflect.Type) bool {
	return slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array, reflect.Struct}, t.Kind())
}

// hasEveryValue spares the walk through the long lists of a sparse program, if they are complete.
func hasEveryValue(list any) bool {
	switch list := list.(type) {
	case *exact.Vector:
		return !slices.ContainsFunc(*list, func(t exact.Term) bool { return t.Value == nil })
	case *[]ConicTerm:
		return !slices.ContainsFunc(*list, func(t ConicTerm) bool { return t.Value == nil })
	case *[]SDPEntry:
		return !slices.ContainsFunc(*list, func(t SDPEntry) bool { return t.Value == nil })
	case *[]*big.Int:
		return !slices.Contains(*list, nil)
	}
	return false
}
