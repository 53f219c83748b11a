package antforth

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator"
)

// reportThrow prints the message for a throw that nothing has caught, and tells
// the host where it came from.
func (c *call) reportThrow() {
	who, code, why := c.pop(), int16(c.get(thrown)), check(c.getByte(reason))
	var prefix string
	if who != c.at(operator) {
		prefix = fmt.Sprintf("task %d: ", c.taskNumber(who))
	}
	c.say(c.untoldText(why) + prefix + c.errorLine(code))
	if code == broken && why == 0 && c.getByte(programThrew) == 0 {
		c.CountError() // whoever asked for the break needs no telling
		return
	}
	report := c.describe(code, why)
	report.Message = prefix + report.Message
	if prefix == "" {
		c.locate(&report, why)
		report.Rest = c.restOfDefinition()
	}
	c.forget(failureNote)
	c.forget(refusedNote)
	c.putByte(reason, 0)
	c.Fail(report)
}

// reportTest prints a failed test as the standard's own tester does, and reports it.
func (c *call) reportTest() {
	count, results := c.pop(), c.pop()
	got, wanted := c.testCells(results, count), c.testCells(c.sp+2, c.cell(c.sp))
	verdict := "INCORRECT RESULT"
	if count != c.cell(c.sp) {
		verdict = "WRONG NUMBER OF RESULTS"
	}
	c.say(verdict + ": " + c.sourceText(c.get(sourceAddress), min(c.get(sourceLength), maxLine)) + "\n")
	c.Fail(emulator.Report{
		Message: fmt.Sprintf("the test gave %s, but expected %s", got, wanted),
		Files:   c.places(c.notes),
	})
}

// testCells lists cells that lie top first, in the order in which they are written.
func (f forth) testCells(address, count uint16) string {
	var cells []string
	for i := range min(count, maxStack) {
		cells = append(cells, strconv.Itoa(int(int16(f.cell(address+2*i)))))
	}
	slices.Reverse(cells)
	return cmp.Or(strings.Join(cells, " "), "nothing")
}

func (f forth) taskNumber(wanted uint16) int {
	const maxTasks = 64
	number := 0
	for t := f.at(operator); t != wanted && number < maxTasks; t = f.cell(t) {
		number++
	}
	return number
}

// untoldText is what the error would have printed first, had it not been caught on its way.
func (f forth) untoldText(why check) string {
	switch {
	case f.getByte(untold) == 0:
	case why == unknownWord:
		return f.counted(f.at(cause)) + " ?\n"
	case why == abortText:
		return f.counted(f.at(cause))
	}
	return ""
}

func (f forth) codeText(code int16) string {
	if f.getByte(programThrew) != 0 && !f.isStandard() {
		return originalTexts[code]
	}
	return cmp.Or(originalTexts[code], addedTexts[code])
}

func (f forth) errorLine(code int16) string {
	if text := f.codeText(code); text != "" {
		return fmt.Sprintf("error %d: %s\n", code, text)
	}
	return fmt.Sprintf("error %d\n", code)
}

// describe words an error as closely as the Forth's state allows.
func (c *call) describe(code int16, why check) emulator.Report {
	report := emulator.Report{
		Message: cmp.Or(c.codeText(code), fmt.Sprintf("nothing caught %d THROW", code)),
		Words:   callers(c.frames()),
	}
	if c.getByte(programThrew) == 0 {
		report.Hint = hints[code]
	}
	if message, ok := c.explanation(code); ok {
		report.Message = message
	}
	if wording, ok := checks[why]; ok {
		names := strings.NewReplacer("{word}", c.lastWord(), "{subject}", string(c.notes[subjectNote]),
			"{definition}", cmp.Or(c.openDefinition(), "the definition"))
		report.Message, report.Hint = names.Replace(wording.message), wording.hint
	}
	switch why {
	case unknownWord:
		report.Unknown = c.counted(c.at(cause))
		report.Hint = c.unknownHint(report.Unknown)
	case abortText:
		report.Message = cmp.Or(strings.TrimSpace(c.counted(c.at(cause))), report.Message)
	case openDefinition, openComment, openCondition, openBranch, openBegin, bigNumber,
		noIndex, loopOverData, leftOnReturn, coveredIndex:
		report.Words = nil
	}
	return report
}

func (f forth) lastWord() string {
	return f.sourceText(f.get(wordAddress), min(f.get(wordLength), maxLine))
}

// definers take a name after them. If one has just been compiled, the unknown word
// was most likely meant as that name.
var definers = []string{":", "VARIABLE", "2VARIABLE", "CONSTANT", "2CONSTANT", "VALUE", "CREATE", "DEFER", "CODE"}

func (f forth) unknownHint(name string) string {
	d := f.dictionary()
	if f.get(defining) != 0 {
		s := space(f.getByte(target))
		if compiled, ok := d.byXT(f.cellIn(s, f.here(s)-2)); ok && slices.Contains(definers, compiled.name) {
			return fmt.Sprintf("This line is still part of %s. Is its ; missing?", f.openDefinition())
		}
	}
	if header, ok := f.openHeader(); ok && strings.EqualFold(header.name, name) {
		return "A word calls itself with RECURSE."
	}
	switch word, known := d.byName(name); {
	case f.endsWithSemicolon():
		return "The ; needs a space before it."
	case !known || word.list == replacementList:
		return ""
	case word.list == forthList:
		return "It is in FORTH, which is not in the search order. ONLY brings that back."
	default:
		return "It is in a word list that is not in the search order. ORDER shows which are."
	}
}

func (c *call) locate(report *emulator.Report, why check) {
	report.Files = c.places(c.notes)
	opened := int(c.get(openedLine))
	if why >= openDefinition && why <= openCondition && opened != 0 && len(report.Files) > 0 {
		report.Files[0].Line = opened
	}
	if block := c.get(blk); block != 0 {
		row := (c.get(wordAddress) - c.get(sourceAddress)) / blockRow
		report.Message = fmt.Sprintf("block %d, line %d: %s", block, row, report.Message)
	}
}

// callers names the frames. A deep recursion is named once.
func callers(frames []emulator.Frame) []string {
	var names []string
	for _, frame := range frames {
		if frame.Name != "" {
			names = append(names, frame.Name)
		}
	}
	return slices.Compact(names)
}
