package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
)

// A kind is a kind of certificate, with the type of its body.
type kind struct {
	name string
	body types.Object
}

// findEntries returns the functions that every certificate passes through, from its file to the printed claim.
func (p *program) findEntries() ([]types.Object, error) {
	var entries []types.Object
	for _, entry := range []struct{ folder, name, method string }{
		{"formats", "Open", ""},
		{"certificates", "Decode", ""},
		{"verify", "Certificate", ""},
		{"verify", "Proved", "Claim"},
		{"verify", "Proved", "Statement"},
	} {
		var found types.Object
		owner := p.packages[p.module+"/"+entry.folder]
		if owner != nil {
			found = owner.Scope().Lookup(entry.name)
		}
		if found != nil && entry.method != "" {
			found, _, _ = types.LookupFieldOrMethod(found.Type(), true, owner, entry.method)
		}
		if found == nil {
			return nil, fmt.Errorf("the checker has no %s.%s %s", entry.folder, entry.name, entry.method)
		}
		entries = append(entries, found)
	}
	return entries, nil
}

// findKinds returns the types of package certificates that have a method Kind, by name.
func (p *program) findKinds() ([]kind, error) {
	var kinds []kind
	for _, f := range p.files {
		for _, declaration := range f.syntax.Decls {
			method, isFunction := declaration.(*ast.FuncDecl)
			if !isFunction || method.Recv == nil || method.Name.Name != "Kind" || !within(f.path, "certificates") {
				continue
			}
			name := p.constantResult(method)
			if name == nil {
				return nil, fmt.Errorf("%s: Kind must return a constant", p.fileSet.Position(method.Pos()))
			}
			kinds = append(kinds, kind{constant.StringVal(name), p.receiverOf(method)})
		}
	}
	slices.SortFunc(kinds, func(a, b kind) int { return cmp.Compare(a.name, b.name) })
	return kinds, nil
}

// constantResult returns nil unless the function does nothing but return a constant.
func (p *program) constantResult(function *ast.FuncDecl) constant.Value {
	statement, returns := function.Body.List[0].(*ast.ReturnStmt)
	if !returns || len(statement.Results) != 1 {
		return nil
	}
	return p.info.Types[statement.Results[0]].Value
}

// receiverOf returns the type that a method belongs to.
func (p *program) receiverOf(method *ast.FuncDecl) types.Object {
	return p.usedIn(method.Recv)[0]
}

// usedIn returns what the names in a node refer to, in their order.
func (p *program) usedIn(node ast.Node) []types.Object {
	var used []types.Object
	for inner := range ast.Preorder(node) {
		name, isName := inner.(*ast.Ident)
		if isName && p.info.Uses[name] != nil {
			used = append(used, p.info.Uses[name])
		}
	}
	return used
}
