package vm

func (v *VM) allotted(address uint16) bool { return address < v.Here || address >= callStack }

func (v *VM) wordAllotted(address uint16) bool { return v.allotted(address) && v.allotted(address+1) }

func (v *VM) word(address uint16) uint16 {
	return uint16(v.memory[address])<<8 | uint16(v.memory[address+1])
}

// inHeap reports whether n bytes all lie below HERE.
func (v *VM) inHeap(address, n uint16) bool { return int(address)+int(n) <= int(v.Here) }

// read returns n bytes, which the caller must neither change nor keep.
func (v *VM) read(address, n uint16) ([]byte, Stop) {
	v.charge(n)
	if v.inHeap(address, n) {
		return v.memory[address:][:n], Running
	}
	var data []byte
	for i := range n {
		if !v.allotted(address + i) {
			return nil, badAddress
		}
		data = append(data, v.memory[address+i])
	}
	return data, Running
}

// write stores all of data, or none of it.
func (v *VM) write(address uint16, data ...byte) Stop {
	for i := range data {
		switch at := address + uint16(i); {
		case !v.allotted(at):
			return badAddress
		case at < v.Protect:
			return protectedAddress
		}
	}
	for i, b := range data {
		at := address + uint16(i)
		v.memory[at] = b
		v.cache.written(at)
		v.traps.written(at)
	}
	return Running
}

func (v *VM) allot(n uint16) Stop {
	if n > callStack-v.Here {
		return outOfMemory
	}
	v.push(v.Here)
	v.Here += n
	return Running
}

// extendFrame moves n entries of the data stack to the call stack.
func (v *VM) extendFrame(n uint16) Stop {
	switch {
	case n > v.Depth:
		return dataUnderflow
	case v.Frame.Top+n > callWords:
		return callOverflow
	case callStack+2*v.Frame.Top < v.Protect:
		return protectedAddress
	}
	v.Depth -= n
	for _, e := range v.data[v.Depth:][:n] {
		at := callStack + 2*v.Frame.Top
		v.traps.written(at)
		v.traps.written(at + 1)
		v.appendToFrame(uint16(e))
	}
	return Running
}

func (v *VM) appendToFrame(word uint16) {
	v.store(callStack+2*v.Frame.Top, word)
	v.Frame.Top++
}

// startFrame moves n entries to the call stack and starts a frame above them.
// Ending that frame drops them too.
func (v *VM) startFrame(n uint16) Stop {
	if v.Frames == maxFrames {
		return callOverflow
	}
	mark := v.Frame
	if n > 0 {
		if stop := v.extendFrame(n); stop != Running {
			return stop
		}
	}
	v.marks[v.Frames] = mark
	v.Frames++
	v.Frame.Base = v.Frame.Top
	return Running
}

func (v *VM) endFrame() Stop {
	if v.Frames == 0 {
		return callUnderflow
	}
	v.Frames--
	v.Frame = v.marks[v.Frames%maxFrames]
	return Running
}
