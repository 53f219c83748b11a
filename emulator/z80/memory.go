package z80

const (
	slotSize = 0x4000
	lineSize = 0x100 // the unit in which stores are guarded
)

// A Slot says what a quarter of memory shows.
type Slot struct {
	Page byte // a store into RAM reaches every slot that shows the same page
	ROM  bool // stores have no effect
}

// guards say which stores must do more than change one byte of Mem. Their zero
// value is plain RAM.
type guards struct {
	// guarded is set for a line of memory if a store of one or two bytes that
	// starts there has to go through [CPU.store].
	guarded    [0x10000 / lineSize]bool
	anyGuarded bool
	rom        [4]bool
	// toTwin is the distance from each slot to the next that shows the same page.
	toTwin [4]uint16
}

// A heldStore is a guarded store, which execute leaves to its caller.
type heldStore struct {
	address, value uint16
	size           uint8
}

// MapSlots tells the CPU where its board has mapped ROM, or one page of RAM
// more than once. It does not change Mem.
func (c *CPU) MapSlots(slots [4]Slot) {
	var rom [4]bool
	var toTwin [4]uint16
	for i, slot := range slots {
		rom[i] = slot.ROM
		for distance := 3; distance > 0; distance-- {
			if slots[(i+distance)%4] == slot {
				toTwin[i] = uint16(distance * slotSize)
			}
		}
	}
	if rom != c.rom || toTwin != c.toTwin {
		c.rom, c.toTwin = rom, toTwin
		c.placeGuards()
	}
}

func (c *CPU) placeGuards() {
	c.anyGuarded, c.table = false, nil
	clear(c.guarded[:])
	for slot := range c.rom {
		if c.rom[slot] || c.toTwin[slot] != 0 {
			for address := slot * slotSize; address < (slot+1)*slotSize; address += lineSize {
				c.guard(uint16(address))
			}
		}
	}
	if c.traps != nil {
		for _, address := range c.traps.watches {
			c.guard(address)
		}
	}
}

func (c *CPU) guard(address uint16) {
	c.guarded[address/lineSize], c.guarded[(address-1)/lineSize], c.anyGuarded = true, true, true
}

// Write stores data as an instruction would: not in ROM, in every slot that
// shows the page, and in sight of the watches. It wraps round at the end of memory.
func (c *CPU) Write(address uint16, data ...byte) {
	if !c.anyGuarded {
		for len(data) > 0 {
			data, address = data[copy(c.Mem[address:], data):], 0
		}
		return
	}
	for i, value := range data {
		c.store(address+uint16(i), value)
	}
}

func (c *CPU) store(address uint16, value byte) {
	if c.rom[address/slotSize] {
		return
	}
	for at := address; ; {
		c.Mem[at] = value
		if c.traps != nil && c.traps.marks[at]&watchMark != 0 {
			c.Caught, c.Hit = true, true
		}
		if at += c.toTwin[at/slotSize]; at == address {
			return
		}
	}
}

func (c *CPU) finishStore() {
	for i := range c.held.size {
		c.store(c.held.address+uint16(i), byte(c.held.value>>(8*i)))
	}
	c.held = heldStore{}
}

func (c *CPU) word(address uint16) uint16 {
	return uint16(c.Mem[address]) | uint16(c.Mem[address+1])<<8
}

// StoreTargets returns addresses among which is every one that the next step,
// or an interrupt, can write.
func (c *CPU) StoreTargets() [13]uint16 {
	near, far := c.word(c.PC+1), c.word(c.PC+2)
	displacement := uint16(int8(far))
	return [...]uint16{
		c.BC, c.DE, c.HL, c.IX + displacement, c.IY + displacement,
		c.SP - 2, c.SP - 1, c.SP, c.SP + 1, near, near + 1, far, far + 1,
	}
}
