// Package rescue decides when a break lands, and where.
package rescue

import "forthbay/emulator/z80"

// The byte of host call P is 0 while a break may land. A program sets it to
// critical to ask for time, and the host answers with breakWaits.
const (
	critical   = 0xFF
	breakWaits = 0xFE
	// maxDelay, in T-states, is about a second of the real board.
	maxDelay = 1 << 22
)

// A Plan is what a program has said about breaks. The order of its fields is a
// stored format.
type Plan struct {
	Handler     uint16   // where a break goes; 0 for nowhere
	HandlerCode [16]byte // what was there when the program said so
	Patience    uint16   // the byte by which the program delays a break; 0 for none
	Due         int64    // the cycle at which a pending break waits no longer
}

// A Rescue is a plan and the break that is on its way, if any.
type Rescue struct {
	Plan
	Pending bool
}

// Request makes a break pending. A second one does not put off the first.
func (r *Rescue) Request(cycles int64) {
	if !r.Pending {
		r.Pending, r.Due = true, cycles+maxDelay
	}
}

// MayLand reports whether a running program lets the pending break in.
func (r *Rescue) MayLand(cpu *z80.CPU, cycles int64) bool {
	return r.Patience == 0 || cpu.Mem[r.Patience] == 0 || cycles >= r.Due
}

// Knock tells a program that has asked for time that a break is waiting.
func (r *Rescue) Knock(cpu *z80.CPU) {
	if cpu.Mem[r.Patience] == critical {
		cpu.Write(r.Patience, breakWaits)
	}
}

// SetHandler sends breaks to an address, for as long as the code there stays.
func (r *Rescue) SetHandler(cpu *z80.CPU, address uint16) {
	r.Handler = address
	r.HandlerCode = r.code(cpu)
}

// HandlerIsIntact reports whether there is a handler that can be entered.
func (r *Rescue) HandlerIsIntact(cpu *z80.CPU) bool {
	return r.Handler != 0 && r.code(cpu) == r.HandlerCode
}

func (r *Rescue) code(cpu *z80.CPU) (code [16]byte) {
	for i := range code {
		code[i] = cpu.Mem[r.Handler+uint16(i)]
	}
	return code
}

// Forget drops what would point into the next program's memory.
func (r *Rescue) Forget() { r.Handler, r.Patience = 0, 0 }
