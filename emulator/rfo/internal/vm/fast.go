package vm

// runTrace runs t until it leaves. An op that would fault, or change decoded
// code, does nothing: runTrace then stops before it and returns false, and the
// plain interpreter must take the next step.
//
// The loop makes no calls that are not inlined, which keeps it in registers.
func (v *VM) runTrace(t *trace) bool {
	data := &v.data
	top := uint8(v.Depth - 1) // as a byte, it needs no bounds check
	var o *op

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

		case opAddValue:
			data[top] = entry(a + o.value)
		case opMulValue:
			data[top] = entry(a * o.value)
		case opBitAndValue:
			data[top] = entry(a & o.value)
		case opShrValue:
			data[top] = entry(a >> o.value)
		case opAddLocal:
			address := v.Frame.address() + o.value
			if !onCallStack(address) {
				goto refuse
			}
			data[top] = entry(a + v.word(address) + o.addend)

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
			if !v.wordAllotted(a + o.addend) {
				goto refuse
			}
			data[top] = entry(v.word(a + o.addend))
		case opReadAt:
			if !v.wordAllotted(o.value) {
				goto refuse
			}
			top++
			data[top] = entry(v.word(o.value))
		case opWriteByte:
			if !v.isData(a) {
				goto refuse
			}
			v.memory[a] = byte(data[top-1])
			top -= 2
		case opWrite:
			if !v.isData(a) || !v.isData(a+1) {
				goto refuse
			}
			v.setWord(a, uint16(data[top-1]))
			top -= 2
		case opWriteAt:
			if !v.isData(o.value) || !v.isData(o.value+1) {
				goto refuse
			}
			v.setWord(o.value, a)
			top--

		case opLocalAddress:
			top++
			data[top] = entry(v.Frame.address() + o.value)
		case opReadLocal:
			address := v.Frame.address() + o.value
			if !onCallStack(address) {
				goto refuse
			}
			top++
			data[top] = entry(v.word(address) + o.addend)
		case opWriteLocal:
			address := v.Frame.address() + o.value
			if !onCallStack(address) {
				goto refuse
			}
			v.setWord(address, a)
			top--
		case opExtendFrame:
			if v.Frame.Top+o.value > callWords {
				goto refuse
			}
			top -= uint8(o.value)
			for n := range uint8(o.value) {
				v.appendToFrame(uint16(data[top+1+n]))
			}
		case opStartFrame:
			if !v.enter(a) {
				goto refuse
			}
			top--
		case opEnter:
			if !v.enter(o.value) {
				goto refuse
			}
		case opEndFrame:
			if v.endFrame() != Running {
				goto refuse
			}
		case opLeaveFrame:
			address := v.Frame.address() + o.value
			if !onCallStack(address) || v.endFrame() != Running {
				goto refuse
			}
			top++
			data[top] = entry(v.word(address))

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
			address := v.Frame.address() + o.value
			if !onCallStack(address) {
				goto refuse
			}
			if o.inRange(v.word(address)) == o.want {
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
			if a != o.target {
				v.leaveTrace(a, o.after, top)
				return true
			}
		case opReturn:
			address := v.Frame.address() + o.value
			if !onCallStack(address) || v.endFrame() != Running {
				goto refuse
			}
			if v.word(address) != o.target {
				v.leaveTrace(v.word(address), o.after, top)
				return true
			}
		}
	}

exit:
	v.leaveTrace(o.target, o.after, top)
	return true
refuse:
	v.leaveTrace(o.pc, o.before, top)
	return false
}

func (v *VM) leaveTrace(pc, executed uint16, top uint8) {
	v.PC, v.Depth = pc, uint16(top+1)
	v.Executed += int64(executed)
	v.fuel -= int64(executed)
	v.cache.credit += int64(executed)
}

// onCallStack reports whether both bytes of a word are.
func onCallStack(address uint16) bool { return address-callStack < 2*callWords-1 }

// isData reports whether a trace may write to a byte.
func (v *VM) isData(address uint16) bool {
	return v.allotted(address) && address >= v.Protect && v.cache.guards[address] == 0
}

// enter starts a frame above word, if there is room.
func (v *VM) enter(word uint16) bool {
	if v.Frames >= maxFrames || v.Frame.Top >= callWords {
		return false
	}
	v.marks[v.Frames] = v.Frame
	v.Frames++
	v.appendToFrame(word)
	v.Frame.Base = v.Frame.Top
	return true
}
