package vm

import (
	"encoding/binary"
	"hash/crc32"
	"time"
)

const (
	// pollsPerSample is a multiple of the number of key instructions that any
	// likely loop holds, and large enough to hide the cost of a sample.
	pollsPerSample = 840
	// napTime is the step of the timers, so a nap makes a program miss nothing.
	napTime = time.Millisecond
)

// polling finds a program that does nothing but ask for a key: the whole
// machine is in the same state at two samples in a row. Any input or output
// clears it. It is a part of the snapshot.
type polling struct {
	Polls     uint16 // since the last sample
	Sample    uint64
	SawTime   bool          // a running timer was read since the last sample
	Idle      bool          // the key instruction at PC waits for input
	NapsUntil time.Duration // or it waits until then, if that is not zero
}

// pollInVain decides whether a key instruction that finds no input goes on.
func (v *VM) pollInVain() Stop {
	p := &v.polling
	switch {
	case p.Polls >= pollsPerSample:
		sample := v.fingerprint()
		same, timed := sample == p.Sample, p.SawTime
		*p = polling{Sample: sample, Idle: same && !timed}
		if same && timed {
			p.NapsUntil = v.console.Now() + napTime
			v.devices.Wake = p.NapsUntil
		}
		return Unfinished
	case p.Idle:
		return Reading
	case p.NapsUntil != 0 && !v.console.Reached(p.NapsUntil):
		return Sleeping
	}
	p.Polls, p.NapsUntil = p.Polls+1, 0
	return Running
}

// fingerprint joins two checksums, so that a program which computes while it
// polls is never taken for idle by chance.
func (v *VM) fingerprint() uint64 {
	state := v.registers
	state.Executed = 0
	head, _ := binary.Append(nil, binary.LittleEndian, &state) // fails only for a type of no fixed size
	castagnoli := crc32.MakeTable(crc32.Castagnoli)
	var high, low uint32
	for _, data := range [][]byte{
		head, v.encodeData(), v.encodeMarks(), v.memory[:v.Here], v.memory[callStack:memorySize],
		v.devices.EEPROM[:], v.devices.Pins[:],
	} {
		high = crc32.Update(high, crc32.IEEETable, data)
		low = crc32.Update(low, castagnoli, data)
	}
	return uint64(high)<<32 | uint64(low)
}
