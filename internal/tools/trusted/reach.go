package main

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// calledByTheLibrary are the methods that the standard library may call through an interface.
var calledByTheLibrary = strings.Fields("Error Unwrap Is As String Format Read Write Close Len Less Swap Push Pop")

// A walk finds the declarations that the check of one kind can reach.
type walk struct {
	*program
	kind     kind
	reached  map[ast.Node]bool
	counted  map[*file]bool
	indirect map[string]bool // the names of the methods that are called through an interface
}

// filesBehind returns the trusted files that the check of a kind reaches.
func (p *program) filesBehind(k kind) []*file {
	w := walk{p, k, map[ast.Node]bool{}, map[*file]bool{}, map[string]bool{}}
	for _, name := range calledByTheLibrary {
		w.indirect[name] = true
	}
	for _, entry := range p.entries {
		w.reachObject(entry)
	}
	w.reachObject(k.body)
	for known := 0; known < len(w.reached); {
		known = len(w.reached)
		w.reachUnnamedCallees()
	}
	return slices.DeleteFunc(slices.Clone(p.files), func(f *file) bool { return !w.counted[f] })
}

// reachUnnamedCallees adds the functions that run though no code names them: the
// init of a reached file, and a reached type's method that an interface may call.
func (w *walk) reachUnnamedCallees() {
	for _, f := range w.files {
		for _, declaration := range f.syntax.Decls {
			function, isFunction := declaration.(*ast.FuncDecl)
			if isFunction && w.mayRun(f, function) {
				w.reach(f, function)
			}
		}
	}
}

func (w *walk) mayRun(f *file, function *ast.FuncDecl) bool {
	if function.Recv == nil {
		return function.Name.Name == "init" && w.counted[f]
	}
	if !w.indirect[function.Name.Name] {
		return false
	}
	_, receiver := w.declarationOf(w.receiverOf(function))
	return w.reached[receiver]
}

func (w *walk) reachObject(object types.Object) {
	function, isFunction := object.(*types.Func)
	if isFunction && function.Signature().Recv() != nil && types.IsInterface(function.Signature().Recv().Type()) {
		w.indirect[function.Name()] = true
	}
	f, declaration := w.declarationOf(object)
	if declaration != nil {
		w.reach(f, declaration)
	}
}

// reach follows the references of a declaration. Those of untrusted code are not followed.
func (w *walk) reach(f *file, declaration ast.Node) {
	if w.reached[declaration] || columnOf(f) < 0 {
		return
	}
	w.reached[declaration], w.counted[f] = true, true
	skipped := slices.DeleteFunc(registryEntries(declaration), func(entry ast.Node) bool { return !w.isForOtherKinds(entry) })
	ast.Inspect(declaration, func(node ast.Node) bool {
		if slices.Contains(skipped, node) {
			return false
		}
		switch node := node.(type) {
		case *ast.CaseClause:
			return !w.areOtherKinds(node.List)
		case *ast.Ident:
			if w.info.Uses[node] != nil {
				w.reachObject(w.info.Uses[node])
			}
		}
		return true
	})
}

// registryEntries returns what may register a kind: the statements of an init, and the elements of a global list or map.
func registryEntries(declaration ast.Node) (entries []ast.Node) {
	switch declaration := declaration.(type) {
	case *ast.FuncDecl:
		if declaration.Recv != nil || declaration.Name.Name != "init" {
			return nil
		}
		for _, statement := range declaration.Body.List {
			entries = append(entries, statement)
		}
	case *ast.ValueSpec:
		for _, value := range declaration.Values {
			literal, isLiteral := value.(*ast.CompositeLit)
			if !isLiteral {
				continue
			}
			for _, element := range literal.Elts {
				entries = append(entries, element)
			}
		}
	}
	return entries
}

// areOtherKinds reports whether a case of a type switch lists only the bodies of other kinds.
func (w *walk) areOtherKinds(list []ast.Expr) bool {
	for _, listed := range list {
		if !w.info.Types[listed].IsType() || !slices.ContainsFunc(w.usedIn(listed), w.isAnotherKind) {
			return false
		}
	}
	return len(list) > 0
}

// isForOtherKinds reports whether an entry names the body of another kind, or a function that takes one, and not this kind's.
func (w *walk) isForOtherKinds(entry ast.Node) bool {
	named := w.usedIn(entry)
	for _, object := range w.usedIn(entry) {
		_, declaration := w.declarationOf(object)
		function, isFunction := declaration.(*ast.FuncDecl)
		if isFunction {
			named = append(named, w.usedIn(function.Type.Params)...)
		}
	}
	return slices.ContainsFunc(named, w.isAnotherKind) && !slices.Contains(named, w.kind.body)
}

func (w *walk) isAnotherKind(object types.Object) bool {
	return object != w.kind.body && slices.ContainsFunc(w.kinds, func(k kind) bool { return k.body == object })
}

// declarationOf returns the function, or the line of a type, var or const declaration, in which
// the object is declared. It returns nil for an object of the standard library.
func (p *program) declarationOf(object types.Object) (*file, ast.Node) {
	holds := func(node ast.Node) bool { return node.Pos() <= object.Pos() && object.Pos() < node.End() }
	for _, f := range p.files {
		if !holds(f.syntax) {
			continue
		}
		for _, declaration := range f.syntax.Decls {
			if !holds(declaration) {
				continue
			}
			group, isGroup := declaration.(*ast.GenDecl)
			if !isGroup {
				return f, declaration
			}
			at := slices.IndexFunc(group.Specs, func(spec ast.Spec) bool { return holds(spec) })
			return f, group.Specs[at]
		}
	}
	return nil, nil
}
