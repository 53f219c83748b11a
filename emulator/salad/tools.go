package salad

import (
	_ "embed"
	"fmt"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/forth"
	"forthbay/emulator/salad/internal/rom"
	"forthbay/internal/help"
)

var (
	//go:embed help.txt
	helpText string
	book     = help.Lazy(helpText)
)

const (
	requestCells = 2 // a request and its port lie on the stack while it is served
	tokenCells   = 3 // and below them, for Vet, start, all-digits and end
	// The cycles that a request takes, and each byte that it prints, so that a
	// program that makes them in a loop keeps to its budget.
	toolCost, byteCost = 500, 50
)

// serveRequest carries out what our ROM asks for on [rom.ToolPort].
func (m *machine) serveRequest(request rom.Request) {
	m.result.Cycles += toolCost
	m.cpu.Yield()
	switch request {
	case rom.Vet:
		m.vetToken()
	case rom.Help:
		text, _ := book().Text(string(m.takeToken()))
		m.show(text)
	case rom.Words:
		m.show(help.Wrap("", m.Words()))
	case rom.Stack:
		cells := m.cpu.Stack()
		cells = cells[:max(len(cells)-requestCells, 0)]
		m.show(strings.TrimSpace(fmt.Sprintf("<%d> %s", len(cells), strings.Trim(fmt.Sprint(cells), "[]"))))
	case rom.See:
		m.see(m.takeToken())
	}
}

// show also charges for the text, since making it is a tool's main work.
func (m *machine) show(text string) {
	m.print(text)
	m.result.Cycles += int64(byteCost * len(text))
}

func (m *machine) takeToken() []byte {
	text, addr := m.forth().Unparsed()
	token, rest := forth.NextToken(text)
	m.cpu.SetWord(rom.Unparsed, uint16(addr+len(text)-len(rest)))
	return token
}

func (m *machine) see(name []byte) {
	switch entry, found := m.forth().Find(name); {
	case found:
		m.show(help.Wrap("", m.forth().See(entry)))
	case len(name) == 0:
		m.raise("definition: see needs the name of a word")
	default:
		m.raise(unknownWord + string(name))
	}
}

// vetToken stops a token that would give a wrong result in silence. It cannot
// tell what names mean to a program that has its own way to look them up.
func (m *machine) vetToken() {
	start, end := int(*m.cpu.R(requestCells + 2)), int(*m.cpu.R(requestCells))
	depth := int(m.cpu.DSZ) - requestCells - tokenCells
	if depth < 0 || start < 0 || start > end || end > core.MemorySize || m.cpu.Vector(rom.LookupVector) >= rom.Size {
		return
	}
	switch slip := m.forth().Vet(m.forth()[start:end], depth, *m.cpu.R(requestCells + tokenCells)); {
	case slip == nil:
	case slip.Allowed:
		m.line.Report(emulator.Report{Message: slip.Text, Hint: slip.Hint, Warning: true})
	case slip.Text == "":
		m.cpu.Raise(core.Fault{Cause: core.Underflow, PC: uint16(slip.At)})
	default:
		m.raise(slip.Text)
	}
}

// raise fails the running instruction with an error, as the ROM does by INT 0.
func (m *machine) raise(text string) {
	m.report = append(m.report[:0], text[:min(len(text), maxReport)]...)
	m.cpu.Raise(core.Fault{Cause: core.Software})
}
