// Package asm assembles Z80 source in the syntax of pasmo.
//
// It has all instructions, documented or not, and the directives ORG, EQU,
// DEFL, DB, DW, DS, INCLUDE, INCBIN, IF, IFDEF, IFNDEF, ELSE, ENDIF, MACRO,
// REPT, IRP, EXITM, ENDM, PROC, ENDP, LOCAL, PUBLIC, .ERROR and END. Names are
// case-sensitive and reserved words are not. Unlike pasmo, it refuses a value
// that does not fit its byte.
package asm

import (
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
)

// Limits that stop a source whose expansion never ends.
const (
	maxPasses = 10
	maxDepth  = 64
	maxWork   = 1 << 22 // tokens and bytes in one pass
)

// A Program is assembled code.
type Program struct {
	Origin  uint16            // the address of Code[0]
	Code    []byte            // gaps between ORGs hold zeros
	Symbols map[string]uint16 // all but the LOCAL ones

	variables []string // the symbols that DEFL set
}

// SymbolFile returns the symbols as pasmo writes them, which leaves out those of DEFL.
func (p *Program) SymbolFile() string {
	var file strings.Builder
	for _, name := range slices.Sorted(maps.Keys(p.Symbols)) {
		if !slices.Contains(p.variables, name) {
			gap := [...]string{"\t\t", "\t", " "}[min(len(name)/8, 2)]
			fmt.Fprintf(&file, "%s%sEQU 0%04XH\n", name, gap, p.Symbols[name])
		}
	}
	return file.String()
}

// Assemble assembles the file main. A file that it includes is looked for
// beside the including file, then at the top of files. An error starts with
// the file and line.
func Assemble(files fs.FS, main string) (program *Program, err error) {
	text, err := fs.ReadFile(files, main)
	if err != nil {
		return nil, err
	}
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case sourceError:
			program, err = nil, failure.error
		default:
			panic(failure)
		}
	}()
	a := &assembler{files: files, scanned: map[string][]line{}, instructionSet: instructions()}
	a.spellings = make(map[string]*token, 1700)
	lines := a.scanFile(main, text)
	// Each pass takes forward references from the one before, until they hold.
	for a.runPass(lines); a.unsettled != nil; a.runPass(lines) {
		if a.passNumber == maxPasses {
			return nil, a.unsettled
		}
	}
	if a.firstDoubt != nil {
		return nil, a.firstDoubt
	}
	return a.program(), nil
}

// A sourceError unwinds the assembler.
type sourceError struct{ error }

type assembler struct {
	scanner
	*instructionSet
	files      fs.FS
	scanned    map[string][]line
	symbols    []*symbol
	locals     []*symbol // in the order of their declarations
	symbolPool pool[symbol]
	passNumber uint8
	pass
}

// A pass is the state that each reading of the source starts afresh.
type pass struct {
	memory      [0x10000]byte
	low, high   int // the part of memory that holds code
	address     int
	lineAddress uint16   // the value of $
	macros      []*token // their names
	expansions
	scopes     []scope
	scopeCount int32
	localCount int
	bound      []*symbol // the locals in sight
	current    *line
	callers    []*line // the includes and expansions that led to it
	work       int
	ended      bool
	unsettled  error // why another pass is needed
	firstDoubt error
}

func (a *assembler) runPass(lines []line) {
	a.passNumber++
	for _, name := range a.macros {
		name.macro = nil
	}
	a.pass = pass{low: len(a.memory)}
	a.block(lines)
	if len(a.scopes) > 0 {
		a.current = &line{place: a.scopes[len(a.scopes)-1].opened}
		a.fail("PROC without ENDP")
	}
	a.dropStaleSymbols()
}

func (a *assembler) program() *Program {
	p := &Program{Symbols: make(map[string]uint16, len(a.symbols)-len(a.locals))}
	if a.low < a.high {
		p.Origin, p.Code = uint16(a.low), slices.Clone(a.memory[a.low:a.high])
	}
	for _, s := range a.symbols {
		if s.scope == 0 && s.pass != 0 {
			p.Symbols[s.name.text] = s.value
			if s.variable {
				p.variables = append(p.variables, s.name.text)
			}
		}
	}
	return p
}

func (a *assembler) emit(code ...byte) {
	a.spend(len(code))
	if a.address+len(code) > len(a.memory) {
		a.doubt("the code runs past address 0FFFFh")
	} else if len(code) > 0 {
		copy(a.memory[a.address:], code)
		a.low, a.high = min(a.low, a.address), max(a.high, a.address+len(code))
	}
	a.address += len(code)
}

// toByte takes values from -256 to 255.
func (a *assembler) toByte(value uint16) byte {
	if value > 0xFF && value < 0xFF00 {
		a.doubt("%d does not fit in a byte", int16(value))
	}
	return byte(value)
}

func (a *assembler) spend(work int) {
	if a.work += work; a.work > maxWork {
		a.fail("the source expands too far")
	}
}

// fail ends the assembly.
func (a *assembler) fail(format string, args ...any) {
	panic(sourceError{a.errorf(format, args...)})
}

// doubt notes an error that counts only if this pass turns out to be the last,
// since a forward reference may be to blame.
func (a *assembler) doubt(format string, args ...any) {
	if a.firstDoubt == nil {
		a.firstDoubt = a.errorf(format, args...)
	}
}

func (a *assembler) errorf(format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	for _, caller := range slices.Backward(a.callers[max(0, len(a.callers)-4):]) {
		message += ", from " + caller.String()
	}
	return fmt.Errorf("%s: %s", a.current.place, message)
}
