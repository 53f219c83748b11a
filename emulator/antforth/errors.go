package antforth

// The throw codes that the host's side raises or looks for.
const (
	badAddress      = -9
	stringOverflow  = -18
	broken          = -28
	blockReadError  = -33
	blockWriteError = -34
	badPosition     = -36
	fileError       = -37
	fileNotFound    = -38
	tooManyFiles    = -69
	notOpen         = -70
)

// originalTexts are what the original prints after a code.
var originalTexts = map[int16]string{
	-1:   "ABORT",
	-2:   `ABORT"`,
	-3:   "stack overflow",
	-4:   "stack underflow",
	-8:   "dictionary overflow",
	-10:  "division by zero",
	-13:  "undefined word",
	-14:  "interpreting a compile-only word",
	-16:  "attempt to use zero-length string as a name",
	-17:  "pictured numeric output string overflow",
	-18:  "parsed string overflow",
	-22:  "control structure mismatch",
	-32:  "invalid name argument",
	-37:  "file I/O error",
	-38:  "file not found",
	-49:  "search-order overflow",
	-58:  "unexpected end of input",
	-258: "bad operand",
	-259: "nested CODE",
	-260: "CODE needs name",
	-261: "END-CODE without CODE",
	-262: "LABEL must precede opcodes",
	-263: "JR out of range",
	-264: "too many labels",
	-265: "too many fixups",
	-266: "EQU outside CODE only",
	-267: "bare integer",
	-268: "unresolved label",
	-269: "already fixed",
	-270: "not in CODE",
	-271: "disp range",
	-272: "bit range",
	-273: "bank switch from banked code",
	-274: "return stack imbalance",
}

// addedTexts are for checks that the original lacks. Its programs may use these
// codes as they like, so their THROW prints no text.
var addedTexts = map[int16]string{
	-5:  "return stack overflow",
	-9:  "invalid memory address",
	-11: "result out of range",
	-15: "invalid FORGET",
	-19: "definition name too long",
	-21: "unsupported operation",
	-24: "invalid numeric argument",
	-25: "return stack imbalance",
	-29: "compiler nesting",
	-33: "block read exception",
	-34: "block write exception",
	-35: "invalid block number",
	-36: "invalid file position",
	-50: "search-order underflow",
	-59: "ALLOCATE failed",
	-60: "FREE failed",
	-61: "RESIZE failed",
}

// hints are advice for codes that the system raises without a reason.
var hints = map[int16]string{
	-5:   "A word may be calling itself without end.",
	-14:  "This word works only inside a definition, between : and ;.",
	-32:  "TO changes a VALUE or a local, and IS a word made by DEFER.",
	-267: "Write # after a number that is an operand.",
	-274: "Each >R needs its R> on the same line.",
}

// A check is one of the reasons in firmware/reasons.asm.
type check byte

const (
	unknownWord    check = 1
	abortText      check = 2
	openDefinition check = 3
	openComment    check = 4
	openCondition  check = 5
	openString     check = 6
	openBranch     check = 7
	openBegin      check = 9
	bigNumber      check = 15
	hiddenData     check = 19
	systemStore    check = 35
	earlyExit      check = 36
	noIndex        check = 37
	systemRange    check = 38
	returnStack    check = 39
	bigByte        check = 40
	openTest       check = 42
)

// These are the host's own closer wordings.
const (
	pageZeroStore check = 128 + iota
	codePatch
	leftOnReturn
	loopOverData
	coveredIndex
)

// checks word each reason. In a message, {word} stands for the name that the
// interpreter read last, {definition} for what is being compiled, and {subject} for
// what a doubt is about.
var checks = map[check]struct{ message, hint string }{
	openDefinition: {"the file ends inside {definition}", "Its ; or END-CODE is missing."},
	openComment:    {"a comment is never closed by )", ""},
	openCondition:  {"the file ends inside an [IF]", "Its [THEN] is missing."},
	openString:     {"a string has no closing quote on its line", ""},
	openBranch:     {"{definition} has an IF, ELSE, WHILE or OF that is never closed", "IF needs THEN, WHILE needs REPEAT, and OF needs ENDOF."},
	8:              {"{definition} has a DO without its LOOP", ""},
	openBegin:      {"{definition} has a BEGIN without its UNTIL, AGAIN or REPEAT", ""},
	10:             {"{definition} has a CASE without its ENDCASE", ""},
	11:             {"{word} has no IF, WHILE or OF to match in {definition}", innermostFirst},
	12:             {"{word} has no DO to match in {definition}", innermostFirst},
	13:             {"{word} has no BEGIN to match in {definition}", innermostFirst},
	14:             {"{word} has no CASE to match in {definition}", ""},
	bigNumber:      {"the number {word} is too large", "A cell holds -32768 to 65535. A number with a dot in it is a double, of 32 bits."},
	16:             {"the quotient does not fit in a cell", ""},
	17:             {"a name may have at most 63 characters", ""},
	18:             {"{word} cannot be used inside {definition}", ""},
	hiddenData:     {"the data lies in a bank that the caller does not see", "Reach it through a word of its own bank, make it a VALUE, or define it earlier, below $8000."},
	20:             {"the word's bank has been dropped", ""},
	21:             {"a word made by DEFER has not been set", "Give it an action with IS."},
	22:             {"there is no finished definition for {word} to change", ""},
	23:             {"ALLOT would give back the space of a word", "ALLOT takes a number from 32768 up as a negative one."},
	24:             {"a built-in word cannot be forgotten", ""},
	25:             {"FORGET cannot be used once other banks hold words", "Use MARKER, which reaches every bank."},
	26:             {"{definition} has too many locals", "A definition may have 32."},
	27:             {"a local can only be one cell", ""},
	28:             {"the list of locals is never closed", ""},
	29:             {"that number is not a word list", ""},
	30:             {"there is no room for a task below $8000", "Make tasks before large programs and tables."},
	31:             {";CODE works only in bank 0", ""},
	32:             {"LOAD is nested more than 8 deep", ""},
	33:             {"a string may have at most 255 characters here", ""},
	34:             {"the program jumped to address 0", "EXECUTE of 0, a >R without its R>, or a CODE word without NEXT, can do that."},
	systemStore:    {"a store into the Forth's own memory", addressOnTop},
	earlyExit:      {"the word would return to what >R or DO has left on the return stack", balanceFirst},
	noIndex:        {"{subject} is outside the DO loop that it needs, in {definition}", "A word cannot see the loop of its caller. Pass the index on the stack."},
	systemRange:    {"{subject} would overwrite the Forth's own memory", addressThenCount},
	bigByte:        {"the operand of {word} does not fit in a byte, so only its low byte is used", ""},
	41:             {"the action of a word made by DEFER has been forgotten", "Give it another with IS."},
	openTest:       {"the test before this one has no }T, so it was never checked", ""},
	pageZeroStore:  {"a store into CP/M's own memory, at address {subject}", addressOnTop},
	codePatch:      {"a store into the built-in word {subject}", addressOnTop},
	leftOnReturn:   {"{definition} can end while {subject} is still on the return stack", balanceFirst},
	loopOverData:   {"{definition} has a >R without its R> before LOOP", ""},
	coveredIndex:   {"I gives what >R has put over the loop's index, in {definition}", ""},
}

const (
	innermostFirst   = "A structure that was opened later must be closed first."
	addressOnTop     = "The address goes on top, as in 5 SCORE !. A VALUE is changed with TO."
	addressThenCount = "The address goes before the count, as in BUFFER 10 ERASE."
	balanceFirst     = "Each >R needs its R>, and EXIT inside a DO loop needs UNLOOP before it."
)
