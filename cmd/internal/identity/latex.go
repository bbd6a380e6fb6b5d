package identity

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

var (
	latexGreek = strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega")
	latexUpper = strings.Fields("Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega")

	// latexToken matches a name, a power, or a fraction of the plain identity.
	latexToken = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\pL[\pL0-9_]*|\^[0-9]+|[0-9]+/[0-9]+|\*`) })
	// latexPiece matches those too, and the brackets and relations of an expression.
	latexPiece = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(sqrt|abs|\^)?\(|\)|[<>!]=|` + latexToken().String())
	})
	latexBrackets  = map[string][2]string{"(": {"(", ")"}, "sqrt(": {`\sqrt{`, "}"}, "abs(": {`\lvert `, `\rvert `}, "^(": {"^{", "}"}}
	latexRelations = map[string]string{">=": `\ge`, "<=": `\le`, "!=": `\ne`}
	latexNameParts = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\pL+)_?(.*)$`) })
)

// LaTeX returns the lines of the proof for a document that uses amsmath.
func (p *Proof) LaTeX() (lines []string) {
	names := latexNames(p.names)
	spell := func(token string) string { return latexLetters(cmp.Or(names[token], latexOf(token))) }
	for _, l := range p.lines {
		if l.identity != nil {
			lines = append(lines, strings.Split(latexIdentity(*l.identity, spell), "\n")...)
		}
		parts := strings.Split(l.words, "$")
		for k := 1; k < len(parts); k += 2 {
			parts[k] = latexFormula(parts[k], spell)
		}
		switch words := strings.Join(parts, "$"); {
		case words == "":
		case l.identity == nil && l.depth > 0:
			lines = append(lines, fmt.Sprintf(`\par\hspace*{%dem}%s`, l.depth, words))
		case l.identity == nil && len(lines) > 0:
			lines = append(lines, `\par `+words)
		default:
			lines = append(lines, words)
		}
	}
	return lines
}

// latexFormula sets a formula within a sentence, which may have roots and relations.
func latexFormula(text string, spell func(string) string) string {
	var closers []string
	return latexReplace(latexPiece(), text, func(piece string) string {
		if bracket, opens := latexBrackets[piece]; opens {
			closers = append(closers, bracket[1])
			return bracket[0]
		}
		if piece == ")" {
			piece, closers = closers[len(closers)-1], closers[:len(closers)-1]
			return piece
		}
		if relation, found := latexRelations[piece]; found {
			return relation
		}
		return spell(piece)
	})
}

// latexReplace spells each match, unless its neighbours would then give it another value, as in 2*3, x/2*y, 1.5/2 or 3/2^2.
func latexReplace(pattern *regexp.Regexp, text string, spell func(string) string) string {
	var out strings.Builder
	end, slashed := 0, false // a division has kept its slash
	for _, match := range pattern.FindAllStringIndex(text, -1) {
		gap, token, next := text[end:match[0]], text[match[0]:match[1]], text[match[1]:min(match[1]+1, len(text))]
		out.WriteString(gap)
		end, slashed = match[1], slashed || strings.Contains(gap, "/")
		switch {
		case token == "*" && (slashed || strings.ContainsAny(next, "0123456789")):
			out.WriteString(`\cdot `)
		case strings.Contains(token, "/") && (strings.HasSuffix(gap, ".") || strings.HasSuffix(gap, "/") || strings.ContainsAny(next, ".^")):
			out.WriteString(token)
			slashed = true
		default:
			out.WriteString(spell(token))
		}
	}
	return out.String() + text[end:]
}

// latexIdentity returns the identity for amsmath's align*, broken into lines between terms.
func latexIdentity(i Identity, spell func(string) string) string {
	const lineWidth, pageLines = 70, 30
	var out strings.Builder
	out.WriteString("\\begin{align*}\n  & ")
	width, depth, breaks := 0, 0, 0
	words := strings.Split(i.String(), " ")
	for k, word := range words {
		switch {
		case word == "=":
			out.WriteString("\\\\\n  &\\quad ")
			width = 0
		case (word == "+" || word == "-") && width+latexUnbroken(words[k:], depth, lineWidth) > lineWidth:
			if breaks++; breaks%pageLines == 0 { // an align* stays on one page
				out.WriteString("\n\\end{align*}\n\\begin{align*}\n  &\\qquad ")
			} else {
				out.WriteString("\\\\\n  &\\qquad ")
			}
			width = 0
		}
		width += len(word) + 1
		depth += strings.Count(word, "(") - strings.Count(word, ")")
		out.WriteString(latexReplace(latexToken(), word, spell) + " ")
	}
	return strings.TrimSpace(out.String()) + "\n\\end{align*}"
}

// latexUnbroken returns the length of what should follow a sign on its line: a whole square if that fits on one, or else one term.
func latexUnbroken(words []string, depth, lineWidth int) int {
	length, first := 0, len(words[0])+len(words[1])+2
	if depth > 0 {
		return first
	}
	for k, word := range words {
		length += len(word) + 1
		if depth += strings.Count(word, "(") - strings.Count(word, ")"); k > 0 && depth == 0 || length > lineWidth {
			break
		}
	}
	return min(length, lineWidth)
}

// latexNames spells out the variables that would be typeset like another, as x1 beside
// x_1, or alpha beside α. The name that is nearest to the typeset form keeps that form.
func latexNames(variables []string) map[string]string {
	owners, names := map[string]string{}, map[string]string{}
	nearness := func(name string) int {
		return len(name) - utf8.RuneCountInString(name) + strings.Count(name, "_")
	}
	for _, name := range variables {
		form := latexOf(name)
		owner, taken := owners[form]
		if !taken || nearness(name) > nearness(owner) {
			owners[form] = name
		}
	}
	for _, name := range variables {
		if owners[latexOf(name)] != name {
			names[name] = latexLiteral(name)
		}
	}
	return names
}

// latexLetters replaces the letters that pdflatex does not know: by their command if they have one, or else by their code point.
func latexLetters(text string) string {
	var out strings.Builder
	for _, letter := range text {
		switch upper := slices.Index([]rune("ΓΔΘΛΞΠΣΥΦΨΩ"), letter); {
		case letter < utf8.RuneSelf:
			out.WriteRune(letter)
		case upper >= 0:
			out.WriteString(`{\` + latexUpper[upper] + "}")
		case 'α' <= letter && letter <= 'ω' && letter != 'ο':
			out.WriteString(`{\` + latexGreek[letter-'α'] + "}")
		default:
			fmt.Fprintf(&out, `{\mathtt{U%04X}}`, letter)
		}
	}
	return out.String()
}

func latexLiteral(name string) string {
	var text strings.Builder
	for _, letter := range name {
		switch {
		case letter == '_':
			text.WriteString(`\_`)
		case letter >= utf8.RuneSelf:
			text.WriteString("{" + latexOf(string(letter)) + "}")
		default:
			text.WriteRune(letter)
		}
	}
	return `\mathtt{` + text.String() + "}"
}

func latexOf(token string) string {
	switch numerator, denominator, isFraction := strings.Cut(token, "/"); {
	case token == "*":
		return " "
	case token[0] == '^':
		return "^{" + token[1:] + "}"
	case isFraction:
		return `\tfrac{` + numerator + "}{" + denominator + "}"
	}
	if strings.HasSuffix(token, "_") {
		return latexLiteral(token)
	}
	parts := latexNameParts().FindStringSubmatch(token)
	stem, index := parts[1], parts[2]
	switch letter, size := utf8.DecodeRuneInString(stem); {
	case slices.Contains(latexGreek, stem) || slices.Contains(latexUpper, stem):
		stem = `\` + stem
	case size < len(stem):
		stem = `\mathit{` + stem + "}"
	case 'α' <= letter && letter <= 'ω' && letter != 'ο':
		stem = `\` + latexGreek[letter-'α']
	}
	if index == "" {
		return stem
	}
	return stem + "_{" + strings.ReplaceAll(index, "_", ",") + "}"
}
