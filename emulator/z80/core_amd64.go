//go:build !purego

package z80

import "sync"

// shortestBurst is the least budget that is worth entering the handlers for.
const shortestBurst = 24

// advance runs at least one instruction, and none that starts at or after the
// budget. The handlers go as far as they can, and the Go core takes the
// instruction at which they stop.
func (c *CPU) advance(budget int64) (int64, Event) {
	switch {
	case c.traps.followsPC():
		if budget < shortestBurst || c.traps.words || c.traps.instructions || c.atBreak() {
			return c.step()
		}
	case budget < shortestBurst:
		return c.interpret(budget)
	}
	if c.table == nil {
		c.table = c.chooseTable()
	}
	start := c.startBurst(budget)
	end := runHandlers(c, c.table, start)
	if c.CheckBreak(); c.passedTrap { // which leaves nothing behind
		c.passedTrap, c.Q, c.Shielded, c.ReadIFF2 = false, 0, false, false
		return c.elapse(start - end), Trapped
	}
	states := c.endBurst(start, end)
	if c.Caught || states >= budget {
		return states, Spent
	}
	last, event := c.step()
	return states + last, event
}

func (c *CPU) chooseTable() *dispatchTable {
	switch {
	case c.traps.followsPC():
		return breakTable()
	case c.anyGuarded:
		return guardedTable()
	}
	return plainTable()
}

// runHandlers runs instructions until one is left to the Go core, the clock has
// no room for the next handler, one of the traps is hit, or the CPU has passed
// [Trap]. It returns the clock.
//
//go:noescape
func runHandlers(c *CPU, table *dispatchTable, now clock) clock

func ownHandlers() (leave, checkBreak uintptr)

// handlerList returns the generated handlers. Where two fit, the later is better.
func handlerList() []handler

// A handler is machine code for one instruction or a pair.
type handler struct {
	code uintptr
	key  uint16 // the two bytes at PC
	role role
}

// A role says in which tables a handler belongs, and where.
type role uint8

const (
	byFirstByte  role = 1 << iota // any byte may follow the one in its key
	byFourthByte                  // its key follows DD CB or FD CB and a displacement
	storesPlainly
	storesGuarded
	runsSeveral
)

// A dispatchTable is all that the handlers look up.
type dispatchTable struct {
	byWord       [0x10000]uintptr
	byFourthByte [0x100]uintptr
	flags        flagTables
	behind       *dispatchTable // where checkBreak finds the real handlers
}

// Each table takes half a megabyte, so it is made when it is first needed.
var (
	plainTable   = sync.OnceValue(func() *dispatchTable { return newTableWithout(storesGuarded) })
	guardedTable = sync.OnceValue(func() *dispatchTable { return newTableWithout(storesPlainly) })
	singlesTable = sync.OnceValue(func() *dispatchTable { return newTableWithout(storesPlainly | runsSeveral) })
	breakTable   = sync.OnceValue(func() *dispatchTable {
		_, checkBreak := ownHandlers()
		t := new(*singlesTable())
		t.behind = singlesTable()
		fill(t.byWord[:], checkBreak)
		return t
	})
)

func newTableWithout(unwanted role) *dispatchTable {
	t := new(dispatchTable)
	t.flags.compute()
	leave, _ := ownHandlers()
	firstBytes := t.byWord[:0x100]
	fill(firstBytes, leave)
	fill(t.byFourthByte[:], leave)
	for _, h := range handlerList() {
		if h.role&(unwanted|byFirstByte) == byFirstByte {
			firstBytes[h.key] = h.code
		}
	}
	for at := len(firstBytes); at < len(t.byWord); at += len(firstBytes) {
		copy(t.byWord[at:], firstBytes)
	}
	for _, h := range handlerList() {
		switch {
		case h.role&(unwanted|byFirstByte) != 0:
		case h.role&byFourthByte != 0:
			t.byFourthByte[h.key] = h.code
		default:
			t.byWord[h.key] = h.code
		}
	}
	return t
}

func fill(entries []uintptr, code uintptr) {
	for i := range entries {
		entries[i] = code
	}
}

// flagTables give F without its carry.
type flagTables struct {
	// By result.
	plain, signZero, parity, inc, dec [0x100]byte
	// By the operand of BIT, with all its other bits cleared.
	bit [0x100]byte
	// H, V and N by the carries into each bit, which for a difference run from -256.
	add, sub [0x200]byte
	// A and all of F after DAA, by H, N and C above A.
	daa [(flagH | flagN | flagC + 1) << 8]uint16
}

func (t *flagTables) compute() {
	t.plain, t.parity, t.inc, t.dec = plainFlags, parityFlags, incFlags, decFlags
	for i := range t.plain {
		t.signZero[i] = plainFlags[i] &^ flagsXY
		t.bit[i] = parityFlags[i]&flagsSZP | flagH
	}
	for carries := range t.add {
		t.add[carries] = carryFlags[carries>>4] &^ flagC
		t.sub[carries^0x100] = t.add[carries] | flagN
	}
	c := new(CPU)
	c.Mem[0] = 0x27 // daa
	for i := range t.daa {
		if c.A, c.F, c.PC = byte(i), byte(i>>8), 0; c.F&^(flagH|flagN|flagC) == 0 {
			c.execute(state)
			t.daa[i] = uint16(c.F)<<8 | uint16(c.A)
		}
	}
}
