package vm

// A Stop says why the machine does not go on to the next instruction.
type Stop uint8

const (
	Running    Stop = iota
	Unfinished      // the instruction has taken a key or begun to wait, and must be executed again

	// These change nothing and take no cycle.
	Yielded  // the host must drain the output or read its clock first
	Reading  // the input is used up
	Sleeping // until Wake

	Halted

	// The rest are faults.
	Interrupted
	dataUnderflow
	dataOverflow
	callUnderflow
	callOverflow
	badCount
	divisionByZero
	badOpcode
	badAddress
	protectedAddress
	outOfMemory
	badSymbol
	badArgument
)

var stopNames = [...]string{
	Running:          "running",
	Unfinished:       "unfinished",
	Yielded:          "yielded",
	Reading:          "reading",
	Sleeping:         "sleeping",
	Halted:           "halted",
	Interrupted:      "interrupted",
	dataUnderflow:    "data stack underflow",
	dataOverflow:     "data stack overflow",
	callUnderflow:    "call stack underflow",
	callOverflow:     "call stack overflow",
	badCount:         "bad cpush count",
	divisionByZero:   "division by zero",
	badOpcode:        "bad opcode",
	badAddress:       "bad address",
	protectedAddress: "protected address",
	outOfMemory:      "out of memory",
	badSymbol:        "bad symbol",
	badArgument:      "bad argument",
}

func (s Stop) String() string { return stopNames[s] }

// IsFault reports whether s ends the run, or leads to the trap.
func (s Stop) IsFault() bool { return s >= Interrupted }

// Executed reports whether the instruction is over, for better or worse.
func (s Stop) Executed() bool { return s != Unfinished && !s.Waits() }

// Waits reports whether nothing has happened.
func (s Stop) Waits() bool { return Yielded <= s && s <= Sleeping }
