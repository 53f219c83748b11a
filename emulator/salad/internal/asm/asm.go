// Package asm assembles the notation in which the saladforth kernel is written.
//
// Source is tokens parted by white space, and a semicolon starts a comment.
//
//	DUP, ILOADW, ...      an instruction; OVER, SWAP and NIP are those for slot 15
//	RPICK(2)              a frame instruction and its slot
//	42, name              pushes a number, or the value of a symbol
//	JMP(l) LOOP(l)        jumps forward, or back, to label l if TAKE_JMP is set
//	CALL(l) LJMP(l)       calls l, or goes there
//	"some text"           pushes the end and the start of the text
//	name:                 a label; one that starts with a dot is local to the last that does not
//	.equ name 42          a symbol
//	.org name             continues at that address
//	.word name ... .end   a dictionary entry, with its RET; .macro makes a no-inline one
//
// Unlike saladforth, the assembler puts a NOP between two literals.
package asm

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"forthbay/emulator/salad/internal/core"
)

const (
	maxLiteral = 127 // what one LIT holds
	noInline   = 64  // in an entry's type byte
)

// A Program is a memory image and the values of its symbols.
type Program struct {
	Image   [core.MemorySize]byte
	Symbols map[string]int
}

// A File is source text and the name by which errors refer to it.
type File struct{ Name, Text string }

type assembler struct {
	Program
	known        map[string]int // the symbols of the first pass; nil during it
	at           int
	scope        string // the last global label
	entryCode    int    // where the code of the open dictionary entry starts
	afterLiteral bool
	tokens       []string // the rest of the line
	err          error
}

var tokenPattern = regexp.MustCompile(`"[^"]*"|\S+`)

// Assemble translates files as one source.
func Assemble(files ...File) (*Program, error) {
	first, err := pass(files, nil)
	if err != nil {
		return nil, err
	}
	return pass(files, first.Symbols)
}

func pass(files []File, known map[string]int) (*Program, error) {
	a := &assembler{Program: Program{Symbols: map[string]int{}}, known: known}
	for _, file := range files {
		for i, line := range strings.Split(file.Text, "\n") {
			a.tokens = tokenPattern.FindAllString(line, -1)
			for len(a.tokens) > 0 && a.tokens[0][0] != ';' {
				a.statement(a.next())
			}
			if a.err != nil {
				return nil, fmt.Errorf("%s:%d: %w", file.Name, i+1, a.err)
			}
		}
	}
	return &a.Program, nil
}

func (a *assembler) fail(format string, args ...any) {
	if a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

func (a *assembler) next() (token string) {
	if len(a.tokens) == 0 {
		a.fail("an operand is missing")
		return "0"
	}
	token, a.tokens = a.tokens[0], a.tokens[1:]
	return token
}

func (a *assembler) statement(token string) {
	mnemonic, operand, hasOperand := strings.Cut(strings.TrimSuffix(token, ")"), "(")
	op, isInstruction := core.Named(mnemonic)
	switch {
	case token == ".equ":
		a.define(a.next(), a.value(a.next()))
	case token == ".org":
		a.at, a.afterLiteral = a.value(a.next()), false
	case token == ".word":
		a.header(a.next(), 0)
	case token == ".macro":
		a.header(a.next(), noInline)
	case token == ".end":
		a.instruction(core.RET)
		size := a.at - a.entryCode
		a.emit(byte(size%128), byte(size/128))
	case token[0] == '"':
		a.text(strings.Trim(token, `"`))
	case strings.HasSuffix(token, ":"):
		a.label(strings.TrimSuffix(token, ":"))
	case isInstruction && hasOperand:
		a.withOperand(op, operand)
	case isInstruction:
		a.instruction(op)
	default:
		a.literal(a.value(token))
	}
}

func (a *assembler) qualified(name string) string {
	if strings.HasPrefix(name, ".") {
		return a.scope + name
	}
	return name
}

func (a *assembler) label(name string) {
	if !strings.HasPrefix(name, ".") {
		a.scope = name
	}
	a.define(a.qualified(name), a.at)
}

func (a *assembler) define(name string, value int) {
	if _, taken := a.Symbols[name]; taken {
		a.fail("%s is defined twice", name)
	}
	if a.known != nil && a.known[name] != value {
		a.fail("%s moved: a symbol above it must be defined before its use", name)
	}
	a.Symbols[name] = value
}

func (a *assembler) value(token string) int {
	if n, err := strconv.ParseUint(token, 10, 16); err == nil {
		return int(n)
	}
	name := a.qualified(token)
	if n, ok := a.Symbols[name]; ok {
		return n
	}
	if a.known == nil {
		return core.PortCount // a later label, which takes two LITs like any address
	}
	n, ok := a.known[name]
	if !ok {
		a.fail("%s is not defined", token)
	}
	return n
}

func (a *assembler) withOperand(op core.Opcode, operand string) {
	n := a.value(operand)
	switch op {
	case core.RPICK, core.RSWAP, core.RMOV:
		if n > core.SlotN {
			a.fail("there is no slot %s", operand)
		}
		op = op.WithSlot(byte(n))
	case core.CALL, core.LJMP:
		a.literal(n)
	case core.JMP, core.LOOP:
		a.partLiterals()
		distance := n - (a.at + 2)
		if op == core.LOOP {
			distance = a.at - n
		}
		if a.known != nil && (distance < 0 || distance > maxLiteral) {
			a.fail("%s is out of reach, or on the wrong side", operand)
		}
		a.emit(byte(distance))
	default:
		a.fail("(%s) follows an instruction that takes no operand", operand)
	}
	a.instruction(op)
}

func (a *assembler) text(s string) {
	if len(s) > maxLiteral {
		a.fail("the text is over %d bytes", maxLiteral)
	}
	a.literal(len(s))
	a.instruction(core.JMP)
	start := a.at
	a.emit([]byte(s)...)
	a.literal(start + len(s))
	a.literal(start)
}

func (a *assembler) header(name string, kind byte) {
	a.emit([]byte(name)...)
	a.emit(byte(len(name)), kind)
	a.entryCode = a.at
}

func (a *assembler) literal(n int) {
	a.partLiterals()
	for shift := 14; shift >= 0; shift -= 7 {
		if n>>shift != 0 || shift == 0 {
			a.emit(byte(n >> shift & maxLiteral))
		}
	}
	a.afterLiteral = true
}

func (a *assembler) partLiterals() {
	if a.afterLiteral {
		a.instruction(core.NOP)
	}
}

func (a *assembler) instruction(op core.Opcode) { a.emit(byte(op)) }

func (a *assembler) emit(data ...byte) {
	if a.at+len(data) > len(a.Image) {
		a.fail("the code runs past the end of memory")
		return
	}
	a.at += copy(a.Image[a.at:], data)
	a.afterLiteral = false
}
