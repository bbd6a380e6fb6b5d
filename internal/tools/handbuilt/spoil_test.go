package handbuilt

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/conecert/conecert/"

// pastTheEnd is out of range as an index into every sample, and still cheap as a size.
const pastTheEnd = 40

// A spoiler copies values. On the way it counts the faults that it could put
// into them, and puts in the one with the chosen number.
type spoiler struct {
	chosen, count int
	fault         string       // says what was done
	spared        reflect.Type // values of this type get no faults
	// visit sees every value of the module's own types.
	visit func(reflect.Value)
}

// offer counts a fault, and reports whether it is the chosen one.
func (s *spoiler) offer(path, fault string) bool {
	s.count++
	if s.count != s.chosen {
		return false
	}
	s.fault = path + " " + fault
	return true
}

func isOurs(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return strings.HasPrefix(t.PkgPath(), module) && !strings.Contains(t.PkgPath(), "internal")
}

// spoil returns a copy of v that is deep in all that a caller can reach.
func (s *spoiler) spoil(v reflect.Value, path string) reflect.Value {
	t := v.Type()
	if s.visit != nil && isOurs(t) {
		s.visit(v)
	}
	if t == s.spared {
		return v
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Func, reflect.Interface:
		// Go's own rule is that these are never nil.
		exempt := t == reflect.TypeFor[context.Context]() || t == reflect.TypeFor[testing.TB]()
		if v.IsNil() || exempt {
			return v
		}
		if s.offer(path, "is nil") {
			return reflect.Zero(t)
		}
	}
	return s.spoilInside(v, path)
}

func (s *spoiler) spoilInside(v reflect.Value, path string) reflect.Value {
	t := v.Type()
	copied := reflect.New(t).Elem()
	copied.Set(v)
	switch t.Kind() {
	case reflect.Int, reflect.Int64:
		for _, n := range []int64{-1, 0, pastTheEnd} {
			if s.offer(path, fmt.Sprint("is ", n)) {
				copied.SetInt(n)
			}
		}
	case reflect.String:
		if s.offer(path, "is a wrong word") {
			copied.SetString("wrong")
		}
	case reflect.Interface:
		if isOurs(v.Elem().Type()) || strings.Contains(v.Elem().Type().PkgPath(), "handbuilt") {
			copied.Set(s.spoil(v.Elem(), path))
		}
	case reflect.Pointer:
		s.spoilTarget(copied, path)
	case reflect.Struct:
		s.spoilFields(copied, path)
	case reflect.Slice:
		s.spoilElements(copied, path)
	case reflect.Map:
		s.spoilEntries(copied, path)
	}
	return copied
}

func (s *spoiler) spoilTarget(pointer reflect.Value, path string) {
	t := pointer.Type()
	target := reflect.New(t.Elem())
	switch number := pointer.Interface().(type) {
	case *big.Rat:
		if !s.offer(path, "is zero") {
			target.Interface().(*big.Rat).Set(number)
		}
	case *big.Int:
		if !s.offer(path, "is zero") {
			target.Interface().(*big.Int).Set(number)
		}
	default:
		if !isOurs(t) && t.Elem().Kind() == reflect.Struct {
			return
		}
		target.Elem().Set(s.spoilInside(pointer.Elem(), path))
	}
	pointer.Set(target)
}

func (s *spoiler) spoilFields(v reflect.Value, path string) {
	if s.offer(path, "is the zero value") {
		v.SetZero()
		return
	}
	for i := range v.NumField() {
		if field := v.Type().Field(i); field.IsExported() {
			v.Field(i).Set(s.spoil(v.Field(i), path+"."+field.Name))
		}
	}
}

// spoilElements offers faults only in the last element, as the others are like it.
func (s *spoiler) spoilElements(v reflect.Value, path string) {
	n := v.Len()
	if n > 0 && s.offer(path, "is one short") {
		n--
	}
	list := reflect.MakeSlice(v.Type(), n, n)
	for i := range n {
		if i == n-1 {
			list.Index(i).Set(s.spoil(v.Index(i), fmt.Sprintf("%s[%d]", path, i)))
		} else {
			list.Index(i).Set(new(spoiler).spoil(v.Index(i), ""))
		}
	}
	v.Set(list)
}

func (s *spoiler) spoilEntries(v reflect.Value, path string) {
	keys := map[string]reflect.Value{}
	for _, key := range v.MapKeys() {
		keys[fmt.Sprint(key)] = key
	}
	entries := reflect.MakeMap(v.Type())
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		entries.SetMapIndex(keys[name], s.spoil(v.MapIndex(keys[name]), path+"[a key]"))
	}
	v.Set(entries)
}
