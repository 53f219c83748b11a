package vm

const (
	// maxLocal is the last offset in a frame that traces reach without a check.
	// They run only while the call stack has that much room above its top.
	maxLocal = 126
	safeTop  = callWords - maxLocal
)

// runTracesInGo runs t, and the traces that follow it for as long as they are
// ready. An op that would fault, or write to a guarded byte, does nothing: the
// run then stops before it and returns false, and the plain interpreter must
// take the next step.
//
// The loop makes no calls that are not inlined, which keeps it in registers.
func (v *VM) runTracesInGo(t *trace) bool {
	data := &v.data
	top := uint8(v.Depth - 1) // as a byte, it needs no bounds check
	var o *op

next:
	for i := range t.ops {
		o = &t.ops[i]
		a := uint16(data[top])
		switch o.kind {
		case opPlain:
			goto refuse

		case opPush:
			top++
			data[top] = entry(o.value)
		case opDup:
			data[top+1] = data[top]
			top++
		case opSwap:
			data[top], data[top-1] = data[top-1], data[top]
		case opDrop:
			top--
		case opOver:
			data[top+1] = data[top-1]
			top++
		case opRetype:
			data[top] = entry(o.value)<<16 | entry(a)
		case opHere:
			top++
			data[top] = entry(v.Here)

		case opAdd:
			top--
			data[top] = entry(uint16(data[top]) + a)
		case opSub:
			top--
			data[top] = entry(uint16(data[top]) - a)
		case opMul:
			top--
			data[top] = entry(uint16(data[top]) * a)
		case opDiv:
			if a == 0 {
				goto refuse
			}
			top--
			data[top] = entry(uint16(data[top]) / a)
		case opMod:
			if a == 0 {
				goto refuse
			}
			top--
			data[top] = entry(uint16(data[top]) % a)
		case opBitAnd:
			top--
			data[top] = entry(uint16(data[top]) & a)
		case opBitOr:
			top--
			data[top] = entry(uint16(data[top]) | a)
		case opBitXor:
			top--
			data[top] = entry(uint16(data[top]) ^ a)
		case opShl:
			top--
			data[top] = entry(uint16(data[top]) << a)
		case opShr:
			top--
			data[top] = entry(uint16(data[top]) >> a)
		case opAnd:
			top--
			data[top] = entry(flag(uint16(data[top]) != 0) & flag(a != 0))
		case opOr:
			top--
			data[top] = entry(flag(uint16(data[top])|a != 0))

		case opScale:
			data[top] = entry(a*o.value + o.addend)
		case opBitAndValue:
			data[top] = entry(a & o.value)
		case opShrValue:
			data[top] = entry(a >> o.value)
		case opAddLocal:
			data[top] = entry(a + v.local(o.value) + o.addend)

		case opEqual:
			top--
			data[top] = entry(flag((uint16(data[top]) == a) == o.want))
		case opLess:
			top--
			data[top] = entry(flag((uint16(data[top]) < a) == o.want))
		case opGreater:
			top--
			data[top] = entry(flag((uint16(data[top]) > a) == o.want))
		case opInRange:
			data[top] = entry(flag(o.inRange(a) == o.want))

		case opReadByte:
			if !v.allotted(a + o.addend) {
				goto refuse
			}
			data[top] = entry(v.memory[a+o.addend])
		case opRead:
			if !v.wholeWord(a + o.addend) {
				goto refuse
			}
			data[top] = entry(v.load(a + o.addend))
		case opWriteByte:
			if !v.allotted(a+o.addend) || !v.isData(a+o.addend) {
				goto refuse
			}
			v.memory[a+o.addend] = byte(data[top-1])
			top -= 2
		case opWrite:
			if at := a + o.addend; !v.wholeWord(at) || !v.isData(at) || !v.isData(at+1) {
				goto refuse
			}
			v.store(a+o.addend, uint16(data[top-1]))
			top -= 2
		case opReadAt:
			top++
			data[top] = entry(v.load(o.value))
		case opWriteAt:
			if !v.isData(o.value) || !v.isData(o.value+1) {
				goto refuse
			}
			v.store(o.value, a)
			top--

		case opLocalAddress:
			top++
			data[top] = entry(v.Frame.address() + o.value)
		case opReadLocal:
			top++
			data[top] = entry(v.local(o.value) + o.addend)
		case opWriteLocal:
			v.store(v.Frame.address()+o.value, a)
			top--
		case opCopyLocal:
			v.store(v.Frame.address()+o.target, v.local(o.value)+o.addend)
		case opExtendFrame:
			if v.Frame.Top+o.value > safeTop {
				goto refuse
			}
			top -= uint8(o.value)
			for n := range uint8(o.value) {
				v.appendToFrame(uint16(data[top+1+n]))
			}
		case opZeroLocals:
			if v.Frame.Top+o.span > safeTop {
				goto refuse
			}
			v.appendZeros(o.span)
		case opStartFrame:
			if !v.hasRoomToEnter(0) {
				goto refuse
			}
			v.enter(a)
			top--
		case opEnter, opCall:
			if !v.hasRoomToEnter(o.span) {
				goto refuse
			}
			v.PC = v.load(o.addend)
			if v.enter(o.value); o.kind == opCall && v.PC != o.target {
				v.fuel += int64(o.after - o.called)
				goto leave
			}
			v.appendZeros(o.span)
		case opEndFrame:
			if v.endFrame() != Running {
				goto refuse
			}

		case opExitEqual:
			top -= 2
			if (uint16(data[top+1]) == a) == o.want {
				goto exit
			}
		case opExitLess:
			top -= 2
			if (uint16(data[top+1]) < a) == o.want {
				goto exit
			}
		case opExitGreater:
			top -= 2
			if (uint16(data[top+1]) > a) == o.want {
				goto exit
			}
		case opExitInRange:
			top--
			if o.inRange(a) == o.want {
				goto exit
			}
		case opExitLocalInRange:
			if o.inRange(v.local(o.value)) == o.want {
				goto exit
			}
		case opExitKeptInRange:
			if o.inRange(a) == o.want {
				goto exit
			}
		case opExitSteppedInRange:
			data[top] = entry(a + o.addend)
			if o.inRange(a+o.addend) == o.want {
				goto exit
			}
		case opExit:
			goto exit

		case opJump:
			top--
			v.PC = a
			goto leave
		case opReturn:
			if v.Frame.Base == 0 || v.Frames == 0 {
				goto refuse
			}
			v.PC = v.load(v.Frame.address() - 2)
			if v.endFrame(); v.PC != o.target {
				goto leave
			}
		}
	}

exit:
	v.PC = o.target
leave:
	v.fuel -= int64(o.after)
	if t = v.readyTrace(top + 1); t != nil {
		goto next
	}
	v.Depth = uint16(top + 1)
	return true
refuse:
	v.fuel -= int64(o.before)
	v.PC, v.Depth = o.pc, uint16(top+1)
	return false
}

func (v *VM) local(offset uint16) uint16 { return v.load(v.Frame.address() + offset) }

// wholeWord reports whether a word is allotted and does not wrap round memory.
func (v *VM) wholeWord(address uint16) bool {
	return int(address)+1 < int(v.Here) || address-callStack < 2*callWords-1
}

// load and store reach a word in one access, so it must not wrap round memory.
func (v *VM) load(address uint16) uint16 {
	return uint16(v.memory[int(address)])<<8 | uint16(v.memory[int(address)+1])
}

func (v *VM) store(address, word uint16) {
	v.memory[int(address)], v.memory[int(address)+1] = byte(word>>8), byte(word)
}

// isData reports whether a trace may write to a byte that is allotted.
func (v *VM) isData(address uint16) bool { return address >= v.Protect && v.cache.guards[address] == 0 }

func (v *VM) hasRoomToEnter(locals uint16) bool {
	return v.Frames < maxFrames && v.Frame.Top+locals < safeTop
}

// enter starts a frame above word.
func (v *VM) enter(word uint16) {
	v.marks[v.Frames%maxFrames] = v.Frame
	v.Frames++
	top := v.Frame.Top
	v.store(callStack+2*top, word)
	v.Frame = frame{top + 1, top + 1}
}

func (v *VM) appendZeros(n uint16) {
	for range n {
		v.appendToFrame(0)
	}
}
