package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// A mutant is a file in which one condition always has the same value.
type mutant struct {
	at        token.Position
	function  string
	condition string
	value     bool
	source    []byte
	edits     []edit // in the order of the source
}

// An edit inserts text at an offset. Nothing is deleted, so every variable and import stays in use.
type edit struct {
	offset int
	text   string
}

func (m mutant) String() string {
	return fmt.Sprintf("%s: %s: %s is always %t", m.at, m.function, m.condition, m.value)
}

// text returns the mutated file.
func (m mutant) text() []byte {
	var text []byte
	copied := 0
	for _, e := range m.edits {
		text = append(text, m.source[copied:e.offset]...)
		text = append(text, e.text...)
		copied = e.offset
	}
	return append(text, m.source[copied:]...)
}

// A mutator collects the mutants of one file.
type mutator struct {
	fileSet  *token.FileSet
	source   []byte
	function string
	mutants  []mutant
}

func mutantsOf(path string, source []byte) ([]mutant, error) {
	m := mutator{fileSet: token.NewFileSet(), source: source}
	file, err := parser.ParseFile(m.fileSet, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for _, declaration := range file.Decls {
		m.function = "top level"
		function, isFunction := declaration.(*ast.FuncDecl)
		if isFunction {
			m.function = function.Name.Name
		}
		ast.PreorderStack(declaration, nil, m.visit)
	}
	slices.SortStableFunc(m.mutants, func(a, b mutant) int { return cmp.Compare(a.at.Offset, b.at.Offset) })
	return m.mutants, nil
}

func (m *mutator) visit(node ast.Node, ancestors []ast.Node) bool {
	switch node := node.(type) {
	case *ast.IfStmt:
		m.mutateIf(node, enclosingFunction(ancestors))
	case *ast.SwitchStmt:
		m.mutateSwitch(node)
	case *ast.BinaryExpr:
		m.mutateOperands(node)
	}
	return true
}

// mutateIf steers an if away from a rejection, or towards an acceptance.
func (m *mutator) mutateIf(statement *ast.IfStmt, function *ast.FuncType) {
	otherwise, _ := statement.Else.(*ast.BlockStmt)
	then := verdictOf(statement.Body, function)
	switch {
	case then == rejects:
		m.fix(statement.Cond, false)
	case then == accepts || verdictOf(otherwise, function) == rejects:
		m.fix(statement.Cond, true)
	}
}

// mutateOperands gives each operand of a chain of && or || the value that has no effect.
func (m *mutator) mutateOperands(chain *ast.BinaryExpr) {
	if chain.Op != token.LAND && chain.Op != token.LOR {
		return
	}
	for _, operand := range []ast.Expr{chain.X, chain.Y} {
		inner, isBinary := operand.(*ast.BinaryExpr)
		if !isBinary || inner.Op != chain.Op {
			m.fix(operand, chain.Op == token.LAND)
		}
	}
}

func (m *mutator) mutateSwitch(statement *ast.SwitchStmt) {
	var cases []ast.Expr
	for _, clause := range statement.Body.List {
		cases = append(cases, clause.(*ast.CaseClause).List...)
	}
	for _, disabled := range cases {
		if statement.Tag == nil {
			m.fix(disabled, false)
		} else {
			m.disableValue(statement, cases, disabled)
		}
	}
}

// disableValue spells out the comparisons of "switch x { case a: }", so that one can be made false:
// "switch { default: switch tag := x; { case false && tag == (a): } }". The outer switch keeps any init statement.
func (m *mutator) disableValue(statement *ast.SwitchStmt, cases []ast.Expr, disabled ast.Expr) {
	edits := m.wrap(statement.Tag, "{ default: switch mutatedTag := ", ";")
	for _, value := range cases {
		comparison := "mutatedTag == ("
		if value == disabled {
			comparison = "false && " + comparison
		}
		edits = append(edits, m.wrap(value, comparison, ")")...)
	}
	edits = append(edits, edit{m.offset(statement.End()), "}"})
	m.add(disabled, m.spell(statement.Tag)+" == "+m.spell(disabled), false, edits)
}

// fix adds the mutant in which the condition has this value.
func (m *mutator) fix(condition ast.Expr, value bool) {
	opening := "(false && ("
	if value {
		opening = "(true || ("
	}
	m.add(condition, m.spell(condition), value, m.wrap(condition, opening, "))"))
}

func (m *mutator) add(at ast.Expr, condition string, value bool, edits []edit) {
	position := m.fileSet.Position(at.Pos())
	m.mutants = append(m.mutants, mutant{position, m.function, condition, value, m.source, edits})
}

func (m *mutator) wrap(e ast.Expr, before, after string) []edit {
	return []edit{{m.offset(e.Pos()), before}, {m.offset(e.End()), after}}
}

func (m *mutator) offset(p token.Pos) int { return m.fileSet.Position(p).Offset }

// spell returns the source of e on one line.
func (m *mutator) spell(e ast.Expr) string {
	text := m.source[m.offset(e.Pos()):m.offset(e.End())]
	return strings.Join(strings.Fields(string(text)), " ")
}
