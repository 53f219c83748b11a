package salad

import (
	"bytes"

	"forthbay/emulator"
	"forthbay/emulator/internal/lineedit"
	"forthbay/emulator/salad/internal/forth"
	"forthbay/emulator/salad/internal/rom"
)

const (
	promptWord = "sr0rd" // saladforth's serial handler, which echoes and says ok
	bootWord   = "^^"
	lineLimit  = rom.Line + rom.LineSize
)

func (m *machine) forth() forth.Memory { return m.cpu.Memory() }

// runsForth reports whether the ROM is a saladforth, ours or another.
func (m *machine) runsForth() bool {
	return string(m.forth().NameAt(int(m.BootVectors[serial]))) == promptWord
}

func (m *machine) Words() []string {
	if !m.runsForth() {
		return nil
	}
	return m.forth().Names()
}

func (m *machine) Prompt() emulator.Prompt {
	prompt := emulator.Prompt{Reading: !m.replaced(serial)}
	switch word, open := m.forth().Open(); {
	case !m.runsForth():
	case open:
		prompt.Open = "the definition of " + string(word.Name)
	case m.forth().Inlining():
		prompt.Open = "the code after ["
	}
	return prompt
}

// chatters reports whether what is being sent is the banner, the echo or ok.
func (m *machine) chatters() bool {
	if m.Activity == booting {
		return string(m.forth().NameAt(int(m.cpu.Word(0)))) == bootWord
	}
	if m.cpu.PC < m.BootVectors[serial] || m.cpu.PC >= rom.Size {
		return false
	}
	word, _ := m.forth().Owner(int(m.cpu.PC))
	return string(word.Name) == promptWord
}

// edits reports whether input goes to the line editor. While a program has a
// handler it does not, since the cursor keys are then the keypad.
func (m *machine) edits() bool {
	return !m.isBinary() && m.editor.Wants(m.line) && len(m.held)+len(m.escape) == 0 &&
		m.runsForth() && !m.replaced(serial) && !m.handles(keypad) && !m.handles(timer) &&
		m.cpu.Word(rom.LineEnd) >= rom.Line && m.cpu.Word(rom.LineEnd) < lineLimit
}

// edit gives the editor a byte. The ROM gets each line whole, and reads only its Enter.
func (m *machine) edit() {
	// Take over a line that the ROM has begun, unless halt has left it half done.
	if begun, addr := m.forth().Unparsed(); len(begun) > 0 && addr == rom.Line && !bytes.ContainsRune(begun, '\n') {
		m.editor.Resume(begun)
		m.cpu.SetWord(rom.LineEnd, rom.Line)
	}
	key, _ := m.line.Recv()
	setup := lineedit.Setup{History: !m.line.Scripted, Now: m.now}
	if !m.line.Scripted {
		setup.Words = m.Words
	}
	step := m.editor.Key(key, setup)
	if m.result.SawTime = m.result.SawTime || step.SawTime; !m.quiet && len(step.Echo) > 0 {
		m.line.Out, m.MidLine = append(m.line.Out, step.Echo...), true
	}
	switch step.Outcome {
	case lineedit.TooLong:
		m.cpu.SetWord(rom.LineEnd, lineLimit)
		fallthrough
	case lineedit.Entered:
		m.line.Edited(m.editor.Text())
		m.handOverLine()
		m.hold([]byte{'\n'})
		m.SerialDue = true
	case lineedit.Cancelled:
		m.print("^C\n")
	}
}

// handOverLine moves the editor's text to the ROM's buffer, as if the ROM had
// read it. Like the ROM, it counts what does not fit.
func (m *machine) handOverLine() {
	end := min(max(int(m.cpu.Word(rom.LineEnd)), rom.Line), lineLimit)
	for _, b := range m.editor.Take() {
		if end < lineLimit-1 {
			m.cpu.SetByte(end, b)
		} else {
			m.excess = append(m.excess, b)
		}
		end++
	}
	m.excess = m.excess[:min(len(m.excess), maxExcess)]
	m.cpu.SetWord(rom.LineEnd, uint16(end))
}

// noteExcess keeps what the ROM drops of a line that is too long, to learn
// whether that line leaves a definition open.
func (m *machine) noteExcess(b byte) {
	if m.cpu.Word(rom.LineEnd) < lineLimit-1 {
		m.excess = nil
	} else if len(m.excess) < maxExcess && m.runsForth() {
		m.excess = append(m.excess, b)
	}
}
