package cpm

import (
	"time"

	"forthbay/emulator/cpm/internal/paging"
)

const (
	firstSlotPort = 0x70
	pagingPort    = 0x74
	systemSlot    = 3 // holds the BIOS, which will not move it
	bankSlot      = 2
)

// A portLatch holds a write until the instruction is over, so that memory does
// not change under it. No port can be read.
type portLatch struct{ address, value byte }

func (*portLatch) In(uint16) byte                { return 0xFF }
func (p *portLatch) Out(port uint16, value byte) { p.address, p.value = byte(port), value }

func (m *machine) writePort(port, value byte) {
	r := m.memory.Registers()
	switch {
	case port == pagingPort:
		r.Enabled = value&1 != 0
	case port >= firstSlotPort && port < pagingPort:
		r.Pages[port-firstSlotPort] = value
	}
	m.remap(r)
}

func (m *machine) remap(r paging.Registers) {
	if r == m.memory.Registers() {
		return
	}
	m.work += time.Duration(m.memory.Map(r)) * pageCost
}

func (m *machine) getPage() {
	m.cpu.A = 0xFF
	if slot := byte(m.cpu.BC); slot < systemSlot {
		m.cpu.A = m.memory.Registers().Pages[slot]
	}
}

func (m *machine) setPage() {
	if slot := m.cpu.A; slot < systemSlot {
		m.writePort(firstSlotPort+slot, byte(m.cpu.DE))
	}
}
