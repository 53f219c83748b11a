package session

import (
	"bytes"
	"time"

	"forthbay/session/internal/input"
	"forthbay/session/internal/timeline"
)

// deliver adds a viewer's input to the queue, and waits for room there.
func (m *Machine) deliver(v *Viewer, piece *input.Piece) (input.Verdict, error) {
	verdict := input.NoRoom
	err := m.until(v.gone, func() bool {
		if v.gone.Err() != nil {
			return false
		}
		if verdict = m.input.Add(piece); verdict == input.Queued {
			m.noteQueued(v)
		}
		return verdict != input.NoRoom
	})
	return verdict, err
}

func (m *Machine) noteQueued(v *Viewer) {
	if !v.source.Piped {
		m.host.cores.NoteKey()
	}
	m.touch()
	m.input.Sift(m.reader)
	if m.timeline.Halted() {
		m.ignoreInput()
	}
}

// lineFor returns the host's side of the line for an offer. It changes nothing.
func (m *Machine) lineFor(offer input.Offer) timeline.Input {
	piped := offer.Source != nil && offer.Source.Piped
	return timeline.Input{
		Bytes: offer.Bytes, At: offer.At, Piped: piped,
		Scripted: offer.Text != nil || m.boot.active, Binary: m.input.Transfer() != nil,
	}
}

// answered reports whether the guest is done with the input up to position.
func (m *Machine) answered(position int64) bool {
	return m.timeline.Halted() || m.timeline.WantsInput() && m.input.Reached(position)
}

// checkCtrlC turns a Ctrl-C that the guest has left unread into a break.
func (m *Machine) checkCtrlC() {
	if deadline := m.input.CtrlC().Deadline; !deadline.IsZero() && m.mayRun() && !time.Now().Before(deadline) {
		m.obeyCtrlC()
	}
}

func (m *Machine) obeyCtrlC() {
	ctrlC := m.input.CtrlC()
	by := &Client{User: ctrlC.Source.User}
	if v := m.viewerOf(ctrlC.Source); v != nil {
		by = v.client
	}
	m.interrupt(by, ctrlC.End)
}

// ignoreInput disposes of what is typed at a halted guest.
func (m *Machine) ignoreInput() {
	if !m.input.CtrlC().Deadline.IsZero() {
		m.obeyCtrlC()
	} else if bytes.IndexByte(m.input.Clear(), m.typ.Enter) >= 0 {
		m.announce("the machine is wrecked and reads nothing; try undo, break or reset")
	}
}

// interrupt breaks the guest, and discards the input before position.
func (m *Machine) interrupt(by *Client, position int64) {
	if v := m.piping; v != nil && v.client != by {
		m.troubles++
		if m.input.Holds(v.source) || v.pipe.phase == typing && v.pipe.strict {
			m.dismiss(v, errInterrupted)
		}
	}
	m.abandonInput(position)
	for _, v := range m.viewers {
		if by != nil && v.client == by {
			m.output.CatchUp(v.reader)
		}
	}
	m.breakGuest(by)
}

// abandonInput is for a guest that is broken off or replaced.
func (m *Machine) abandonInput(position int64) {
	m.input.Abandon(position)
	m.boot = bootState{}
	m.forgetEntry()
}
