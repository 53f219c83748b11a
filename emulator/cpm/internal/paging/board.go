package paging

const (
	firstSlotPort = 0x70
	pagingPort    = 0x74

	// BankSlot is where programs put their banks.
	BankSlot = 2
	// SystemSlot holds the BIOS, which will not move it.
	SystemSlot = 3
)

// InBankSlot returns where the CPU would see a byte of a page in [BankSlot].
func InBankSlot(address uint32) uint16 { return BankSlot*pageSize + uint16(address%pageSize) }

// A latch holds a write to a port until the instruction is over, so that memory
// does not change under it. No port can be read.
type latch struct{ port, value byte }

func (*latch) In(uint16) byte                { return 0xFF }
func (l *latch) Out(port uint16, value byte) { l.port, l.value = byte(port), value }

// FinishOut is called when the CPU has written to a port.
func (m *Memory) FinishOut() {
	r := m.registers
	switch port := m.latch.port; {
	case port == pagingPort:
		r.Enabled = m.latch.value&1 != 0
	case port >= firstSlotPort && port < pagingPort:
		r.Pages[port-firstSlotPort] = m.latch.value
	}
	m.Map(r)
}

// GetPage is the BIOS's entry of that name. It gives FF for a slot that is not a program's.
func (m *Memory) GetPage(slot byte) byte {
	if slot >= SystemSlot {
		return 0xFF
	}
	return m.registers.Pages[slot]
}

// SetPage is the BIOS's entry of that name.
func (m *Memory) SetPage(slot, page byte) {
	if r := m.registers; slot < SystemSlot {
		r.Pages[slot] = page
		m.Map(r)
	}
}

// ShowSystem maps all slots as at start, but for [BankSlot].
func (m *Memory) ShowSystem() {
	r := AtStart
	r.Pages[BankSlot] = m.registers.Pages[BankSlot]
	m.Map(r)
}
