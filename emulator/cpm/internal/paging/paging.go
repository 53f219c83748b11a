// Package paging is the MicroBeast's memory: four 16 KB slots, each of which
// shows one page of ROM or RAM.
//
// The CPU works on a flat array, so a page is copied in when it is mapped and
// back when it is unmapped. RAM that holds only zeros takes no space.
package paging

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/internal/companion"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/z80"
)

const (
	pageSize  = 0x4000
	firstRAM  = 0x20
	ramPages  = 0x20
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

// A Store is the contents of RAM and the registers.
type Store struct {
	registers Registers
	chunks    [ramPages * perPage]*chunk // stale for a page that is shown
	owned     [ramPages * perPage]bool   // false if a snapshot shares the chunk
}

// A Memory keeps a CPU's flat memory in step with the pages.
type Memory struct {
	Store
	cpu  *z80.CPU
	flat bool
}

// New takes over the memory of a CPU, which must be all zeros.
func New(cpu *z80.CPU) *Memory {
	return &Memory{Store: Store{registers: AtStart}, cpu: cpu, flat: true}
}

// Registers returns the current mapping.
func (m *Memory) Registers() Registers { return m.registers }

// Shows reports whether a slot holds the page that it holds at start.
func (m *Memory) Shows(slot int) bool { return m.registers.shown()[slot] == AtStart.Pages[slot] }

// Flat reports whether the slots show four different pages of RAM. Otherwise
// the CPU may run only inside [Memory.Guard].
func (m *Memory) Flat() bool { return m.flat }

// Map changes the mapping, and returns how many pages it copied in.
func (m *Memory) Map(r Registers) (copied int) {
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
			copied++
		}
	}
	m.checkFlat()
	return copied
}

// HiddenSum returns a checksum of the RAM that no slot shows, and how many bytes
// went into it.
func (m *Memory) HiddenSum() (sum uint32, size int) {
	shown := m.registers.shown()
	for i, stored := range &m.chunks {
		if stored != nil && !slices.Contains(shown[:], byte(firstRAM+i/perPage)) {
			sum = crc32.Update(sum+uint32(i), crc32.IEEETable, stored[:])
			size += chunkSize
		}
	}
	return sum, size
}

func (m *Memory) checkFlat() {
	var seen [256]bool
	m.flat = true
	for _, page := range m.registers.shown() {
		m.flat = m.flat && isRAM(page) && !seen[page]
		seen[page] = true
	}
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
		switch stored := m.chunks[i]; {
		case stored == nil && *window == zeros, stored != nil && *window == *stored:
		case *window == zeros:
			m.chunks[i], m.owned[i] = nil, false
		case m.owned[i]:
			*stored = *window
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

// Write stores data as the CPU would: not in ROM, and in every slot that shows
// the page.
func (m *Memory) Write(address uint16, data ...byte) {
	if m.flat {
		n := copy(m.cpu.Mem[address:], data)
		copy(m.cpu.Mem[:], data[n:])
		return
	}
	shown := m.registers.shown()
	for _, b := range data {
		for slot, page := range shown {
			if page == shown[address/pageSize] && isRAM(page) {
				m.cpu.Mem[slot*pageSize+int(address%pageSize)] = b
			}
		}
		address++
	}
}

// Guard calls step, which makes the CPU take one instruction or interrupt, and
// then does that step's writes again by the rules of [Memory.Write].
func (m *Memory) Guard(step func()) {
	targets := m.cpu.StoreTargets()
	var before, after [len(targets)]byte
	for i, address := range targets {
		before[i] = m.cpu.Mem[address]
	}
	step()
	for i, address := range targets {
		after[i], m.cpu.Mem[address] = m.cpu.Mem[address], before[i]
	}
	for i, address := range targets {
		if after[i] != before[i] {
			m.Write(address, after[i])
		}
	}
}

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
	for i, stored := range &m.chunks {
		if stored != nil {
			s[chunkParts[i]], m.owned[i] = stored[:], false
		}
	}
}

// Load reads what [Memory.Save] stored.
func Load(s emulator.Snapshot) (*Store, error) {
	store := new(Store)
	for i, name := range &chunkParts {
		if _, ok := s[name]; ok {
			data, err := parts.Bytes(s, name, chunkSize)
			if err != nil {
				return nil, err
			}
			store.chunks[i] = (*chunk)(data)
		}
	}
	return store, parts.Get(s, registersPart, &store.registers)
}

// Replace makes store the memory's contents.
func (m *Memory) Replace(store *Store) {
	m.Store = *store
	for slot := range m.registers.Pages {
		m.load(slot)
	}
	m.checkFlat()
}
