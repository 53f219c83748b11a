package cpm

import (
	"bytes"
	"errors"
	"maps"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/terminal"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/z80"
)

// The order of the fields of state, and the values of its constants, are a
// stored format.
type state struct {
	Cycles       int64
	Phase        phase
	Role         role
	Blocked      blocker
	BreakPending bool
	Background   bool // the guest has declared that it waits for input
	Polled       bool // it has found no key since its last HALT

	Handler     uint16   // where a break goes; 0 for nowhere
	HandlerCode [16]byte // what was there when the guest said so
	Patience    uint16   // the byte by which the guest delays a break; 0 for none
	BreakDue    int64    // the value of Cycles at which a pending break waits no longer

	Command  [128]byte // for Launch: the length, then the text
	Sequence terminal.Sequence
}

func (s *state) valid() bool { return s.Phase <= exited && s.Role <= launched && s.Blocked <= onHalt }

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
	launching // Command has yet to be given to the CCP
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
)

func (m *machine) Snapshot() emulator.Snapshot {
	s := emulator.Snapshot{"firmware": m.firmware.image}
	parts.Put(s, "layout", &m.firmware.layout)
	parts.Put(s, "cpu", &m.cpu.Registers)
	parts.Put(s, "machine", &m.state)
	parts.Put(s, "dos", &m.dos)
	parts.Put(s, "timer", &m.timer)
	parts.Put(s, "polls", &m.polls.pollState)
	parts.Put(s, "polls/log", &m.pollLog)
	parts.Put(s, "polls/read-r", &m.cpu.ReadR)
	parts.Put(s, "type-ahead", &m.typeAhead)
	if m.polls.Marked {
		s["polls/memory"] = slices.Clone(m.polls.memory[:])
	}
	m.memory.Save(s)
	m.attachment.save(s)
	m.Drives.Save(s)
	return s
}

// sharing returns s with the machine's own copy of the firmware and of each file
// that is the same, since other machines hold those bytes too.
func (m *machine) sharing(s emulator.Snapshot) emulator.Snapshot {
	own := emulator.Snapshot{"firmware": m.firmware.image}
	m.Drives.Save(own)
	s = maps.Clone(s)
	for name, part := range own {
		if other, ok := s[name]; ok && bytes.Equal(part, other) {
			s[name] = part
		}
	}
	return s
}

func (m *machine) Restore(s emulator.Snapshot) error {
	s = m.sharing(s)
	var (
		system    = firmware{image: s["firmware"]}
		registers z80.Registers
		readR     bool
		next      machine
	)
	store, memoryErr := paging.Load(s)
	drives, drivesErr := m.Drives.Load(s)
	if err := errors.Join(memoryErr, drivesErr, next.attachment.load(s),
		parts.Get(s, "layout", &system.layout), parts.Get(s, "cpu", &registers),
		parts.Get(s, "machine", &next.state), parts.Get(s, "dos", &next.dos),
		parts.Get(s, "timer", &next.timer), parts.Get(s, "polls", &next.polls.pollState),
		parts.Get(s, "polls/log", &next.pollLog), parts.Get(s, "polls/read-r", &readR),
		parts.Get(s, "type-ahead", &next.typeAhead),
	); err != nil {
		return err
	}
	if next.polls.Marked {
		marked, err := parts.Bytes(s, "polls/memory", len(m.cpu.Mem))
		if err != nil {
			return err
		}
		next.polls.memory = new([0x10000]byte(marked))
	}
	if !system.valid() || !next.valid() || !next.dos.valid() || !next.timer.valid() {
		return errors.New("the state of the CP/M machine is damaged")
	}
	m.firmware, m.cpu.Registers, m.Drives = system, registers, drives
	m.state, m.dos, m.timer, m.polls = next.state, next.dos, next.timer, next.polls
	m.pollLog, m.cpu.ReadR, m.typeAhead = next.pollLog, readR, next.typeAhead
	m.attachment = next.attachment
	m.memory.Replace(store)
	return nil
}
