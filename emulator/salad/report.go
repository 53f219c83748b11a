package salad

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/forth"
	"forthbay/emulator/salad/internal/rom"
)

const unknownWord = "unknown word "

// explanations spell out the causes that the console names in a word.
var explanations = map[string]string{
	string(core.BadAddress):   "address outside memory",
	string(core.BadFrame):     "the frame is larger than the stack, or than 16 cells",
	string(core.BadInterrupt): "int with an empty vector",
	string(core.BadOpcode):    "a byte that is no instruction",
	string(core.BadPC):        "jump outside memory",
	string(core.Division):     "division by zero",
	string(core.Overflow):     "stack overflow",
	string(core.ReturnStack):  "too many calls, or a return without a call",
	string(core.Software):     "int with vector 0",
	string(core.Underflow):    "stack underflow",
	string(core.Watchdog):     "a line or a handler has run for a million instructions",

	"definition":    "; without c:, or c: without a name of up to 127 bytes",
	"label":         "a label is unset, on the wrong side, above 19 or over 127 bytes away",
	"string":        "the string is over 127 bytes",
	"line too long": "the line is over 255 bytes",
}

// otherNames gives saladforth's way to say what other Forths call by these names.
var otherNames = map[string]string{
	"add": "+", "sub": "-", "*": "mul", "/": "div", "negate": "neg", "lshift": "shl", "rshift": "shr", "xor": "[ 199 ] in a definition",
	"2dup": "dup2", "2drop": "drop2", "rot": "nswap swap", "depth": "fsz",
	"@": "lw", "c@": "lb", "!": "snw drop", "c!": "snb drop",
	"emit": "putc", "space": "sp", "type": "puts", `."`: ".( text)", `s"`: `" text"`, "execute": "exe",
	":": "c: name [ ... ] ;", "immediate": "noinl", "exit": "ret",
	"=": "=?", "<>": "/=?", "<": "<?", ">=": ">=?", "0=": "0?",
	"if": "a condition and #jmp", "begin": "# and #loop", "do": "# and #loop",
}

// describe tells the host about a fault. text is the guest's own error, if any.
// It must be called before the machine is tidied up.
func (m *machine) describe(fault *core.Fault, text string) emulator.Report {
	cause := cmp.Or(text, string(fault.Cause))
	report := emulator.Report{Message: cmp.Or(explanations[cause], cause)}
	if name, ok := strings.CutPrefix(text, unknownWord); ok {
		report.Unknown = name
	}
	if !m.runsForth() {
		return report
	}
	for _, frame := range m.framesFrom(fault.PC) {
		looksUp := report.Unknown != "" && frame.Address < rom.Size
		if frame.Name != "" && frame.Name != promptWord && !looksUp {
			report.Words = append(report.Words, frame.Name)
		}
	}
	_, open := m.forth().Open()
	report.Hint = m.hint(cause, report.Unknown, open)
	// Text that has been held is no longer the host's to drop.
	if len(m.held) == 0 && forth.EndsOpen(m.droppedText(), open) {
		report.Rest = forth.DefinitionEnd
	}
	return report
}

// droppedText returns the part of the line that will not be run.
func (m *machine) droppedText() []byte {
	text, addr := m.forth().Unparsed()
	if addr+len(text) >= lineLimit && addr < lineLimit {
		return slices.Concat(text[:lineLimit-1-addr], m.excess)
	}
	return text
}

func (m *machine) hint(cause, unknown string, open bool) string {
	number, err := strconv.ParseInt(unknown, 0, 32)
	switch other := otherNames[strings.ToLower(unknown)]; {
	case other != "":
		return fmt.Sprintf("On salad, write %s in place of %s", other, unknown)
	case err == nil && number < 0:
		return fmt.Sprintf("On salad, write %d neg in place of %s", -number, unknown)
	case err == nil:
		return fmt.Sprintf("On salad, write %d in place of %s", number, unknown)
	case slices.Contains([]string{"help", "words", ".s", "see"}, unknown):
		return "This machine's ROM is older than that word; a new machine has it."
	case open && !m.forth().Inlining() && (cause == string(core.Underflow) || cause == string(core.BadFrame)):
		return "Words after c: run at once, unless they stand between [ and ]."
	}
	return ""
}
