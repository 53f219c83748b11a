package session

import (
	"bytes"
	"time"

	"forthbay/emulator"
	"forthbay/internal/text"
)

// How long a guest has to read a Ctrl-C before it counts as busy and is broken.
const (
	keyGrace     = 50 * time.Millisecond
	programGrace = 300 * time.Millisecond // where programs use the key themselves
	pipeGrace    = time.Second            // a script cannot see that the guest is nearly done
)

// An interrupt is a Ctrl-C that the guest has not read.
type interrupt struct {
	deadline time.Time // zero if there is none
	end      int64     // the position after it
	grace    time.Duration
	typist   *Viewer
}

// extend restarts the wait, for all but a key that can only mean "stop".
func (i *interrupt) extend(now time.Time) {
	if i.grace > keyGrace {
		i.deadline = now.Add(i.grace)
	}
}

// enqueue adds a viewer's input, or returns false if it has to wait.
// continues says that p goes on with that viewer's paste or pipe.
func (m *Machine) enqueue(v *Viewer, p []byte, continues bool) bool {
	ctrlC := -1
	if !m.settings.Binary {
		ctrlC = bytes.LastIndexByte(p, text.CtrlC)
	}
	// A Ctrl-C must get past the very input that it is meant to stop. So must
	// single keys, since a typist who waits cannot press Ctrl-C either.
	limit := int(m.limits.InputQueue)
	if ctrlC >= 0 {
		limit *= 2
	} else if !v.piped && !continues && len(p) < pasteSize {
		limit += limit / 2
	}
	switch {
	case len(m.input.data)+len(m.boot.typeAhead.data) >= limit:
		return false
	case ctrlC >= 0:
		m.noteCtrlC(v, m.input.end()+int64(ctrlC)+1)
	case v.piped && (m.boot.typing || len(m.boot.files) > 0):
		return false
	case len(m.boot.files) > 0:
		m.boot.typeAhead.push(p, v, !continues && !m.boot.typeAhead.endsMidLine())
		return true
	}
	if !v.piped {
		m.host.typists.noteKey()
	}
	m.input.push(p, v, !continues && (v.piped || !m.input.endsMidLine()))
	v.typedUpTo, m.deaf = m.input.end(), false
	m.touch()
	if m.halted() {
		m.ignoreInput()
	}
	return true
}

func (m *Machine) noteCtrlC(v *Viewer, end int64) {
	grace := keyGrace
	if v.piped {
		grace = pipeGrace
	} else if m.typ.CtrlCIsKey {
		grace = programGrace
	}
	m.ctrlC = interrupt{earlier(m.ctrlC.deadline, time.Now().Add(grace)), end, grace, v}
}

// noteInput records what the guest took of the bytes that it was offered.
func (m *Machine) noteInput(taken []byte, offered int) {
	m.deaf = len(taken) == 0 && offered > 0 && m.last.Stop == emulator.Waiting
	if m.deaf && offered < len(m.input.data) {
		m.input.joinEntries() // it may be waiting for more before it reads any
		m.deaf = false
	}
	if len(taken) == 0 {
		return
	}
	m.history.noteInput(taken, m.input.atEntry())
	m.input.take(len(taken))
	if taken[len(taken)-1] == text.CtrlC {
		m.input.midLine = false
	}
	m.ctrlC.extend(time.Now())
	if m.input.head >= m.ctrlC.end {
		m.ctrlC = interrupt{}
	}
}

func (m *Machine) checkCtrlC() {
	if !m.ctrlC.deadline.IsZero() && !m.paused && m.closing == nil && !time.Now().Before(m.ctrlC.deadline) {
		m.interrupt(m.ctrlC.typist.client, m.ctrlC.end)
	}
}

// ignoreInput disposes of what is typed at a halted guest.
func (m *Machine) ignoreInput() {
	switch {
	case len(m.input.data) == 0:
	case !m.ctrlC.deadline.IsZero():
		m.interrupt(m.ctrlC.typist.client, m.ctrlC.end)
	default:
		if bytes.IndexByte(m.input.data, m.typ.Enter) >= 0 {
			m.announce("the machine is wrecked and reads nothing; try undo, break or reset")
		}
		m.input.skip(len(m.input.data))
	}
}

// interrupt breaks the guest, and discards the input before position.
func (m *Machine) interrupt(by *Client, position int64) {
	if v := m.piping; v != nil && v.client != by {
		m.troubles++
		if m.input.holdsFrom(v) {
			m.dismiss(v, errInterrupted)
		}
	}
	m.discardInput(position)
	m.boot = bootState{}
	m.input.midLine = false
	m.output.catchUp(by)
	m.guest.Break()
	m.kicked = true
	m.touch()
}

func (m *Machine) discardInput(position int64) {
	last := m.input.skip(int(max(position-m.input.head, 0)))
	if last != nil && last.typedUpTo <= position {
		last.overtaken = true
	}
	m.input.discards++
	m.history.forgetEntry()
	m.ctrlC, m.deaf = interrupt{}, false
}

// endInput tells a guest that cares that a piped text is over.
func (m *Machine) endInput() {
	if ender, ok := m.guest.(emulator.InputEnder); ok && !m.halted() {
		ender.EndInput()
		m.kicked = true
	}
}
