package rfo

import (
	"bytes"
	"errors"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/rfo/asm"
	"forthbay/emulator/rfo/internal/tty"
)

const (
	banner        = "RFO, an independent implementation of rfo909's design. Paste code, or !help."
	howAPasteEnds = "A line with only a dot ends the paste and runs it; Ctrl-C cancels it."
	maxPaste      = 1 << 20
	// reminderDelay is the silence after which the loader says that it waits for
	// the dot. It is longer than the gaps within a paste.
	reminderDelay = time.Second
)

// A reminder says whether an open paste has been told how it ends. The values
// are stored.
type reminder uint8

const (
	reminderUnset reminder = iota
	reminderDue            // at pasteState.RemindAt
	reminderGiven
)

func (m *machine) greet() {
	if !m.console.Quiet() {
		m.console.PrintLine(banner)
	}
	m.prompt(loading)
}

// prompt gives the console back to the loader.
func (m *machine) prompt(mode mode) {
	m.Mode = mode
	if !m.console.Quiet() {
		m.console.Quote(" ok\n")
	}
}

// refuse reports an error and leaves everything as it was.
func (m *machine) refuse(r emulator.Report) {
	m.console.PrintLine("error: " + r.Message)
	m.result.Errors++
	m.line.Report(r)
	m.prompt(m.Mode)
}

// readKey takes one byte, and reports whether Run can go on.
func (m *machine) readKey() bool {
	switch m.console.Edit() {
	case tty.Ready:
		m.takeLine(m.console.TakeLine())
	case tty.Cancelled:
		m.cancel()
	case tty.Empty:
		return m.wait()
	}
	return m.spend(1)
}

// wait breaks the silence that follows a paste without its dot, once.
func (m *machine) wait() bool {
	switch p := &m.pasting; {
	case m.PasteSize == 0 || m.console.Typed() > 0 || p.Reminder == reminderGiven || m.console.Quiet():
		m.result.Stop = emulator.Waiting
		return false
	case p.Reminder == reminderUnset:
		p.Reminder, p.RemindAt = reminderDue, m.console.Now()+reminderDelay
	case m.console.Reached(p.RemindAt):
		m.remind()
	default:
		m.result.Stop, m.result.Wake = emulator.Waiting, p.RemindAt
		return false
	}
	return m.spend(1)
}

func (m *machine) remind() {
	m.pasting.Reminder = reminderGiven
	m.console.PrintLine("(" + howAPasteEnds + ")")
}

func (m *machine) takeLine(line []byte, length int) {
	text := string(bytes.TrimSpace(line))
	open := m.PasteSize > 0
	if !open {
		m.pasting, m.refusedTags = pasteState{}, nil
	}
	switch topic, asksForHelp := helpTopic(text, open); {
	case length > len(line):
		m.addToPaste(line, length)
	case text == ".":
		m.pasting.Lines++
		m.closePaste()
	case asksForHelp && open:
		m.console.Quote(helpOn(topic))
		m.remind()
		m.addToPaste(nil, 0) // the lines below keep their numbers
	case asksForHelp:
		m.console.Quote(helpOn(topic))
		m.prompt(m.Mode)
	case !open && text == "":
	case !open && text[0] == '!':
		m.command(text)
	default:
		m.addToPaste(line, length)
	}
}

func (m *machine) addToPaste(line []byte, length int) {
	if m.pasting.Lines++; m.pasting.Reminder == reminderDue {
		m.pasting.Reminder = reminderUnset
	}
	if int(m.PasteSize)+length+1 > maxPaste {
		m.paste, m.PasteSize = nil, maxPaste+1
		return
	}
	m.paste = append(append(m.paste, line...), '\n')
	m.PasteSize += uint32(length + 1)
}

// linesBackTo returns [emulator.Report.LinesBack] for a line of the last paste,
// or 0 if other input has come between.
func (m *machine) linesBackTo(line int) int { return max(int(m.pasting.Lines)-line, 0) }

func (m *machine) closePaste() {
	paste, size := m.paste, m.PasteSize
	m.paste, m.PasteSize, m.pasting = nil, 0, pasteState{Lines: m.pasting.Lines}
	if size > maxPaste {
		m.refuse(emulator.Report{Message: "paste too large", Hint: "A paste may hold 1 MiB."})
		return
	}
	program, err := asm.Load(paste)
	if err != nil {
		m.refuse(m.explainRefusal(err, paste))
		return
	}
	m.program, m.source, m.knownGuide = program.Code, paste, nil
	m.start(running)
}

func (m *machine) explainRefusal(err error, paste []byte) emulator.Report {
	r := emulator.Report{Message: err.Error()}
	var placed *asm.Error
	if errors.As(err, &placed) {
		r.Unknown, r.LinesBack = placed.Unknown, m.linesBackTo(placed.Line)
		m.refusedTags = placed.Tags
	}
	if _, err := asm.Assemble(paste); err == nil {
		r.Hint = "A paste whose first line is one word is read as a listing. Start source with a tag, such as :Main."
	}
	return r
}

// cancel drops the line being typed and the open paste.
func (m *machine) cancel() {
	m.console.TakeLine()
	m.console.FreshLine()
	if m.PasteSize > 0 {
		m.paste, m.PasteSize, m.pasting = nil, 0, pasteState{}
		m.console.PrintLine("error: cancelled")
		m.result.Errors++
		m.prompt(m.Mode)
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
