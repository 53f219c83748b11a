package ccp

import (
	"bytes"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/chario"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/cpm/internal/timer"
	"forthbay/emulator/internal/lineedit"
)

const (
	maxLine = 127 // the length of the longest command

	ctrlP = 0x10
	ctrlU = 0x15
	ctrlX = 0x18
)

// What the firmware is told about a key. The numbers are a stored format.
const (
	notEdited = iota // the firmware reads the key itself
	editing
	entered
	tooLong
	cancelled
)

// A Prompt serves the command processor's traps, and holds the line being typed.
type Prompt struct {
	io     *chario.IO
	memory *paging.Memory
	drives *drives.Drives
	timer  *timer.Timer
	editor lineedit.Editor
}

// New returns a prompt with no history.
func New(io *chario.IO, memory *paging.Memory, drives *drives.Drives, timer *timer.Timer) Prompt {
	return Prompt{io: io, memory: memory, drives: drives, timer: timer}
}

// Place returns where the prompt is now.
func (p *Prompt) Place() Place { return Place{p.drives, p.io.CPU.Mem[firmware.Login]} }

// EditKey serves function 10 at the prompt. DE is the buffer, and B counts what
// it holds. The answer is in A.
func (p *Prompt) EditKey() {
	p.io.CPU.A = notEdited
	switch {
	case p.io.IsRedirected():
	case !p.io.Console.HasInput():
		p.io.Waiter.ForKey()
	case !p.io.Console.Binary() && p.wants(p.io.Tally.Line):
		p.edit()
	}
}

// wants leaves Ctrl-P on an empty line to CP/M, whose switch for the printer it is.
func (p *Prompt) wants(line *emulator.Line) bool {
	return len(line.In) > 0 && p.editor.Wants(line) && (line.In[0] != ctrlP || p.editor.Len() > 0)
}

func (p *Prompt) edit() {
	cpu, text := p.io.CPU, p.io.CPU.DE+2
	if begun := make([]byte, cpu.BC>>8); len(begun) > 0 {
		p.memory.Read(text, begun)
		p.editor.Resume(begun)
	}
	key, _ := p.io.RawKey()
	if key == ctrlX {
		key = ctrlU
	}
	step := p.editor.Key(key, lineedit.Setup{
		History: true, Words: p.completions, IgnoreCase: true, Prompt: string(rune(p.Place().letter())) + ">", Now: p.timer.Now(),
	})
	if step.SawTime {
		p.timer.See()
	}
	if !p.io.Quiet {
		p.io.Console.Print(string(step.Echo))
	}
	cpu.A, cpu.BC = editing, 0
	switch {
	case step.Outcome == lineedit.Cancelled:
		cpu.A = cancelled
	case step.Outcome == lineedit.TooLong, step.Outcome == lineedit.Entered && p.editor.Len() > maxLine:
		cpu.A = tooLong
		p.Drop()
	case step.Outcome == lineedit.Entered:
		p.io.Tally.Line.Edited(p.editor.Text())
		cpu.A, cpu.BC = entered, uint16(p.editor.Len())<<8
		cpu.Write(text, p.editor.Take()...)
	}
}

func (p *Prompt) completions() []string {
	p.io.Tally.Work.Add(cost.Names)
	if p.editor.InFirstWord() {
		return p.Place().Commands()
	}
	return p.Place().filesOf(p.Place().login)
}

// Drop forgets a line that has been begun.
func (p *Prompt) Drop() { p.editor.Take() }

// rest returns the command line from HL on.
func (p *Prompt) rest() string {
	var text [maxLine]byte
	p.memory.Read(p.io.CPU.HL, text[:])
	line, _, _ := bytes.Cut(text[:], []byte{0})
	return string(line)
}

// Help prints the help for the text at HL.
func (p *Prompt) Help() {
	p.io.Tally.Work.Add(cost.Names)
	p.io.Console.Print(helpFor(p.rest()))
}

// Fail reports failure A, of the text at HL and the FCB at DE, or of drive C.
func (p *Prompt) Fail() {
	var fcb disk.Entry
	cpu := p.io.CPU
	p.memory.Read(cpu.DE, fcb[:])
	p.io.Tally.Fail(p.Place().report(failure(cpu.A), p.rest(), &fcb, byte(cpu.BC)))
}

// Save adds the line and the earlier ones to a snapshot.
func (p *Prompt) Save(s emulator.Snapshot) { p.editor.Save(s) }

// Load takes over what Save stored.
func (p *Prompt) Load(l *stored.Loader) {
	editor, err := lineedit.Restored(l.Snapshot)
	l.Then(err, func() { p.editor = editor })
}
