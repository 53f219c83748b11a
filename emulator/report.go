package emulator

// A Report is what a machine knows about one error, fault or wreck. The host
// adds which line of the console's text was being read, and words it for people.
type Report struct {
	// Message names the cause, as in "division by zero" or "no file ABSENT.FTH".
	Message string
	// Unknown is the word or command that was not found, if that is the cause.
	Unknown string
	// Hint is advice that only this type of machine can give, in a sentence.
	Hint string
	// Words names the word that was running and its callers, innermost first.
	Words []string
	// Files are the places being read in the guest's own files, innermost first.
	Files []Place
	// LinesBack says how many lines above the last one taken the cause lies, for
	// a guest that reads a whole paste before it looks at it.
	LinesBack int
	// Warning is set if the guest has gone on, and may have meant it. It is said,
	// but is no error: it is not counted, and strict mode does not stop at it.
	Warning bool
	// Wreck is set if the guest cannot go on.
	Wreck bool
	// Rest is set if the error broke off a definition that goes on in input that
	// the guest has not taken. The host shows it the following text a line at a
	// time, without line ends, and discards that text until it reports the end.
	// The first n bytes of that last line belong to the definition.
	Rest func(line []byte) (n int, ended bool)

	// Unread and Printed are the lengths of the line's In and Out at that moment.
	Unread, Printed int
}

// A Place is a line of a source text.
type Place struct {
	File string // as on its drive, such as "lib/sort.fth", after "B:" if that is not A:
	Line int    // from 1
}

// A Prompter is a [Machine] that can tell what its prompt is doing.
type Prompter interface {
	// Prompt describes a guest that wants input.
	Prompt() Prompt
}

// A Prompt is the state of the guest's own interpreter, loader or command processor.
type Prompt struct {
	// Reading is set if it is the prompt that wants input, and not a program.
	Reading bool
	// Open names what earlier lines have begun and not ended, as in "the
	// definition of halves", "a comment" or "a paste". A break abandons it.
	Open string
	// Private is set if what is open must not outlast the session that began it.
	Private bool
}

// A Dictionary is a [Machine] whose guest knows words or commands by name.
type Dictionary interface {
	// Words returns the names that the prompt would find now.
	Words() []string
}

// An Includer is a [Machine] whose guest reads source from its own files.
type Includer interface {
	// Places returns what [Report.Files] would hold now.
	Places() []Place
}
