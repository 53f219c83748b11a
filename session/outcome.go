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
	m.input.Took(offer, len(o.Taken), o.Stop == emulator.Waiting)
	m.troubles += o.Errors + o.Faults
	if len(o.Printed) > 0 {
		m.output.Append(o.Printed)
	}
	if o.Hangup {
		m.hangUp()
	}
	if o.Stop == emulator.Exited {
		m.dismissAll(io.EOF)
	}
	if m.timeline.Halted() {
		m.ignoreInput()
	}
}

// hangUp dismisses whoever typed the last line, with the rest of their input.
func (m *Machine) hangUp() {
	source, _ := m.input.Last()
	v := m.viewerOf(source)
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
	m.troubles++
	m.abandonInput(m.input.End())
	m.output.Append([]byte("\r\nfault: the emulator failed; try undo or reset\r\n"))
}
