package core

import "sync"

const (
	maxBlock = 48   // bytes
	maxOps   = 4096 // in one cache
)

// A block is a straight run of ops, which needs only one check of the budget and
// of the depth. A branch may leave it early.
type block struct {
	first uint16 // the index of its first op; 0 until it is decoded
	size  uint8  // in bytes; 0 if the instruction here is left to step
	needs uint8  // the least depth at which it cannot underflow
}

// A cache holds the block that starts at each address.
type cache struct {
	blocks [MemorySize]block
	used   [MemorySize]bool // whether some block may depend on the byte
	ops    [maxOps]op
	filled uint16 // the index of the newest op
}

// spareCaches holds empty caches. One is many times the size of the memory that
// it describes, so idle CPUs share them.
var spareCaches = sync.Pool{New: func() any { return new(cache) }}

// forget drops the blocks that depend on the byte at addr.
func (k *cache) forget(addr int) {
	if k.used[addr] {
		clear(k.blocks[max(addr-maxBlock, 0) : addr+1])
		k.used[addr] = false
	}
}

// learn decodes the block at start.
func (k *cache) learn(mem *[MemorySize]byte, start int, t *traps) {
	if k.filled+maxBlock >= maxOps {
		*k = cache{}
	}
	first, pc, depth, lowest := k.filled+1, start, 0, 0
	for pc+maxSpan <= start+maxBlock && mayDecode(pc) && !t.breaksNear(pc) {
		o, effect := decode(mem[pc:pc+maxSpan], uint16(pc))
		if o.kind == slow {
			break
		}
		// The op before a block's first is an opEnd, which absorbs nothing.
		if !k.ops[k.filled].absorb(o) {
			k.add(o)
		}
		pc, depth = o.next(), depth+effect
		lowest = min(lowest, depth)
		if o.kind.endsBlock() {
			break
		}
	}
	k.blocks[start] = block{first: first, size: uint8(pc - start), needs: uint8(-lowest)}
	for addr := start; addr < pc; addr++ {
		k.used[addr] = true
	}
	// A literal also depends on the byte after it, which must not extend it.
	if pc == start || k.ops[k.filled].kind == opLiteral {
		k.used[pc] = true
	}
	k.add(op{kind: opEnd, at: uint16(pc)})
}

func (k *cache) add(o op) {
	k.filled++
	k.ops[k.filled] = o
}

// mayDecode rules out the ends of memory, and the stacks, to which the fast path
// writes without looking for code.
func mayDecode(pc int) bool {
	inStacks := pc+maxSpan > spillBase && pc < returnBase+entrySize
	return pc != 0 && pc+maxSpan <= MemorySize && !inStacks
}

func (k *cache) isDataByte(addr int16) bool { return isPlainByte(addr) && !k.used[addr] }

func (k *cache) isDataWord(addr int16) bool {
	return addr >= 0 && addr <= lastWord && !k.used[addr] && !k.used[addr+1]
}
