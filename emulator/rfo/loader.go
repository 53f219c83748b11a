package rfo

import (
	"bytes"
	"errors"

	"forthbay/emulator"
	"forthbay/emulator/rfo/asm"
	"forthbay/emulator/rfo/internal/tty"
)

const (
	banner   = "RFO, an independent implementation of rfo909's design. Paste code, or !help."
	maxPaste = 1 << 20
)

// prompt gives the console back to the loader.
func (m *machine) prompt(mode mode) {
	m.Mode = mode
	m.console.Print(" ok\n")
}

// refuse reports an error and leaves everything as it was.
func (m *machine) refuse(err error) {
	m.console.PrintLine("error: " + err.Error())
	m.prompt(m.Mode)
}

// readLine takes one line, and reports whether Run can go on.
func (m *machine) readLine() bool {
	switch m.console.EditLine() {
	case tty.Ready:
		m.takeLine(m.console.TakeLine())
	case tty.Cancelled:
		m.cancel()
	case tty.Empty:
		m.result.Stop = emulator.Waiting
		return false
	}
	return true
}

func (m *machine) takeLine(line []byte, length int) {
	text := bytes.TrimSpace(line)
	whole := length == len(line)
	switch open := m.PasteSize > 0; {
	case whole && string(text) == ".":
		m.closePaste()
	case whole && !open && len(text) == 0:
	case whole && !open && text[0] == '!':
		m.command(string(text))
	case int(m.PasteSize)+length+1 > maxPaste:
		m.paste, m.PasteSize = nil, maxPaste+1
	default:
		m.paste = append(append(m.paste, line...), '\n')
		m.PasteSize += uint32(length + 1)
	}
}

func (m *machine) closePaste() {
	paste, size := m.paste, m.PasteSize
	m.paste, m.PasteSize = nil, 0
	m.budget -= int64(len(paste))
	if size > maxPaste {
		m.refuse(errors.New("paste too large"))
		return
	}
	parse := asm.ParseListing
	if isSource(paste) {
		parse = asm.Assemble
	}
	program, err := parse(paste)
	if err != nil {
		m.refuse(err)
		return
	}
	m.program = program
	m.start(running)
}

// isSource tells source from a listing by the first line.
func isSource(paste []byte) bool {
	first, _, _ := bytes.Cut(paste, []byte("\n"))
	words := bytes.Fields(first)
	return len(words) > 1 || len(words) == 1 && bytes.ContainsAny(words[0][:1], ":;#'")
}

// cancel drops the line being typed and the open paste.
func (m *machine) cancel() {
	m.console.TakeLine()
	m.console.FreshLine()
	if m.PasteSize > 0 {
		m.paste, m.PasteSize = nil, 0
		m.refuse(errors.New("cancelled"))
	}
}

// endInput finishes the last line and the paste that piped input left open.
func (m *machine) endInput() {
	m.InputEnded = false
	if line, length := m.console.TakeLine(); length > 0 {
		m.console.FreshLine()
		m.takeLine(line, length)
	}
	if m.PasteSize > 0 {
		m.closePaste()
	}
}
