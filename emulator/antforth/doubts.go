package antforth

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An outcome is what becomes of something that may be a slip, and may be meant.
// Only a refusal changes what the program does and prints.
type outcome byte

const (
	passed  outcome = iota
	warned          // said once for each line of source
	counted         // reported as an error, but the program goes on
	refused         // thrown
)

// A verdict is an outcome, and the words for it.
type verdict struct {
	outcome outcome
	why     check
	subject string
}

// judgeDoubt serves Doubt of firmware/system/errors.asm.
func (c *call) judgeDoubt() {
	doubt := c.pop()
	v := c.judge(check(doubt >> 8))
	if v.outcome == passed || v.outcome == warned && c.hasWarned(v.why) {
		c.push(0)
		return
	}
	c.note(subjectNote, []byte(v.subject))
	if v.outcome == refused {
		c.push(uint16(v.why)<<8 | doubt&0xFF)
		return
	}
	report := c.describe(0, v.why)
	c.locate(&report, v.why)
	if report.Warning = v.outcome == warned; report.Warning {
		c.note(warnedNote, append(c.notes[warnedNote], byte(v.why)))
	}
	c.Fail(report)
	c.push(0)
}

func (c *call) hasWarned(why check) bool { return bytes.IndexByte(c.notes[warnedNote], byte(why)) >= 0 }

// argument returns a cell of the data stack, counted from its top.
func (c *call) argument(n uint16) uint16 { return c.cell(c.sp + 2*n) }

func (c *call) judge(why check) verdict {
	switch why {
	case bigNumber:
		return c.judgeNumber()
	case bigByte:
		return verdict{warned, why, ""}
	case openTest:
		return verdict{counted, why, ""}
	case openString:
		return c.judgeString()
	case systemStore:
		return c.judgeStore(c.argument(2), c.argument(1), c.argument(0))
	case systemRange:
		start, length := c.argument(1), c.argument(0)
		if c.at(entryMark)-start < length {
			return verdict{} // this wreck is sure to be reported, and can be undone
		}
		return c.judgeRange(start, int(length))
	case hiddenData:
		return c.judgeHiddenData()
	case earlyExit:
		return c.judgeExit(c.argument(0))
	case returnStack:
		return c.judgeReturnStack()
	}
	return c.unlessStandard(verdict{refused, why, ""}, counted)
}

// unlessStandard softens a verdict on what a standard system lets pass.
func (f forth) unlessStandard(v verdict, softer outcome) verdict {
	if f.isStandard() {
		v.outcome = softer
	}
	return v
}

// wordsFrom returns the words of the input source from an offset on, in upper case.
func (f forth) wordsFrom(offset uint16) []string {
	length := f.get(sourceLength)
	offset = min(offset, length)
	return strings.Fields(strings.ToUpper(f.sourceText(f.get(sourceAddress)+offset, min(length-offset, maxLine))))
}

// lowBitWords give the right low bits from their operands' low bits, which is what
// a mask, a hash or a random generator that was written for wider cells relies on.
var lowBitWords = []string{"*", "AND", "OR", "XOR"}

func (c *call) judgeNumber() verdict {
	next := c.wordsFrom(c.get(toIn))
	if c.getByte(radix) != 10 || len(next) > 0 && slices.Contains(lowBitWords, next[0]) {
		return verdict{warned, bigNumber, ""}
	}
	return c.unlessStandard(verdict{refused, bigNumber, ""}, warned)
}

// judgeString is for a string that the end of its line has closed, as the standard allows.
func (c *call) judgeString() verdict {
	const evaluating = 0xFFFF
	swallowed := c.wordsFrom(c.get(wordAddress) - c.get(sourceAddress))
	switch id := c.get(sourceID); {
	case id == evaluating || c.get(blk) != 0:
		return verdict{}
	case c.get(defining) != 0 && slices.Contains(swallowed, ";"):
		return c.unlessStandard(verdict{refused, openString, ""}, counted)
	case !c.isStandard():
		return verdict{counted, openString, ""}
	case id == 0:
		c.note(unclosedNote, nil)
	default:
		if sources := c.sources(c.notes); len(sources) > 0 && len(bytes.TrimSpace(sources[0].unread())) == 0 {
			return verdict{counted, openString, ""}
		}
	}
	return verdict{warned, openString, ""}
}

// CP/M keeps its vectors below the buffers of page zero, and a program follows those.
const (
	firstBuffer  = 0x5C
	programStart = 0x100
)

// judgeStore is for a store below the dictionary. xt is the word that will make it.
func (c *call) judgeStore(value, address, xt uint16) verdict {
	isSwapped := c.routine(space(c.getByte(mapped)), value-callSize) == c.at(doVariable)
	if isSwapped || (address == 0 || c.followsValue()) && c.inlineWords()[xt].text != "C!" {
		return verdict{refused, systemStore, ""}
	}
	v := c.judgeRange(address, 1)
	if v.outcome == refused {
		v.why = systemStore
	}
	return v
}

// followsValue reports whether a VALUE gave the address for the store that is in doubt.
func (c *call) followsValue() bool {
	var xt uint16
	if ip := c.cell(c.CPU().IX + 2); ip != c.at(interpreterIP) { // under Doubt's own
		xt = c.cellIn(space(c.getByte(mapped)), ip-4)
	} else if words := strings.Fields(c.sourceText(c.get(sourceAddress), min(c.get(toIn), maxLine))); len(words) > 1 {
		word, _ := c.dictionary().byName(words[len(words)-2])
		xt = word.xt
	}
	return c.routine(c.resolve(xt)) == c.at(doValue)
}

// judgeRange is for a store of any length.
func (c *call) judgeRange(start uint16, length int) verdict {
	const patchSize = 5 // a jump, or a constant's code and value
	end, table := int(start)+length, int(c.at(hashTable))-1
	switch {
	case length == 0, start >= firstBuffer && end <= programStart, c.isOpenVariable(start, end):
		return verdict{}
	case start >= c.at(systemEnd) && end <= table, int(start) >= table+3*bucketCount && end <= 1<<16:
		return verdict{}
	case end <= programStart:
		return verdict{warned, pageZeroStore, strconv.Itoa(int(start))}
	}
	for _, word := range c.dictionary().headers {
		if word.builtIn && start >= word.code && end <= int(word.code)+patchSize {
			return verdict{warned, codePatch, word.name}
		}
	}
	return verdict{refused, systemRange, fmt.Sprintf("%d bytes from address %d", length, start)}
}

func (f forth) isOpenVariable(start uint16, end int) bool {
	for i := range uint16(maxTable) {
		variable := f.cell(f.at(openVariables) + 2*i)
		if variable == 0 {
			break
		}
		if start >= variable && end <= int(variable)+2 {
			return true
		}
	}
	return false
}

// mayWrite guards what the host stores for a program, and throws if it must not.
func (c *call) mayWrite(start uint16, length int) bool {
	if c.judgeRange(start, length).outcome == passed {
		return true
	}
	c.throw(badAddress, "%d bytes from address %d would overwrite the Forth's own memory", length, start)
	return false
}

// Of the words that may follow an address, these use it at once, and these may
// bring its bank into the window first.
var (
	accessWords = []string{"@", "!", "C@", "C!", "+!", "?", "2@", "2!", "ON", "OFF", "COUNT", "TYPE", "DUMP",
		"FILL", "ERASE", "BLANK", "MOVE", "CMOVE", "CMOVE>", "WAIT", "SIGNAL", "LOCK", "UNLOCK", "POST", "FETCH"}
	mappingWords = []string{"BANK!", "IN-BANK", "'", "[']", "OUT"}
)

// judgeHiddenData is for a word that gives an address which its caller cannot use.
// That is a slip if the caller goes on to use it, with no chance to map its bank.
func (c *call) judgeHiddenData() verdict {
	if c.hasWarned(hiddenData) { // a loop must not pay for the closer look
		return verdict{}
	}
	d := c.dictionary()
	for _, name := range d.wordsAfterFarCall() {
		word, known := d.byName(name)
		switch {
		case known && !word.builtIn && d.mayRunCode(word), slices.Contains(mappingWords, name):
			return verdict{warned, hiddenData, ""}
		case slices.Contains(accessWords, name):
			return verdict{refused, hiddenData, ""}
		}
	}
	return verdict{warned, hiddenData, ""}
}

// mayRunCode is false for a word that only gives an address or a value.
func (f forth) mayRunCode(h header) bool {
	routine := f.routine(h.space, h.code)
	return routine < f.at(doCreate) || routine > f.at(doValue)
}

// wordsAfterFarCall names the few words that follow the innermost call of a stub.
func (d dictionary) wordsAfterFarCall() []string {
	const few = 8
	cells := d.shownTask().returnCells()
	at := slices.Index(cells, d.at(farThread))
	if at < 0 || at+2 >= len(cells) {
		return nil
	}
	caller, ip := thread{forth: d.forth, space: space(cells[at+1])}, cells[at+2]
	if ip == d.at(interpreterIP) {
		words := d.wordsFrom(d.get(toIn))
		return words[:min(len(words), few)]
	}
	var names []string
	for inline := d.inlineWords(); len(names) < few && !slices.Contains(names, "EXIT"); ip = caller.after(ip, inline) {
		word, _ := d.byXT(caller.cellAt(ip))
		names = append(names, strings.ToUpper(word.name)+inline[caller.cellAt(ip)].text)
	}
	return names
}
