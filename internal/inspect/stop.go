package inspect

// A Reason says why a move has ended.
type Reason uint8

const (
	// Arrived means that it has done what was asked.
	Arrived Reason = iota
	// Hit means that the guest has met a breakpoint.
	Hit
	// Failed means that the guest has met an error, a fault or a wreck.
	Failed
	// Interrupted means that it was cancelled, and has got only this far.
	Interrupted
	// Waiting means that the guest needs input to go on.
	Waiting
	// Wrecked and Exited mean that it cannot go on.
	Wrecked
	Exited
	// Oldest and Present are the two ends of the past.
	Oldest
	Present
)

// A Stop is how a move has ended.
type Stop struct {
	Reason     Reason
	Breakpoint Breakpoint // that was hit
	Write      *Write     // that hit it, if it watches
	Message    string     // of the failure
}

// A Breakpoint stops the guest before it runs a place, or after it writes there.
type Breakpoint struct {
	Number int
	Place
	Name    string // as the user wrote it
	Watches bool
}

// A Write is a store to memory.
type Write struct {
	// Writer is the guest just before the instruction that did it.
	Writer        *View
	Before, After []byte // the whole place
}

// A Failure is an error, a fault or a wreck, and what led up to it.
type Failure struct {
	// Remark is what the host says about it, a line at a time.
	Remark []string
	// At is the guest before the instruction that faulted, or when it reported its error.
	At *View
	// Words are the guest before each of the last Forth words of that line.
	Words []*View
	// Instructions are the last ones that ran.
	Instructions []Run
}

// A Run is an instruction that ran, and those just like it that followed.
type Run struct {
	Instruction
	Count int
}
