package salad

import (
	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
)

// originalKernelEnd bounds the code in which the original ROM's INT 0 means an
// unknown word.
const originalKernelEnd = 600

// takeFault names a fault on the console and brings the prompt back.
func (m *machine) takeFault(fault *core.Fault) {
	text := m.guestError(fault)
	report := m.describe(fault, text)
	if text != "" {
		m.result.Errors++
	} else {
		text = fault.Error()
		m.result.Faults++
	}
	switch m.Activity {
	case keypad:
		text += " (keypad handler stopped)"
		m.disarm(keypad)
	case timer:
		text += " (timer handler stopped)"
		m.disarm(timer)
	}
	m.promptAfter("fault: " + text)
	m.line.Report(report)
}

// guestError returns the error that the guest raised on purpose, if it did.
func (m *machine) guestError(fault *core.Fault) string {
	if fault.Cause != core.Software {
		return ""
	}
	if len(m.report) > 0 {
		return string(m.report)
	}
	if token := m.forth().LastToken(); fault.PC < originalKernelEnd && len(token) > 0 {
		return unknownWord + string(token)
	}
	return ""
}

// disarm gives a vector back its value after boot. If that is the very handler
// that failed, the interrupt is left with none.
func (m *machine) disarm(source activity) {
	if !m.replaced(source) {
		m.BootVectors[source] = 0
	}
	m.cpu.SetVector(int(source), m.BootVectors[source])
}

// promptAfter prints a line, abandons the guest's work, and prompts.
func (m *machine) promptAfter(message string) {
	if m.MidLine {
		m.send('\n')
	}
	if m.print(message + "\n"); !m.quiet {
		m.print(" ok\n")
	}
	m.cpu.Abandon()
	m.dropUnfinished()
}

// dropUnfinished drops saladforth's line and any half-built word.
func (m *machine) dropUnfinished() {
	m.excess = nil
	m.cpu.SetWord(rom.Unparsed, rom.Line)
	m.cpu.SetWord(rom.LineEnd, rom.Line)
	m.cpu.SetByte(rom.Inlining, 0)
	last := m.cpu.Word(rom.Last)
	m.cpu.SetWord(rom.Here, last)
	if last >= 2 && last <= core.MemorySize {
		footer := m.cpu.Memory()[last-2:]
		m.cpu.SetWord(rom.Code, last-2-uint16(footer[0])-uint16(footer[1])*128)
	}
}
