package asm

import (
	"slices"
	"strconv"
	"strings"
)

type macro struct {
	parameters []*token
	body       []line
}

// expansions is a stack of the bodies of the macros that are under way, with
// their arguments put in.
type expansions struct {
	expandedLines  []line
	expandedTokens []*token
}

// endOfBody finds the ENDM of the MACRO, REPT or IRP at start.
func (a *assembler) endOfBody(lines []line, start int) int {
	depth := 0
	for i := start; i < len(lines); i++ {
		a.spend(1)
		switch directiveOf(&lines[i]) {
		case "macro", "rept", "irp":
			depth++
		case "endm":
			if depth--; depth <= 0 && i > start {
				return i
			}
		}
	}
	a.fail("%s without ENDM", strings.ToUpper(directiveOf(&lines[start])))
	return 0
}

// useBody carries out a MACRO, REPT or IRP.
func (a *assembler) useBody(s statement, body []line) {
	switch s.verb.text {
	case "macro":
		names := a.appendNames(nil, s.operands)
		if s.label != nil {
			names = slices.Insert(names, 0, s.label)
		}
		if len(names) == 0 {
			a.fail("MACRO needs a name")
		}
		body = slices.Clone(body) // since it may lie in an expansion
		for i := range body {
			body[i].tokens = slices.Clone(body[i].tokens)
		}
		names[0].macro, a.macros = &macro{names[1:], body}, append(a.macros, names[0])
	case "rept":
		a.repeat(a.items(s), body)
	case "irp":
		items := a.items(s)
		m := &macro{a.appendNames(nil, items[0]), body}
		for _, item := range items[1:] {
			if a.expand(m, [][]*token{item}) {
				break
			}
		}
	}
}

// repeat carries out REPT count [, counter [, first [, step]]].
func (a *assembler) repeat(items [][]*token, body []line) {
	m, value, step := &macro{body: body}, uint16(0), uint16(1)
	count := a.evaluate(items[0])
	if len(items) > 1 {
		m.parameters = a.appendNames(nil, items[1])
	}
	if len(items) > 2 {
		value = a.evaluate(items[2])
	}
	if len(items) > 3 {
		step = a.evaluate(items[3])
	}
	for ; count > 0; count, value = count-1, value+step {
		if a.expand(m, [][]*token{{{kind: number, text: strconv.Itoa(int(value)), value: value}}}) {
			break
		}
	}
}

// expand assembles a macro's body, and reports whether EXITM ended it.
func (a *assembler) expand(m *macro, arguments [][]*token) (exited bool) {
	a.spend(1 + len(m.body))
	body, lineCount, tokenCount := m.body, len(a.expandedLines), len(a.expandedTokens)
	if len(m.parameters) > 0 {
		a.expandedLines = append(a.expandedLines, body...)
		body = a.expandedLines[lineCount:]
		for i := range body {
			body[i].tokens = a.substitute(body[i].tokens, m.parameters, arguments)
		}
	}
	a.openScope(false)
	exited = a.nested(body)
	a.closeScope(false)
	a.expandedLines, a.expandedTokens = a.expandedLines[:lineCount], a.expandedTokens[:tokenCount]
	return exited
}

// substitute puts arguments in place of parameters and joins what ## links.
func (a *assembler) substitute(tokens, parameters []*token, arguments [][]*token) []*token {
	all, found := a.expandedTokens, false
	for _, t := range tokens {
		at := slices.Index(parameters, t)
		if found = found || at >= 0; at < 0 {
			all = append(all, t)
		} else if at < len(arguments) {
			a.spend(len(arguments[at]))
			all = append(all, arguments[at]...)
		}
	}
	if !found {
		return tokens
	}
	result := all[len(a.expandedTokens):]
	a.expandedTokens = all
	for i := 1; i < len(result)-1; i++ {
		if result[i].is("##") {
			joined := result[i-1].text + result[i+1].text
			a.spend(len(joined) + len(result))
			result = slices.Replace(result, i-1, i+2, a.joinedName(joined))
			i--
		}
	}
	return result
}

// joinedName returns what ## has made, which is a name however it is spelled.
func (a *assembler) joinedName(text string) *token {
	if text != "" && startsName(text) {
		return a.intern(text)
	}
	key := " " + text // which the source cannot spell
	if a.spellings[key] == nil {
		a.spellings[key] = a.tokens.add(token{kind: identifier, text: text})
	}
	return a.spellings[key]
}
