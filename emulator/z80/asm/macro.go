package asm

import (
	"slices"
	"strconv"
	"strings"
)

type macro struct {
	parameters []string
	body       []line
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
		names := a.names(s.operands)
		if s.label != "" {
			names = slices.Insert(names, 0, s.label)
		}
		if len(names) == 0 {
			a.fail("MACRO needs a name")
		}
		a.macros[names[0]] = &macro{names[1:], body}
	case "rept":
		a.repeat(a.items(s), body)
	case "irp":
		items := a.items(s)
		m := &macro{a.names(items[0]), body}
		for _, item := range items[1:] {
			if a.expand(m, [][]token{item}) {
				break
			}
		}
	}
}

// repeat carries out REPT count [, counter [, first [, step]]].
func (a *assembler) repeat(items [][]token, body []line) {
	m, value, step := &macro{body: body}, uint16(0), uint16(1)
	count := a.evaluate(items[0])
	if len(items) > 1 {
		m.parameters = a.names(items[1])
	}
	if len(items) > 2 {
		value = a.evaluate(items[2])
	}
	if len(items) > 3 {
		step = a.evaluate(items[3])
	}
	for ; count > 0; count, value = count-1, value+step {
		if a.expand(m, [][]token{{{kind: number, text: strconv.Itoa(int(value)), value: value}}}) {
			break
		}
	}
}

// expand assembles a macro's body, and reports whether EXITM ended it.
func (a *assembler) expand(m *macro, arguments [][]token) (exited bool) {
	a.spend(1 + len(m.body))
	body := m.body
	if len(m.parameters) > 0 {
		body = slices.Clone(body)
		for i := range body {
			body[i].tokens = a.substitute(body[i].tokens, m.parameters, arguments)
		}
	}
	a.openScope(false)
	exited = a.nested(body)
	a.closeScope(false)
	return exited
}

// substitute puts arguments in place of parameters and joins what ## links.
func (a *assembler) substitute(tokens []token, parameters []string, arguments [][]token) []token {
	isParameter := func(t token) bool { return t.kind == identifier && slices.Contains(parameters, t.text) }
	if !slices.ContainsFunc(tokens, isParameter) {
		return tokens
	}
	result := make([]token, 0, len(tokens))
	for _, t := range tokens {
		if !isParameter(t) {
			result = append(result, t)
		} else if at := slices.Index(parameters, t.text); at < len(arguments) {
			a.spend(len(arguments[at]))
			result = append(result, arguments[at]...)
		}
	}
	for i := 1; i < len(result)-1; i++ {
		if result[i].is("##") {
			joined := result[i-1].text + result[i+1].text
			a.spend(len(joined) + len(result))
			result = slices.Replace(result, i-1, i+2, classify(joined))
			i--
		}
	}
	return result
}
