package cpm

import (
	"bytes"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/ccp"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/firmware"
)

func (m *machine) place() ccp.Place {
	return ccp.Place{Drives: m.Drives, Login: m.cpu.Mem[firmware.Login]}
}

// isRedirected reports whether the BDOS's console is something other than the line.
func (m *machine) isRedirected() bool {
	return m.ioByte().IsBatch() || m.firmware.ConsoleIsPatched(m.cpu)
}

// editKey serves function 10 at the prompt. DE is the buffer, and B counts what it
// holds. The answer is in A.
func (m *machine) editKey() {
	cpu := m.cpu
	cpu.A = byte(ccp.NotEdited)
	switch {
	case m.isRedirected():
		return
	case !m.console.HasInput():
		m.blockAtTrap(onKey)
		return
	case m.console.Binary() || !m.editor.Wants(m.run.line):
		return
	}
	begun, text := make([]byte, cpu.BC>>8), cpu.DE+2
	m.memory.Read(text, begun)
	key, _ := m.took(m.console.RawKey())
	if key == '\t' {
		m.run.work.Add(cost.Names)
	}
	edit := m.editor.Key(key, begun, m.place(), m.timer.Now())
	if edit.SawTime {
		m.timer.See()
	}
	if !m.options.Quiet {
		m.console.Print(edit.Echo)
	}
	cpu.Write(text, edit.Line...)
	cpu.A, cpu.BC = byte(edit.Answer), uint16(len(edit.Line))<<8
}

// anyKey keeps an error from eating the start of a script's next command.
func (m *machine) anyKey() {
	switch {
	case m.isRedirected():
		m.cpu.A = truth(true)
	case m.console.HasInput():
		m.cpu.A = truth(!m.console.BeginsScriptLine())
	default:
		m.blockAtTrap(onKey)
	}
}

// commandText returns the rest of the command line, from HL on.
func (m *machine) commandText() string {
	var text [ccp.MaxLine]byte
	m.memory.Read(m.cpu.HL, text[:])
	line, _, _ := bytes.Cut(text[:], []byte{0})
	return string(line)
}

func (m *machine) help() {
	m.run.work.Add(cost.Names)
	text, _ := ccp.Help(m.commandText())
	m.console.Print(text)
}

func (m *machine) reportFailure() {
	var fcb disk.Entry
	m.memory.Read(m.cpu.DE, fcb[:])
	m.fail(m.place().Report(ccp.Failure(m.cpu.A), m.commandText(), &fcb, byte(m.cpu.BC)))
}

// Prompt implements [emulator.Prompter]. A resident program that cannot say is
// taken to be at its prompt.
func (m *machine) Prompt() emulator.Prompt {
	if c := m.program.companion; c != nil {
		return c.Prompt(host{m})
	}
	return emulator.Prompt{Reading: m.role == resident || m.firmware.ReadsCommand(m.cpu)}
}

// Words implements [emulator.Dictionary].
func (m *machine) Words() []string {
	if c := m.program.companion; c != nil {
		return c.Words(host{m})
	}
	if m.role == resident {
		return nil
	}
	return m.place().Commands()
}

// Places implements [emulator.Includer].
func (m *machine) Places() []emulator.Place {
	if c := m.program.companion; c != nil {
		return c.Places(host{m})
	}
	return nil
}
