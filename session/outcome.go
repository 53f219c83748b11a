package session

import (
	"io"

	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/timeline"
)

// handOn gives what a slice did to the input queue and the viewers. By now it
// has been counted and recorded.
func (m *Machine) handOn(offer input.Offer, o timeline.Outcome) {
	m.printWithRemarks(offer, o)
	m.input.Took(offer, len(o.Taken), o.Stop == emulator.Waiting)
	if offer.Entry && len(o.Taken) > 0 {
		m.failed = false
	}
	if troubles := o.Errors + o.Faults; troubles > 0 {
		m.noteTrouble(troubles)
	}
	m.input.Sift(m.reader)
	if o.Hangup {
		m.hangUp()
	}
	if o.Stop == emulator.Exited && m.probe == nil {
		m.dismissAll(io.EOF)
	}
	if m.timeline.Halted() {
		m.ignoreInput()
	} else if o.Stop == emulator.Waiting {
		m.abandonOrphan(nil)
	}
}

// hangUp dismisses whoever typed the last line, with the rest of their input.
func (m *Machine) hangUp() {
	source, _ := m.input.Last()
	v := m.viewerOf(source)
	if source == nil && m.throwaway {
		m.input.Abandon(m.input.End())
		m.dismissAll(io.EOF)
	}
	if source == nil || v != nil && v.client == nil {
		return // a boot file or a standing port
	}
	m.input.Drop(source)
	if v != nil {
		m.dismiss(v, io.EOF)
	}
}

// handOnFailure is handOn for an emulator that has panicked.
func (m *Machine) handOnFailure() {
	m.noteTrouble(1)
	m.abandonInput(m.input.End())
	m.output.Append([]byte("\r\nfault: the emulator failed; try undo or reset\r\n"))
}
