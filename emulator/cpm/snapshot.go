package cpm

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/rescue"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/cpm/internal/terminal"
	"forthbay/emulator/cpm/internal/wait"
	"forthbay/emulator/internal/parts"
)

// A summary is the part "machine". The order of its fields, and the values of the
// constants below, are a stored format.
type summary struct {
	Cycles       int64
	Phase        phase
	Role         role
	Blocked      wait.Reason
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

// A part has state of its own in a snapshot.
type part interface {
	Save(emulator.Snapshot)
	Load(*stored.Loader)
}

func (m *machine) parts() []part {
	return []part{&m.firmware, m.memory, m.Drives, &m.dos, &m.console, &m.devices, &m.prompt, &m.waiter, &m.timer, &m.polls, &m.program}
}

func (m *machine) Snapshot() emulator.Snapshot {
	s := emulator.Snapshot{}
	for _, p := range m.parts() {
		p.Save(s)
	}
	parts.Put(s, "cpu", &m.cpu.Registers)
	parts.Put(s, "machine", &summary{
		m.run.Cycles, m.phase, m.role, m.waiter.Reason, m.rescue.Pending, m.waiter.Background, m.polls.Polled,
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
	l.Check("machine", r.Phase <= exited && r.Role <= launched && r.Blocked.Valid())
	l.Then(nil, func() {
		m.run.Cycles, m.phase, m.role, m.command = r.Cycles, r.Phase, r.Role, r.Command
		m.waiter.Reason, m.waiter.Background = r.Blocked, r.Background
		m.rescue = rescue.Rescue{Plan: r.Plan, Pending: r.BreakPending}
		m.polls.Polled, m.console.Terminal.Sequence = r.Polled, r.Sequence
	})
	return l.Commit()
}
