package antforth

import "forthbay/emulator"

// notes are what the host remembers for the Forth, in named parts. The line
// editor's parts are among them. The names are a stored format.
type notes = emulator.Snapshot

const (
	failureNote  = "failure"  // the code of the last call that failed, and why
	refusedNote  = "refused"  // the console line that was too long
	insideNote   = "inside"   // the construct that was open when the console's line began
	subjectNote  = "subject"  // what the last doubt was about
	warnedNote   = "warned"   // the checks that have warned since the line of source began
	unclosedNote = "unclosed" // there while the console's last line has ended inside a string
	includedNote = "included" // the names for REQUIRED, one to a line
	nameNote     = "name/"    // with a slot's number: the name of its file
	textNote     = "text/"    // likewise: the cleaned text, while it is being included
)
