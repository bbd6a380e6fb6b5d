package main

import (
	"go/ast"
	"go/types"
	"slices"
)

// A verdict is what a block does to the check that it is part of.
type verdict int

const (
	continues verdict = iota
	accepts
	rejects
)

// verdictOf judges a block, which may be nil, by its last statement. The verdict of
// a function is its last result, if that is an error or a bool.
func verdictOf(block *ast.BlockStmt, function *ast.FuncType) verdict {
	if block == nil || len(block.List) == 0 {
		return continues
	}
	switch last := block.List[len(block.List)-1].(type) {
	case *ast.ReturnStmt:
		return verdictOfReturn(last, function)
	case *ast.AssignStmt: // as in "ok = false", for a verdict that is returned later
		if spellLast(last.Rhs) == "false" || spellLast(last.Lhs) == "err" {
			return rejects
		}
	case *ast.ExprStmt:
		call, isCall := last.X.(*ast.CallExpr)
		if isCall && types.ExprString(call.Fun) == "panic" {
			return rejects
		}
	}
	return continues
}

func verdictOfReturn(statement *ast.ReturnStmt, function *ast.FuncType) verdict {
	if function.Results.NumFields() == 0 {
		return continues
	}
	results := function.Results.List
	resultType := types.ExprString(results[len(results)-1].Type)
	value := spellLast(statement.Results)
	switch {
	case resultType == "error" && value == "nil", resultType == "bool" && value == "true":
		return accepts
	case resultType == "error", resultType == "bool":
		return rejects
	case value == "nil": // in place of the thing that was asked for
		return rejects
	}
	return continues
}

func spellLast(list []ast.Expr) string {
	if len(list) == 0 {
		return ""
	}
	return types.ExprString(list[len(list)-1])
}

// enclosingFunction returns the type of the innermost function among a statement's ancestors.
func enclosingFunction(ancestors []ast.Node) *ast.FuncType {
	for _, node := range slices.Backward(ancestors) {
		switch node := node.(type) {
		case *ast.FuncDecl:
			return node.Type
		case *ast.FuncLit:
			return node.Type
		}
	}
	panic("a statement outside every function")
}
