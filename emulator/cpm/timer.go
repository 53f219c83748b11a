package cpm

import (
	"encoding/binary"
	"math"
	"time"
)

const (
	tickTime = time.Second / 64
	// maxBacklog is how many missed ticks a hook is called for, after a host
	// that was slow or a guest that had interrupts off.
	maxBacklog = 64
)

func tickAt(now time.Duration) uint64  { return uint64(now / tickTime) }
func timeOf(tick uint64) time.Duration { return time.Duration(tick) * tickTime }

// The order of a timer's fields is a stored format. Times are in ticks.
type timer struct {
	Hook   uint16 // the routine that each tick calls; 0 for none
	InHook bool
	Taken  uint64 // the last tick that the hook has had

	// A hook that only adds 1 to a counter need not be called.
	Counter, CounterHook uint16

	Since, Deadline uint64 // of the wait in progress; a Deadline of 0 is never
	KeyEndsWait     bool
}

func (t *timer) valid() bool { return t.Deadline == 0 || t.Deadline-t.Since <= math.MaxUint16 }

// counts reports whether the host does the hook's work.
func (t *timer) counts() bool { return t.Hook != 0 && t.Hook == t.CounterHook }

func (t *timer) setDeadline(now uint64, ticks uint16) { t.Since, t.Deadline = now, now+uint64(ticks) }

// rewind adapts a state that comes from an older machine than this one.
func (t *timer) rewind(now uint64) {
	t.Taken = min(t.Taken, now)
	if t.Deadline != 0 && t.Since > now {
		t.setDeadline(now, max(uint16(t.Deadline-t.Since), 1))
	}
}

func (m *machine) tickIsDue() bool {
	return m.timer.Hook != 0 && m.timer.Taken < m.tick && !m.timer.InHook
}

// takeTick is called when a tick is due and the CPU would accept it.
func (m *machine) takeTick() {
	t, cpu := &m.timer, m.cpu
	m.disturb()
	if t.counts() {
		var counter [4]byte
		m.memory.Read(t.Counter, counter[:])
		binary.LittleEndian.PutUint32(counter[:], binary.LittleEndian.Uint32(counter[:])+uint32(m.tick-t.Taken))
		m.memory.Write(t.Counter, counter[:]...)
		t.Taken, cpu.Halted = m.tick, false
		return
	}
	t.Taken, t.InHook = m.tick-min(m.tick-t.Taken, maxBacklog)+1, true
	// The interrupt goes to the BIOS in every mode, since a CP/M program may
	// use I and the RST addresses for anything.
	m.memory.Guard(func() { m.count(cpu.Interrupt(0xFF)) })
	cpu.PC = m.firmware.Tick
}

// exchangeHook installs the hook in HL, unless that is FFFF, and returns in HL
// the one that is then installed.
func (m *machine) exchangeHook() {
	if m.cpu.HL != 0xFFFF {
		m.setHook(m.cpu.HL)
	}
	m.cpu.HL = m.timer.Hook
}

func (m *machine) setHook(hook uint16) {
	t := &m.timer
	if hook != t.Hook {
		t.Taken = m.tick
		m.disturb()
	}
	t.Hook, t.InHook = hook, false
}
