package core

import "encoding/binary"

const (
	// warmUp is how many instructions a CPU runs before it is worth a cache.
	warmUp = 2000

	// The fast path keeps the two stacks too far apart to meet, so it need not
	// compare them, and keeps the depth within a byte.
	maxDepth = 255 - maxBlock
	minRSP   = spillBase + 2*256
)

// hurry executes ops, and stops at least one instruction short of budget and of
// the watchdog. The caller must step next: that covers whatever stopped it, and
// sets LitDirty right, since an op never ends in the middle of a literal.
func (c *CPU) hurry(budget int) {
	if c.cache == nil {
		if c.warmth++; c.warmth < warmUp {
			return
		}
		c.cache = spareCaches.Get().(*cache)
		c.guardWatches()
	}
	if c.LitDirty || c.DSZ > maxDepth || c.RSP < minRSP {
		return
	}
	allowed := min(budget, int(c.Watchdog)) - 1
	left := c.runBlocks(c.cache, allowed)
	for c.PC < MemorySize && c.cache.blocks[c.PC].first == 0 {
		c.cache.learn(&c.mem, int(c.PC), c.traps)
		c.guardWatches()
		left = c.runBlocks(c.cache, left)
	}
	c.Watchdog -= int32(allowed - left)
}

// runBlocks returns what is left of its budget. It stops before any op that
// could fault, reach a device or change decoded code. It makes no call that is
// not inlined, so that its state stays in the processor's registers.
func (c *CPU) runBlocks(k *cache, left int) int {
	var (
		pc    = c.PC
		d     = uint8(c.DSZ) // the depth, which is also T's place in the ring
		base  = d - c.FSZ    // the depth below the frame
		taken = c.TakeJump
	)
blocks:
	for pc < MemorySize {
		b := k.blocks[pc]
		if b.size == 0 || left < int(b.size) || d < b.needs || d > maxDepth {
			break
		}
		// Each byte is an instruction, so an address tells how many have run.
		limit := int(pc) + left
		var o *op
	ops:
		for i := uint(b.first); ; i++ {
			o = &k.ops[i%maxOps]
			t := c.cell(d)
			switch o.kind {
			default:
				break ops

			case opLiteral:
				d = c.put(d, o.literal)
			case opPick:
				d = c.put(d, *c.cell(base + 1 + o.slot))
			case opOver:
				d = c.put(d, *c.cell(d - 1))
			case opDecDup:
				*t--
				fallthrough
			case opDup:
				d = c.put(d, *t)
			case opExchange:
				x := c.cell(base + 1 + o.slot)
				*t, *x = *x, *t
			case opSwap:
				*t, *c.cell(d - 1) = *c.cell(d - 1), *t
			case opSwapBelow:
				*c.cell(d - 1), *c.cell(d - 2) = *c.cell(d - 2), *c.cell(d - 1)
			case opMove:
				*c.cell(base + 1 + o.slot) = *t
				d = c.drop(d)
			case opNip:
				*c.cell(d - 1) = *t
				d = c.drop(d)
			case opDrop:
				d = c.drop(d)

			case opNeg:
				*t = -*t
			case opInc:
				*t++
			case opDec:
				*t--
			case opAddSlot:
				d = c.put(d, *c.cell(base + 1 + o.slot))
				t = c.cell(d)
				fallthrough
			case opAdd:
				*c.cell(d - 1) += *t
				d = c.drop(d)
			case opSub:
				*c.cell(d - 1) -= *t
				d = c.drop(d)
			case opAnd:
				*c.cell(d - 1) &= *t
				d = c.drop(d)
			case opOr:
				*c.cell(d - 1) |= *t
				d = c.drop(d)
			case opXor:
				*c.cell(d - 1) ^= *t
				d = c.drop(d)
			case opShr:
				*c.cell(d - 1) >>= *t & 31
				d = c.drop(d)
			case opShl:
				*c.cell(d - 1) <<= *t & 31
				d = c.drop(d)
			case opMul:
				*c.cell(d - 1) *= *t
				d = c.drop(d)
			case opDiv:
				if *t == 0 {
					break ops
				}
				*c.cell(d - 1) /= *t
				d = c.drop(d)

			case opOffset:
				d = c.put(d, *t)
				t = c.cell(d)
				fallthrough
			case opAddLiteral:
				*t += c.pass(d, o.literal)
			case opSubLiteral:
				*t -= c.pass(d, o.literal)
			case opAndLiteral:
				*t &= c.pass(d, o.literal)
			case opOrLiteral:
				*t |= c.pass(d, o.literal)
			case opShrLiteral:
				*t >>= c.pass(d, o.literal) & 31
			case opShlLiteral:
				*t <<= c.pass(d, o.literal) & 31
			case opMulLiteral:
				*t *= c.pass(d, o.literal)
			case opDivLiteral:
				*t /= c.pass(d, o.literal)

			case opZero:
				taken = taken && *t == 0
				d = c.drop(d)
			case opNonzero:
				taken = taken && *t != 0
				d = c.drop(d)
			case opEqual:
				taken = taken && *c.cell(d - 1) == *t
				d = c.drop(d)
			case opUnequal:
				taken = taken && *c.cell(d - 1) != *t
				d = c.drop(d)
			case opAtLeast:
				taken = taken && *c.cell(d - 1) >= *t
				d = c.drop(d)
			case opLess:
				taken = taken && *c.cell(d - 1) < *t
				d = c.drop(d)
			case opEqualLiteral:
				taken = *t == c.pass(d, o.literal) && taken
			case opUnequalLiteral:
				taken = *t != c.pass(d, o.literal) && taken
			case opAtLeastLiteral:
				taken = *t >= c.pass(d, o.literal) && taken
			case opLessLiteral:
				taken = *t < c.pass(d, o.literal) && taken

			case opIfZero:
				d = c.put(d, *t)
				t = c.cell(d)
				fallthrough
			case opBranchZero:
				taken = taken && *t == 0
				d = c.drop(d)
				goto branch
			case opCountDown:
				*t--
				fallthrough
			case opIfNonzero:
				d = c.put(d, *t)
				t = c.cell(d)
				fallthrough
			case opBranchNonzero:
				taken = taken && *t != 0
				d = c.drop(d)
				goto branch
			case opBranchEqual:
				taken = taken && *t == o.literal
				goto branch
			case opBranchUnequal:
				taken = taken && *t != o.literal
				goto branch
			case opBranchAtLeast:
				taken = taken && *t >= o.literal
				goto branch
			case opCountUp:
				*t++
				fallthrough
			case opBranchLess:
				taken = taken && *t < o.literal
				goto branch
			case opJump:
				goto branch
			case opEnd:
				pc, left = o.at, limit-o.next()
				continue blocks

			case opSetFrame:
				base = d - uint8(c.pass(d, o.literal))
			case opDropFrame:
				if base > d {
					break ops
				}
				for c.pass(d, 0); d > base; {
					d = c.drop(d)
				}
			case opCall:
				if base > d || c.RSP <= minRSP {
					break ops
				}
				entry := uint32(o.next()) | uint32(base)<<24
				if taken {
					entry |= flagTakeJump << 16
				}
				binary.LittleEndian.PutUint32(c.mem[c.RSP:], entry)
				c.RSP -= entrySize
				pc, left = uint16(c.pass(d, o.literal)), limit-o.next()
				continue blocks
			case opReturn:
				entry := binary.LittleEndian.Uint32(c.mem[c.RSP+entrySize:])
				if c.RSP >= returnBase || entry>>16&flagLitDirty != 0 {
					break ops
				}
				c.RSP += entrySize
				taken, base = entry>>16&flagTakeJump != 0, uint8(entry>>24)
				pc, left = uint16(entry), limit-o.next()
				continue blocks

			case opLoadByte:
				if !isPlainByte(*t) {
					break ops
				}
				*t = int16(c.mem[*t])
			case opLoadWord:
				if uint16(*t) > lastWord {
					break ops
				}
				*t = int16(binary.LittleEndian.Uint16(c.mem[*t:]))
			case opStoreLiteral, opPoke:
				if !k.isDataByte(*t) || *t >= spillBase && *t < minRSP {
					break ops
				}
				c.mem[*t] = byte(c.pass(d, o.literal))
				if o.kind == opPoke {
					d = c.drop(d)
				}
			case opStoreByte:
				addr := *c.cell(d - 1)
				if !k.isDataByte(addr) {
					break ops
				}
				c.mem[addr] = byte(*t)
				d = c.drop(d)
			case opStoreByteAt:
				if !k.isDataByte(*t) {
					break ops
				}
				c.mem[*t] = byte(*c.cell(d - 1))
				d = c.drop(d)
			case opStoreWord:
				addr := *c.cell(d - 1)
				if !k.isDataWord(addr) {
					break ops
				}
				binary.LittleEndian.PutUint16(c.mem[addr:], uint16(*t))
				d = c.drop(d)
			case opStoreWordAt:
				if !k.isDataWord(*t) {
					break ops
				}
				binary.LittleEndian.PutUint16(c.mem[*t:], uint16(*c.cell(d - 1)))
				d = c.drop(d)
			}
			continue

		branch:
			c.pass(d, o.distance)
			if taken {
				pc, left = o.target, limit-o.next()
				continue blocks
			}
			taken = true
		}
		pc, left = o.at, limit-int(o.at) // o is left to step
		break
	}
	c.PC, c.DSZ, c.FSZ, c.TakeJump = pc, uint16(d), d-base, taken
	return left
}

// cell returns the register that holds the cell at the given depth.
func (c *CPU) cell(depth uint8) *int16 { return &c.Ring[depth%ringSize] }

// spillWord returns where a push at the given depth spills.
func (c *CPU) spillWord(depth uint8) *[2]byte {
	return (*[2]byte)(c.mem[spillBase-2*ringSize+2*int(depth):])
}

// put pushes a value and returns the new depth.
func (c *CPU) put(depth uint8, value int16) uint8 {
	register := c.cell(depth + 1)
	if depth >= ringSize {
		binary.LittleEndian.PutUint16(c.spillWord(depth)[:], uint16(*register))
	}
	*register = value
	return depth + 1
}

// drop pops a cell and returns the new depth.
func (c *CPU) drop(depth uint8) uint8 {
	if depth > ringSize {
		*c.cell(depth) = int16(binary.LittleEndian.Uint16(c.spillWord(depth - 1)[:]))
	}
	return depth - 1
}

// pass returns value, and leaves the trace that pushing and popping it would:
// a program can read both dead registers and old spill words.
func (c *CPU) pass(depth uint8, value int16) int16 {
	if register := c.cell(depth + 1); depth < ringSize {
		*register = value
	} else {
		binary.LittleEndian.PutUint16(c.spillWord(depth)[:], uint16(*register))
	}
	return value
}

func isPlainByte(addr int16) bool { return addr >= PortCount && addr < MemorySize }
