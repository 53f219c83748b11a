package rfo

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/rfo/asm"
	"forthbay/emulator/rfo/internal/isa"
)

// A pasteGuide knows a program by the tags and the lines of its paste.
type pasteGuide struct {
	view    View
	program *asm.Program
}

func newPasteGuide(view View, source []byte) pasteGuide {
	program, err := asm.Load(source)
	if err != nil || !bytes.Equal(program.Code, view.Program()) { // it was not pasted, or its text was not kept
		program = &asm.Program{Code: view.Program()}
	}
	return pasteGuide{view, program}
}

func (pasteGuide) Prompt() emulator.Prompt  { return emulator.Prompt{} }
func (pasteGuide) Reading() bool            { return false }
func (pasteGuide) Words() []string          { return nil }
func (pasteGuide) NextWord() string         { return "" }
func (pasteGuide) AtWord() bool             { return true }
func (pasteGuide) Help(topic string) string { return helpOn(topic) }

func (g pasteGuide) Symbols() []emulator.Symbol {
	var symbols []emulator.Symbol
	end := len(g.program.Code)
	for _, tag := range slices.Backward(g.program.Tags) {
		symbol := emulator.Symbol{Name: tag.Name, Address: uint32(tag.Address)}
		if !tag.Local {
			symbol.Size, end = uint32(max(end-tag.Address, 0)), tag.Address
		}
		symbols = append(symbols, symbol)
	}
	slices.Reverse(symbols)
	return symbols
}

func (g pasteGuide) Frames() []emulator.Frame {
	frames := []emulator.Frame{{Name: g.routineAt(g.view.PC()), Address: uint32(g.view.PC())}}
	for resume := range g.view.Callers() {
		frames = append(frames, emulator.Frame{Name: g.routineAt(resume - 1), Address: uint32(resume)})
	}
	return frames
}

// routineAt returns the global tag that an address lies under.
func (g pasteGuide) routineAt(address uint16) string {
	for _, tag := range slices.Backward(g.program.Tags) {
		if !tag.Local && tag.Address <= int(address) && int(address) < len(g.program.Code) {
			return tag.Name
		}
	}
	return ""
}

// ExplainError adds nothing, since the line was hardly printed where its cause lies.
func (pasteGuide) ExplainError(*emulator.Report) {}

func (g pasteGuide) ExplainFault(r *emulator.Report) {
	pc := int(g.view.PC())
	code, _ := isa.SplitSymbols(g.program.Code)
	var hints []string
	switch {
	case len(code) <= pc && pc <= len(g.program.Code):
		hints, pc = append(hints, "The program ran past its last instruction; end it with halt."), len(code)-1
	case g.returnsFromNoCall(pc):
		hints = append(hints, "This ret has no call to return from; end the program with halt.")
	}
	for _, frame := range g.Frames() {
		if frame.Name != "" && frame.Name != "DATA" {
			r.Words = append(r.Words, frame.Name)
		}
	}
	if line := g.program.Line(pc); line > 0 && pc < len(code) {
		hints = append(hints, fmt.Sprintf("It happened in line %d of the paste.", line))
		r.LinesBack = g.view.m.linesBackTo(line)
	}
	r.Hint = strings.Join(hints, " ")
}

func (g pasteGuide) returnsFromNoCall(pc int) bool {
	const fetchOffset = len("Qx2-") // of the instruction in ret that faults then
	return g.view.m.vm.Frames == 0 && pc >= fetchOffset && bytes.HasPrefix(g.view.Memory()[pc-fetchOffset:], []byte(isa.Ret))
}
