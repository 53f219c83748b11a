package antforth

import (
	"bytes"

	"forthbay/emulator"
	"forthbay/emulator/internal/lineedit"
)

// Who reads a line, and what the reader may get in place of its length, as in
// firmware/text/lines.asm.
const (
	nobody = iota
	forPrompt
	forComment
	forProgram
)

const (
	cancelled = 0xFFFF - iota
	noMoreText
	needsKeys
	stopKey
)

const (
	ctrlC         = 0x03
	ctrlBackslash = 0x1C
)

// A lineRequest is what the Forth has asked to have read.
type lineRequest struct {
	address, size uint16
	reader        byte
}

// editLine gives the editor the keys that wait, up to the end of a line.
func (c *call) editLine() {
	request := lineRequest{reader: byte(c.pop()), size: c.pop(), address: c.pop()}
	editor, _ := lineedit.Restored(c.notes) // a damaged one starts afresh
	if c.getByte(reader) == nobody {
		editor.Take() // a break may have cut a line short
	}
	c.putByte(quiet, byte(flag(c.Options().Quiet)))

	result := uint16(noMoreText)
	ended := c.InputEnded()
	if _, unclosed := c.notes[unclosedNote]; ended && unclosed {
		c.forget(unclosedNote)
		c.Fail(emulator.Report{Message: "the text ends inside a string"})
	}
	if request.reader != forComment || c.Scripted() && !ended {
		result = c.feed(&editor, request)
	}
	if result != needsKeys && result != stopKey {
		request.reader = nobody
	}
	c.putByte(reader, request.reader)
	editor.Save(c.notes)
	// With no other task, the scheduler would only delay each echo. It would also
	// overlook the end of a comment's text, which is already on its way.
	if c.again = result == needsKeys && (c.hasOneTask() || request.reader == forComment); !c.again {
		c.push(result)
	}
}

// hasOneTask looks at the operator's link in the ring of tasks, which is its first cell.
func (f forth) hasOneTask() bool { return f.cell(f.at(operator)) == f.at(operator) }

func (c *call) feed(editor *lineedit.Editor, request lineRequest) (result uint16) {
	setup := c.editorSetup(request)
	for {
		key, ok := c.nextKey()
		if !ok {
			return needsKeys
		}
		if key == ctrlC && c.Binary() {
			continue
		}
		step := editor.Key(key, setup)
		if step.SawTime {
			c.SawTime()
		}
		c.echo(step.Echo...)
		switch step.Outcome {
		case lineedit.Entered:
			c.Edited(editor.Text())
			c.echo('\r', '\n')
			return c.deliver(editor.Take(), request)
		case lineedit.TooLong:
			c.echo('\r', '\n')
			c.refuseLine(nil, request)
			return 0
		case lineedit.Cancelled:
			c.echo('^', 'C', '\r', '\n')
			return cancelled
		case lineedit.Unbound:
			if key == ctrlBackslash {
				return stopKey
			}
		case lineedit.Editing:
		}
	}
}

func (c *call) editorSetup(request lineRequest) lineedit.Setup {
	setup := lineedit.Setup{IgnoreCase: true, Now: c.Now(), History: request.reader != forProgram}
	switch {
	case request.reader == forProgram:
		setup.Limit = min(int(request.size), lineedit.MaxLine)
	case !c.Scripted() && !c.Binary():
		setup.Words = func() []string { return c.dictionary().visibleNames() }
	}
	return setup
}

// nextKey skips the LF of a CR LF, as KEY does.
func (c *call) nextKey() (key byte, ok bool) {
	for {
		if key, ok = c.Key(); !ok {
			return 0, false
		}
		before := c.getByte(lastKey)
		c.putByte(lastKey, key)
		if key != '\n' || before != '\r' {
			return key, true
		}
	}
}

func (c *call) echo(text ...byte) {
	if c.getByte(quiet) == 0 {
		c.Print(text...)
	}
}

func (c *call) deliver(line []byte, request lineRequest) (length uint16) {
	if len(line) > int(request.size) {
		c.refuseLine(line, request)
		return 0
	}
	if !c.mayWrite(request.address, len(line)) {
		return 0
	}
	if len(bytes.TrimSpace(line)) > 0 {
		c.forget(unclosedNote)
	}
	c.beginLine()
	c.forget(refusedNote)
	c.note(insideNote, []byte{byte(c.construct())})
	c.Write(request.address, line...)
	return uint16(len(line))
}

func (c *call) refuseLine(line []byte, request lineRequest) {
	c.note(refusedNote, line)
	c.throw(stringOverflow, "the line is longer than %d bytes, so none of it was run", request.size)
}

func (f forth) prompt() emulator.Prompt {
	who := f.getByte(reader)
	prompt := emulator.Prompt{Reading: who == forPrompt || who == forComment, Open: f.openDefinition()}
	switch {
	case prompt.Open != "":
	case who == forComment:
		prompt.Open = "a comment"
	case f.getByte(openIfs) != 0:
		prompt.Open = "an [IF]"
	case f.getByte(testOpen) != 0:
		prompt.Open = "a test"
	}
	return prompt
}

// openDefinition names the definition that is being compiled, if there is one.
func (f forth) openDefinition() string {
	if header, ok := f.openHeader(); ok {
		return "the definition of " + header.name
	}
	if f.getByte(codeOpen) != 0 || f.get(defining) != 0 || f.get(state) != 0 {
		return "a definition"
	}
	return ""
}
