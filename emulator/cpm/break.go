package cpm

import (
	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/terminal"
)

// The byte of host call P is 0 while a break may land. A program sets it to
// critical to ask for time, and the host answers with breakWaits.
const (
	critical   = 0xFF
	breakWaits = 0xFE
	// maxBreakDelay, in T-states, is about a second of the real board.
	maxBreakDelay = 1 << 22
)

// Break implements [emulator.Machine].
func (m *machine) Break() {
	if !m.BreakPending {
		m.BreakDue = m.Cycles + maxBreakDelay
	}
	m.BreakPending = m.Phase == running || m.Phase == wrecked
}

// offerBreak takes a pending break, unless the program has asked for time.
func (m *machine) offerBreak() {
	if !m.BreakPending || m.Phase == exited {
		return
	}
	var flag [1]byte
	if m.Patience != 0 {
		m.memory.Read(m.Patience, flag[:])
	}
	switch {
	case flag[0] == 0, m.Phase == wrecked, m.Blocked != nothing, m.Cycles >= m.BreakDue:
		m.takeBreak()
	case flag[0] == critical:
		m.memory.Write(m.Patience, breakWaits)
	}
}

func (m *machine) takeBreak() {
	m.BreakPending, m.Phase, m.Sequence = false, running, terminal.Sequence{}
	m.typeAhead = typeAhead{}
	if m.timer.InHook { // or it would hang again at once
		m.setHook(m.timer.CounterHook)
	}
	m.repair()
	if m.Role == resident || m.handlerIsIntact() {
		m.enterHandler(afterBreak)
		return
	}
	batchFile := disk.Name([]byte("$$$     SUB"))
	m.Drives.Disk(0).Delete(m.cpu.Mem[loginByte]>>4, &batchFile)
	m.warmBoot()
}
