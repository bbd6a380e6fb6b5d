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

// A mutant is the program in which one condition always has the same value.
type mutant struct {
	id        int // its number among the mutants of a run, from 1
	at        token.Position
	function  string
	condition string
	value     bool
}

func (m mutant) String() string {
	return fmt.Sprintf("%s: %s: %s is always %t", m.at, m.function, m.condition, m.value)
}

// A sourceFile holds all its mutants at once: each condition passes through the function of probe.go.txt.
type sourceFile struct {
	path, packageName string
	instrumented      []byte
	mutants           []mutant
}

// An edit inserts text at an offset. Nothing is deleted, so every variable and import stays in use.
type edit struct {
	offset int
	text   string
}

// A mutator collects the mutants of one file.
type mutator struct {
	fileSet  *token.FileSet
	source   []byte
	function string
	lastID   int
	mutants  []mutant
	edits    []edit
}

// instrument numbers the mutants of a file from lastID + 1.
func instrument(path string, source []byte, lastID int) (sourceFile, error) {
	m := mutator{fileSet: token.NewFileSet(), source: source, lastID: lastID}
	file, err := parser.ParseFile(m.fileSet, path, source, parser.SkipObjectResolution)
	if err != nil {
		return sourceFile{}, err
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
	return sourceFile{path, file.Name.Name, m.edited(), m.mutants}, nil
}

func (m *mutator) edited() []byte {
	slices.SortStableFunc(m.edits, func(a, b edit) int { return cmp.Compare(a.offset, b.offset) })
	var text []byte
	copied := 0
	for _, e := range m.edits {
		text = append(text, m.source[copied:e.offset]...)
		text = append(text, e.text...)
		copied = e.offset
	}
	return append(text, m.source[copied:]...)
}

func (m *mutator) visit(node ast.Node, ancestors []ast.Node) bool {
	switch node := node.(type) {
	case *ast.GenDecl:
		return node.Tok != token.CONST // a constant cannot hold a call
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
	if statement.Tag == nil {
		for _, condition := range cases {
			m.fix(condition, false)
		}
		return
	}
	// Spell out the comparisons of "switch x { case a: }", so that one can be made false:
	// "switch { default: switch tag := x; { case tag == (a): } }". The outer switch keeps any init statement.
	m.wrap(statement, "", "}")
	m.wrap(statement.Tag, "{ default: switch mutatedTag := ", ";")
	for _, value := range cases {
		m.add(value, m.spell(statement.Tag)+" == "+m.spell(value), false)
		m.wrap(value, "mutatedTag == (", ")")
	}
}

// fix adds the mutant in which the condition has this value.
func (m *mutator) fix(condition ast.Expr, value bool) { m.add(condition, m.spell(condition), value) }

func (m *mutator) add(at ast.Expr, condition string, value bool) {
	m.lastID++
	m.mutants = append(m.mutants, mutant{m.lastID, m.fileSet.Position(at.Pos()), m.function, condition, value})
	m.wrap(at, fmt.Sprintf("mutated(%d, %t, ", m.lastID, value), ")")
}

// wrap puts its texts inside those of earlier calls that have the same offset.
func (m *mutator) wrap(node ast.Node, before, after string) {
	m.edits = append(m.edits, edit{m.offset(node.Pos()), before})
	m.edits = slices.Insert(m.edits, 0, edit{m.offset(node.End()), after})
}

func (m *mutator) offset(p token.Pos) int { return m.fileSet.Position(p).Offset }

// spell returns the source of e on one line.
func (m *mutator) spell(e ast.Expr) string {
	text := m.source[m.offset(e.Pos()):m.offset(e.End())]
	return strings.Join(strings.Fields(string(text)), " ")
}
