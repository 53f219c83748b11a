package asm

import (
	"bytes"
	"io/fs"
	"iter"
	"path"
	"strings"
)

// A statement is a line taken apart. Any part may be missing.
type statement struct {
	label    *token
	verb     *token // noVerb, if there is none
	operands []*token
}

var noVerb = new(token)

func parse(tokens []*token) statement {
	s := statement{verb: noVerb}
	if len(tokens) > 0 && tokens[0].kind == identifier {
		colon := len(tokens) > 1 && tokens[1].is(":")
		defines := len(tokens) > 1 && takesLabel(tokens[1])
		if colon {
			s.label, tokens = tokens[0], tokens[2:]
		} else if defines || tokens[0].macro == nil {
			s.label, tokens = tokens[0], tokens[1:]
		}
	}
	if len(tokens) > 0 {
		s.verb, s.operands = tokens[0], tokens[1:]
	}
	return s
}

// takesLabel reports whether a verb gives the name before it a meaning of its own.
func takesLabel(verb *token) bool { return verb.is("defl") || verb.is("equ") || verb.is("macro") }

// directiveOf finds a line's directive without knowing the macros.
func directiveOf(l *line) string {
	for _, t := range l.tokens[:min(3, len(l.tokens))] {
		if t.kind == directive {
			return t.text
		}
	}
	return ""
}

// block assembles a file or an expansion, and reports whether EXITM ended it.
func (a *assembler) block(lines []line) (exited bool) {
	open := make([]*line, 0, 4) // the IFs whose ENDIF is to come
	for i := 0; i < len(lines) && !a.ended; i++ {
		s := a.begin(&lines[i])
		if s.verb.kind != directive {
			a.command(s)
			continue
		}
		switch s.verb.text {
		case "if", "ifdef", "ifndef":
			open = append(open, a.current)
			if !a.holds(s) {
				i = a.endOfBranch(lines, i) - 1
				if directiveOf(&lines[i+1]) == "else" {
					i++
				}
			}
		case "else", "endif":
			if len(open) == 0 {
				a.fail("%s without IF", strings.ToUpper(s.verb.text))
			}
			if s.verb.is("else") {
				i = a.endOfBranch(lines, i) - 1
			} else {
				open = open[:len(open)-1]
			}
		case "macro", "rept", "irp":
			end := a.endOfBody(lines, i)
			a.useBody(s, lines[i+1:end])
			i = end
		case "exitm":
			if len(a.scopes) == 0 {
				a.fail("EXITM outside a macro")
			}
			return true
		default:
			a.directive(s)
		}
	}
	if len(open) > 0 && !a.ended {
		a.current = open[len(open)-1]
		a.fail("IF without ENDIF")
	}
	return false
}

// begin makes l the current line and defines its label.
func (a *assembler) begin(l *line) statement {
	a.current, a.lineAddress = l, uint16(a.address)
	a.spend(len(l.tokens))
	if n := len(l.tokens); n > 0 && l.tokens[n-1].kind == invalid {
		a.fail("%s", l.tokens[n-1].text)
	}
	s := parse(l.tokens)
	if len(s.operands) > 0 && (s.operands[0].is(":") || s.operands[0].is("equ")) && s.verb.kind > quoted {
		a.fail("%q is reserved and cannot be a name", s.verb.text)
	}
	known := s.verb.kind == 0 || s.verb.kind >= mnemonic || s.verb.kind == identifier && s.verb.macro != nil
	switch {
	case !known && s.label != nil && !l.tokens[1].is(":"):
		a.fail("%s is not an instruction or a macro", s.label.text)
	case !known:
		a.fail("%s is not an instruction or a macro", s.verb.text)
	case s.label != nil && !takesLabel(s.verb) && !s.verb.is("org"):
		a.define(s.label, a.lineAddress, false)
	}
	return s
}

func (a *assembler) command(s statement) {
	switch s.verb.kind {
	case mnemonic:
		a.instruction(s.verb, s.operands)
	case identifier:
		a.expand(s.verb.macro, appendItems(make([][]*token, 0, 8), s.operands))
	}
}

func (a *assembler) holds(s statement) bool {
	if s.verb.is("if") {
		return a.evaluate(s.operands) != 0
	}
	if len(s.operands) != 1 {
		a.fail("%s takes one name", strings.ToUpper(s.verb.text))
	}
	return a.isDefined(s.operands[0]) == s.verb.is("ifdef")
}

// endOfBranch finds the ELSE or ENDIF that ends the branch begun at start.
func (a *assembler) endOfBranch(lines []line, start int) int {
	depth := 0
	for i := start + 1; i < len(lines); i++ {
		a.spend(1)
		switch word := directiveOf(&lines[i]); {
		case word == "if" || word == "ifdef" || word == "ifndef":
			depth++
		case depth == 0 && (word == "else" || word == "endif"):
			return i
		case word == "endif":
			depth--
		}
	}
	a.fail("IF without ENDIF")
	return 0
}

func (a *assembler) directive(s statement) {
	switch s.verb.text {
	case "org":
		a.address = int(a.evaluate(s.operands))
		if s.label != nil {
			a.define(s.label, uint16(a.address), false)
		}
	case "equ", "defl":
		if s.label == nil {
			a.fail("%s needs a name before it", strings.ToUpper(s.verb.text))
		}
		a.define(s.label, a.evaluate(s.operands), s.verb.is("defl"))
	case "db", "defb", "defm":
		for item := range a.values(s) {
			if len(item) == 1 && item[0].kind == quoted {
				a.emit([]byte(item[0].text)...)
			} else {
				a.emit(a.toByte(a.evaluate(item)))
			}
		}
	case "dw", "defw":
		for item := range a.values(s) {
			value := a.evaluate(item)
			a.emit(byte(value), byte(value>>8))
		}
	case "ds", "defs":
		a.space(a.items(s))
	case "include":
		a.include(s)
	case "incbin":
		_, data := a.readFile(s)
		a.emit(data...)
	case "proc":
		a.openScope(true)
	case "endp":
		a.closeScope(true)
	case "local":
		a.declareLocals(s.operands)
	case "public": // every global is in Program.Symbols anyway
	case "end":
		a.ended = true
	case ".error":
		a.doubt("%s", spell(s.operands))
	case "endm":
		a.fail("ENDM without MACRO, REPT or IRP")
	}
}

// values yields the items of a list that may be long.
func (a *assembler) values(s statement) iter.Seq[[]*token] {
	a.needValue(s)
	return func(yield func([]*token) bool) {
		item, rest, more := cutItem(s.operands)
		for yield(item) && more {
			item, rest, more = cutItem(rest)
		}
	}
}

func (a *assembler) items(s statement) [][]*token {
	a.needValue(s)
	return appendItems(nil, s.operands)
}

func (a *assembler) needValue(s statement) {
	if len(s.operands) == 0 {
		a.fail("%s needs a value", strings.ToUpper(s.verb.text))
	}
}

func (a *assembler) space(items [][]*token) {
	var filler byte
	if len(items) > 2 {
		a.fail("DS takes a size and at most one filler")
	}
	size := int(a.evaluate(items[0]))
	if len(items) == 2 {
		filler = a.toByte(a.evaluate(items[1]))
	}
	a.emit(bytes.Repeat([]byte{filler}, size)...)
}

func (a *assembler) include(s statement) {
	key := *a.current.file + "\x00" + spell(s.operands)
	lines, ok := a.scanned[key]
	if !ok {
		name, text := a.readFile(s)
		lines = a.scanFile(name, text)
		a.scanned[key] = lines
	}
	a.nested(lines)
}

func (a *assembler) readFile(s statement) (name string, data []byte) {
	if len(s.operands) != 1 {
		a.fail("%s takes one file name", strings.ToUpper(s.verb.text))
	}
	var err error
	for _, name := range []string{path.Join(path.Dir(*a.current.file), s.operands[0].text), s.operands[0].text} {
		if data, err = fs.ReadFile(a.files, name); err == nil {
			return name, data
		}
	}
	a.fail("%v", err)
	return "", nil
}

// nested assembles lines on behalf of the current one.
func (a *assembler) nested(lines []line) (exited bool) {
	if len(a.callers) == maxDepth {
		a.fail("includes and macros nest too deeply")
	}
	caller := a.current
	a.callers = append(a.callers, caller)
	exited = a.block(lines)
	a.current, a.callers = caller, a.callers[:len(a.callers)-1]
	return exited
}

// spell turns tokens back into text, for a message.
func spell(tokens []*token) string {
	var text strings.Builder
	for i, t := range tokens {
		if i > 0 && t.kind != operator && tokens[i-1].kind != operator {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}
