package life

import (
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/z80"
)

// A loan says how the running program has treated the BDOS's memory. A warm boot
// loads the BDOS again, so a program that needs only the BIOS may have it. The
// values are a stored format.
type loan uint8

const (
	noLoan loan = iota
	lent        // it has overwritten the BDOS, and gone on with the BIOS
	abused      // and it has called the BDOS all the same
)

// Health tells a program that has destroyed the system from one that means to
// use its memory.
type Health struct {
	cpu      *z80.CPU
	memory   *paging.Memory
	firmware *firmware.Firmware

	suspect bool // the last look at the system found it overwritten
	loan    loan
}

func (h *Health) reset() { h.suspect, h.loan = false, noLoan }

// NoteBIOSCall is for a routine of the BIOS that has yet to return.
func (h *Health) NoteBIOSCall() {
	caller := uint16(h.cpu.Mem[h.cpu.SP]) | uint16(h.cpu.Mem[h.cpu.SP+1])<<8
	if caller < h.firmware.BDOS && h.loan == noLoan && h.firmware.BDOSLooksUsed(h.cpu) {
		h.loan = lent
	}
}

// BDOSIsLent reports whether [Health.NoteInstruction] must be called before each one.
func (h *Health) BDOSIsLent() bool { return h.loan == lent }

// NoteInstruction looks for a call of a BDOS that is not there.
func (h *Health) NoteInstruction() {
	switch {
	case h.cpu.PC != h.firmware.Entry:
	case h.firmware.BDOSIsDestroyed(h.cpu):
		h.loan = abused
	default:
		h.loan = noLoan // the program has put it back
	}
}

// isDestroyed judges a program that has ended.
func (h *Health) isDestroyed() bool {
	return h.firmware.BIOSIsDestroyed(h.cpu) || h.loan != lent && h.firmware.BDOSIsDestroyed(h.cpu)
}

// lostForGood names a part that this look and the last have found overwritten.
// A plain CP/M program may take over page zero, or the BDOS, and still call the
// BIOS, and any program may borrow them for a moment.
func (h *Health) lostForGood(isResident bool) (part string) {
	switch {
	case h.memory.Shows(paging.SystemSlot) && h.firmware.BIOSIsLost(h.cpu):
		part = "the BIOS"
	case isResident && h.memory.Shows(0) && firmware.PageZeroIsLost(h.cpu):
		part = "page zero"
	}
	wasSuspect := h.suspect
	if h.suspect = part != ""; !wasSuspect {
		return ""
	}
	return part
}
