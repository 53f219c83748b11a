package antforth

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"time"

	"forthbay/emulator/internal/companion"
)

// services are numbered as in firmware/system/host.asm, which has their stack
// effects. The order is a stored format.
var services = []func(*call){
	(*call).settings, (*call).editLine,
	(*call).reportThrow, (*call).judgeDoubt, (*call).reportTest,
	(*call).printHelp, (*call).printFiles, (*call).readClock,
	(*call).openFile, (*call).createFile, withFile((*call).closeFile),
	(*call).deleteFile, (*call).fileStatus, (*call).renameFile,
	withFile((*call).readFile), withFile((*call).readLine),
	withFile((*call).writeFile), withFile((*call).writeLine),
	withFile((*call).filePosition), withFile((*call).repositionFile),
	withFile((*call).fileSize), withFile((*call).resizeFile),
	(*call).openSource, withFile((*call).beginSource), withFile((*call).sourceLine),
	withFile((*call).seekSource), withFile((*call).endSource), (*call).unwindSources,
	(*call).readBlock, (*call).writeBlock,
}

const serviceLetter = 's'

func (hostSide) Call(h companion.Host, letter byte) uint16 {
	cpu := h.CPU()
	if letter != serviceLetter || int(cpu.DE) >= len(services) {
		return 0
	}
	c := &call{forth: forth{h}, sp: cpu.HL, notes: h.Notes()}
	if services[cpu.DE](c); c.again {
		h.AwaitInput()
		return 0
	}
	c.push(uint16(c.code))
	return c.sp
}

// A call is one use of a service. It works on the Forth's data stack.
type call struct {
	forth
	sp    uint16
	code  int16 // what the Forth is to throw afterwards, or 0
	notes notes
	again bool // it has pushed nothing, and is to be made again when there is input
}

func (c *call) pop() uint16 {
	c.sp += 2
	return c.cell(c.sp - 2)
}

func (c *call) popDouble() uint32 {
	high := c.pop()
	return uint32(high)<<16 | uint32(c.pop())
}

func (c *call) popBytes() []byte {
	length := c.pop()
	return c.bytes(c.pop(), length)
}

func (c *call) push(cells ...uint16) {
	for _, cell := range cells {
		c.sp -= 2
		c.Write(c.sp, byte(cell), byte(cell>>8))
	}
}

func (c *call) pushDouble(value uint32) { c.push(uint16(value), uint16(value>>16)) }

func flag(holds bool) uint16 {
	if holds {
		return 0xFFFF
	}
	return 0
}

func (c *call) note(name string, part []byte) { c.notes[name] = bytes.Clone(part) }

func (c *call) forget(name string) { delete(c.notes, name) }

// beginLine drops what was noted for the line of source before.
func (c *call) beginLine() {
	c.forget(failureNote)
	c.forget(warnedNote)
}

// explain keeps the cause of a failure, in case its code is thrown and not caught.
func (c *call) explain(code int16, message string) {
	c.note(failureNote, append(binary.LittleEndian.AppendUint16(nil, uint16(code)), message...))
}

func (c *call) explanation(code int16) (message string, ok bool) {
	failure := c.notes[failureNote]
	if len(failure) < 2 || int16(binary.LittleEndian.Uint16(failure)) != code {
		return "", false
	}
	return string(failure[2:]), true
}

func (c *call) throw(code int16, format string, args ...any) {
	c.code = code
	c.explain(code, fmt.Sprintf(format, args...))
}

// say prints text whose lines end in LF.
func (c *call) say(text string) { c.Print([]byte(strings.ReplaceAll(text, "\n", "\r\n"))...) }

func (c *call) settings() {
	options := c.Options()
	c.putByte(quiet, byte(flag(options.Quiet)))
	c.push(flag(options.Standard))
	c.pushDouble(uint32(options.Seed ^ options.Seed>>32))
}

func (c *call) printHelp() {
	text, _ := book().Text(string(c.popBytes()))
	c.say(text)
}

func (c *call) readClock() {
	c.SawTime()
	t := time.Unix(c.Epoch(), 0).Add(c.Now()).UTC()
	for _, part := range []int{t.Second(), t.Minute(), t.Hour(), t.Day(), int(t.Month()), t.Year()} {
		c.push(uint16(part))
	}
}
