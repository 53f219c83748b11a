// Package paging is the MicroBeast's memory: four 16 KB slots, each of which
// shows one page of ROM or RAM.
//
// The CPU works on a flat array, so a page is copied in when it is mapped and
// back when it is unmapped. RAM that holds only zeros takes no space.
package paging

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/companion"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/z80"
)

const (
	pageSize  = 0x4000
	firstRAM  = 0x20
	ramPages  = 0x21   // the board has one fewer
	chunkSize = 0x1000 // the unit of allocation, and of a snapshot's parts
	perPage   = pageSize / chunkSize
)

type chunk = [chunkSize]byte

var zeros chunk

// Registers are the paging hardware. The order of the fields is a stored format.
type Registers struct {
	Pages   [4]byte // by slot
	Enabled bool    // if not, the slots show what they show at start
}

// AtStart is the state of the registers when the machine is switched on.
var AtStart = Registers{Pages: [4]byte{0x20, 0x21, 0x22, 0x23}, Enabled: true}

func (r Registers) shown() [4]byte {
	if r.Enabled {
		return r.Pages
	}
	return AtStart.Pages
}

func isRAM(page byte) bool { return page-firstRAM < ramPages }

// A store is the contents of RAM and the registers.
type store struct {
	registers Registers
	chunks    [ramPages * perPage]*chunk // stale for a page that is shown
	owned     [ramPages * perPage]bool   // false if a snapshot shares the chunk
}

// A Memory keeps a CPU's flat memory in step with the pages.
type Memory struct {
	store
	cpu   *z80.CPU
	meter *cost.Meter
	latch latch
}

// New takes over the ports of a CPU and its memory, which must be all zeros.
func New(cpu *z80.CPU, meter *cost.Meter) *Memory {
	m := &Memory{store: store{registers: AtStart}, cpu: cpu, meter: meter}
	cpu.Ports = &m.latch
	return m
}

// Registers returns the current mapping.
func (m *Memory) Registers() Registers { return m.registers }

// Shows reports whether a slot holds the page that it holds at start.
func (m *Memory) Shows(slot int) bool { return m.registers.shown()[slot] == AtStart.Pages[slot] }

// Map changes the mapping.
func (m *Memory) Map(r Registers) {
	if r == m.registers {
		return
	}
	before, after := m.registers.shown(), r.shown()
	for slot, page := range before {
		for other := range after {
			if after[other] != before[other] && (other == slot || after[other] == page) {
				m.save(slot)
			}
		}
	}
	m.registers = r
	for slot := range after {
		if after[slot] != before[slot] {
			m.load(slot)
			m.meter.Add(cost.Page)
		}
	}
	m.mapSlots()
}

// HiddenSum returns a checksum of the RAM that no slot shows, and how many bytes
// went into it.
func (m *Memory) HiddenSum() (sum uint32, size int) {
	shown := m.registers.shown()
	for i, kept := range &m.chunks {
		if kept != nil && !slices.Contains(shown[:], byte(firstRAM+i/perPage)) {
			sum = crc32.Update(sum+uint32(i), crc32.IEEETable, kept[:])
			size += chunkSize
		}
	}
	return sum, size
}

func (m *Memory) mapSlots() {
	var slots [4]z80.Slot
	for slot, page := range m.registers.shown() {
		slots[slot] = z80.Slot{Page: page, ROM: !isRAM(page)}
	}
	m.cpu.MapSlots(slots)
}

func (m *Memory) window(slot, part int) *chunk {
	return (*chunk)(m.cpu.Mem[slot*pageSize+part*chunkSize:])
}

func (m *Memory) save(slot int) {
	page := m.registers.shown()[slot]
	if !isRAM(page) {
		return
	}
	for part := range perPage {
		i, window := int(page-firstRAM)*perPage+part, m.window(slot, part)
		switch kept := m.chunks[i]; {
		case kept == nil && *window == zeros, kept != nil && *window == *kept:
		case *window == zeros:
			m.chunks[i], m.owned[i] = nil, false
		case m.owned[i]:
			*kept = *window
		default:
			m.chunks[i], m.owned[i] = new(*window), true
		}
	}
}

// erased is what ROM holds.
var erased = chunk([]byte(strings.Repeat("\xFF", chunkSize)))

func (m *Memory) load(slot int) {
	page := m.registers.shown()[slot]
	for part := range perPage {
		source := &erased
		if isRAM(page) {
			source = m.chunks[int(page-firstRAM)*perPage+part]
		}
		if source == nil {
			source = &zeros
		}
		copy(m.window(slot, part)[:], source[:])
	}
}

// Read fills data from the CPU's memory, wrapping round at its end.
func (m *Memory) Read(address uint16, data []byte) {
	n := copy(data, m.cpu.Mem[address:])
	copy(data[n:], m.cpu.Mem[:])
}

// Page returns the page that a slot shows.
func (m *Memory) Page(slot int) byte { return m.registers.shown()[slot] }

// Size counts the addresses of [Memory.Peek]: the CPU's, and then all RAM pages.
const Size = companion.PagesAt + ramPages*pageSize

// Shown returns where the CPU sees an address of [Memory.Peek], if it does.
func (m *Memory) Shown(address uint32) (at uint16, shown bool) {
	if address < companion.PagesAt {
		return uint16(address), true
	}
	pages := m.registers.shown()
	slot := slices.Index(pages[:], byte(firstRAM+(address-companion.PagesAt)/pageSize))
	return uint16(slot*pageSize + int(address%pageSize)), slot >= 0 && address < Size
}

// Peek reads an address that the CPU sees, or one from [companion.InPage].
func (m *Memory) Peek(address uint32) byte {
	if at, shown := m.Shown(address); shown {
		return m.cpu.Mem[at]
	}
	if i := (address - companion.PagesAt) / chunkSize; address < Size && m.chunks[i] != nil {
		return m.chunks[i][address%chunkSize]
	}
	return 0
}

// Poke writes an address of [Memory.Peek].
func (m *Memory) Poke(address uint32, value byte) error {
	at, shown := m.Shown(address)
	switch {
	case address >= Size:
		return fmt.Errorf("there is no address %X: memory ends at %X", address, Size-1)
	case shown && !isRAM(m.Page(int(at/pageSize))):
		return fmt.Errorf("address %04X is in a page of ROM", address)
	case shown:
		m.cpu.Write(at, value)
		return nil
	}
	i := (address - companion.PagesAt) / chunkSize
	m.chunks[i], m.owned[i] = new(*cmp.Or(m.chunks[i], &zeros)), true
	m.chunks[i][address%chunkSize] = value
	return nil
}

// Write stores data as the CPU would.
func (m *Memory) Write(address uint16, data ...byte) { m.cpu.Write(address, data...) }

const registersPart = "paging"

// chunkParts names each chunk after its page and its offset there.
var chunkParts = func() (names [ramPages * perPage]string) {
	for i := range names {
		names[i] = fmt.Sprintf("page/%02X/%04X", firstRAM+i/perPage, i%perPage*chunkSize)
	}
	return names
}()

// Save adds the memory to a snapshot. Only what has changed is copied.
func (m *Memory) Save(s emulator.Snapshot) {
	for slot := range m.registers.Pages {
		m.save(slot)
	}
	parts.Put(s, registersPart, &m.registers)
	for i, kept := range &m.chunks {
		if kept != nil {
			s[chunkParts[i]], m.owned[i] = kept[:], false
		}
	}
}

// Load takes over what Save stored.
func (m *Memory) Load(l *stored.Loader) {
	var next store
	for i, name := range &chunkParts {
		if _, ok := l.Snapshot[name]; ok {
			data, err := parts.Bytes(l.Snapshot, name, chunkSize)
			l.Then(err, func() { next.chunks[i] = (*chunk)(data) })
		}
	}
	l.Then(parts.Get(l.Snapshot, registersPart, &next.registers), func() {
		m.store = next
		for slot := range m.registers.Pages {
			m.load(slot)
		}
		m.mapSlots()
	})
}
