package cpm

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/parts"
)

// A part has state of its own in a snapshot.
type part interface {
	Save(emulator.Snapshot)
	Load(*stored.Loader)
}

func (m *machine) parts() []part {
	b := m.board
	return []part{&b.Firmware, b.Memory, b.Drives, &b.DOS, &b.Console, &b.Devices, &b.Prompt, &b.Waiter, &b.Timer, &b.Polls, m.program, m.life}
}

func (m *machine) Snapshot() emulator.Snapshot {
	s := emulator.Snapshot{}
	for _, p := range m.parts() {
		p.Save(s)
	}
	parts.Put(s, "cpu", &m.board.CPU.Registers)
	return s
}

func (m *machine) Restore(s emulator.Snapshot) error {
	l := &stored.Loader{Snapshot: s}
	for _, p := range m.parts() {
		p.Load(l)
	}
	stored.Get(l, "cpu", &m.board.CPU.Registers)
	return l.Commit()
}
