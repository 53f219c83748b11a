package core

import "fmt"

// A Cause names a kind of fault.
type Cause string

// The causes of faults.
const (
	BadAddress   Cause = "memory"
	BadFrame     Cause = "frame"
	BadInterrupt Cause = "interrupt"
	BadOpcode    Cause = "opcode"
	BadPC        Cause = "pc"
	Division     Cause = "division"
	Overflow     Cause = "overflow"
	ReturnStack  Cause = "return stack"
	Software     Cause = "software"
	Underflow    Cause = "underflow"
	Watchdog     Cause = "watchdog"
)

// A Fault stops the CPU. The instruction at PC may have done part of its work.
type Fault struct {
	Cause Cause
	PC    uint16
}

func (f *Fault) Error() string { return fmt.Sprintf("%s at %d", f.Cause, f.PC) }
