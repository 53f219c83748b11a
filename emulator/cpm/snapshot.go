package cpm

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/rescue"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/cpm/internal/terminal"
	"forthbay/emulator/internal/parts"
)

// A summary is the part "machine". The order of its fields, and the values of the
// constants below, are a stored format.
type summary struct {
	Cycles       int64
	Phase        phase
	Role         role
	Blocked      blocker
	BreakPending bool
	Background   bool
	Polled       bool
	Plan         rescue.Plan
	Command      [128]byte
	Sequence     terminal.Sequence
}

type phase uint8

const (
	unstarted phase = iota
	running
	wrecked
	exited
)

// A role is what the machine is there to run.
type role uint8

const (
	prompting role = iota
	resident
	launching // the command has yet to be given to the CCP
	launched
)

// A blocker is what the CPU has been stopped for.
type blocker uint8

const (
	nothing   blocker = iota
	onKey             // at the trap that reads a key
	onWait            // at the trap of host call K
	onSleep           // at the trap of host call S
	onPolling         // in a loop that only a key can end
	onHalt
	onClock // in a loop that watches a clock
)

// A part has state of its own in a snapshot.
type part interface {
	Save(emulator.Snapshot)
	Load(*stored.Loader)
}

func (m *machine) parts() []part {
	return []part{&m.firmware, m.memory, m.Drives, &m.dos, &m.console, &m.devices, &m.editor, &m.timer, &m.polls, &m.program}
}

func (m *machine) Snapshot() emulator.Snapshot {
	s := emulator.Snapshot{}
	for _, p := range m.parts() {
		p.Save(s)
	}
	parts.Put(s, "cpu", &m.cpu.Registers)
	parts.Put(s, "machine", &summary{
		m.cycles, m.phase, m.role, m.blocked, m.rescue.Pending, m.background, m.polls.Polled,
		m.rescue.Plan, m.command, m.console.Terminal.Sequence,
	})
	stored.PutOptional(s, "machine/suspect", &m.suspect)
	return s
}

func (m *machine) Restore(s emulator.Snapshot) error {
	l := &stored.Loader{Snapshot: s}
	for _, p := range m.parts() {
		p.Load(l)
	}
	stored.Get(l, "cpu", &m.cpu.Registers)
	stored.GetOptional(l, "machine/suspect", &m.suspect)
	r := stored.Get(l, "machine", new(summary))
	l.Check("machine", r.Phase <= exited && r.Role <= launched && r.Blocked <= onClock)
	l.Then(nil, func() {
		m.cycles, m.phase, m.role, m.blocked, m.background, m.command = r.Cycles, r.Phase, r.Role, r.Blocked, r.Background, r.Command
		m.rescue = rescue.Rescue{Plan: r.Plan, Pending: r.BreakPending}
		m.polls.Polled, m.console.Terminal.Sequence = r.Polled, r.Sequence
	})
	return l.Commit()
}
