package rforth

import (
	"strconv"

	"forthbay/emulator"
	"forthbay/internal/lazy"
)

// The code that the firmware holds and compiles.
const (
	readLine   = 'm'
	callInline = "Ux7+OPS"
	// A definition calls a word through its code cell. The interpreter has the
	// address of that cell first in its frame.
	compiledCall    = "I" + callInline
	interpretedCall = "QII" + callInline
)

// A guide describes a running RFOrth to the host.
type guide struct {
	memory
	// wordStarts holds where each word of each definition starts. It is made
	// anew once HERE has moved from indexedHere.
	wordStarts  map[uint16]bool
	indexedHere uint16
}

func (g *guide) Help(topic string) string {
	text, _ := book().Text(topic)
	return text
}

func (g *guide) Reading() bool { return g.PC() < g.variables && g.byteAt(g.PC()) == readLine }

func (g *guide) Prompt() emulator.Prompt {
	p := emulator.Prompt{Reading: g.Reading()}
	switch commented := g.get(inComment) != 0; {
	case commented && g.compiling():
		p.Open = "a comment in " + g.definition()
	case commented:
		p.Open = "a comment"
	case g.compiling():
		p.Open = g.definition()
	case p.Reading:
		if words := g.runningWords(); len(words) > 0 {
			p.Open = "an unfinished " + words[len(words)-1]
		}
	}
	return p
}

// definition names the open one.
func (g *guide) definition() string {
	if name := g.text(g.get(nameBuffer)); name != "" {
		return "the definition of " + name
	}
	return "a definition"
}

// Frames names each word by the call that reached it, or else by where its code
// lies. The firmware's own routines have no names.
func (g *guide) Frames() []emulator.Frame {
	entries := g.all()
	byCodeCell := make(map[uint16]string, len(entries))
	for _, e := range entries {
		byCodeCell[e.codeCell] = e.name
	}
	frames := []emulator.Frame{{Address: uint32(g.PC())}}
	for resume, base := range g.Callers() {
		frames[len(frames)-1].Name = byCodeCell[g.calledCell(resume, base)]
		frames = append(frames, emulator.Frame{Address: uint32(resume)})
	}
	for i := range frames {
		for j := 0; j < len(entries) && frames[i].Name == ""; j++ {
			if entries[j].holds(uint16(frames[i].Address)) {
				frames[i].Name = entries[j].name
			}
		}
	}
	return frames
}

// calledCell returns the code cell that the call before resume went through, or 0.
func (g *guide) calledCell(resume, callerFrame uint16) uint16 {
	literalEnd := resume - uint16(len(compiledCall))
	switch {
	case resume < g.variables && g.endsAt(interpretedCall, resume):
		return g.cell(callerFrame)
	case resume >= g.variables && g.endsAt(compiledCall, resume):
		if cell, err := strconv.ParseUint(string(g.bytes(literalEnd-4, literalEnd)), 16, 16); err == nil {
			return uint16(cell)
		}
	}
	return 0
}

func (g *guide) runningWords() (names []string) {
	for _, frame := range g.Frames() {
		if frame.Name != "" {
			names = append(names, frame.Name)
		}
	}
	return names
}

var (
	// makesLocals matches the code that starts a definition with locals.
	makesLocals = lazy.Regexp(`^((x0)+x[1-5]O)*`)
	// compiledWord matches the code of one word. The last two choices take a
	// literal and any single instruction.
	compiledWord = lazy.Regexp(`(?s)(x[0-9A-F]{4}I)?Ux7\+OPS|(iUxC\+T)?Qx2-I(RS)?|iUx....\+T|Ux....\+S|Ux[0-9A-F]+-T|` +
		`UxA\+x....S|Q(x[0-9A-F]+\+)?[IJ]|x2\*Q\+[IJ]|x1O|x2KJ|Kj|xFFFF\^|x[0-9A-F]*|.`)
)

func (g *guide) AtWord() bool {
	if g.PC() < g.variables {
		return false
	}
	if g.indexedHere != g.Here() {
		g.indexWords()
	}
	return g.wordStarts[g.PC()]
}

func (g *guide) indexWords() {
	g.wordStarts, g.indexedHere = map[uint16]bool{}, g.Here()
	unread := int(g.Here()) // damaged sizes must not multiply the work
	for _, e := range g.all() {
		code := g.bytes(e.code, e.code+e.size)
		if unread -= len(code); unread < 0 {
			return
		}
		skipped := len(makesLocals().Find(code))
		for _, word := range compiledWord().FindAllIndex(code[skipped:], -1) {
			g.wordStarts[e.code+uint16(skipped+word[0])] = true
		}
	}
}
