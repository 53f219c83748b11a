package vm

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/rfo/internal/tty"
)

// Memory is saved in pages, so that snapshots share the ones that stay the same.
const (
	pageSize  = 4096
	pageCount = memorySize / pageSize
)

var pageNames = func() (names [pageCount]string) {
	for i := range names {
		names[i] = fmt.Sprintf("memory/%X", i)
	}
	return names
}()

func (v *VM) page(i int) []byte { return v.memory[i*pageSize:][:pageSize] }

// sharePages lets snapshots use the program's own bytes while they are intact.
func (v *VM) sharePages(program []byte) {
	for i := range len(program) / pageSize {
		v.saved[i] = slices.Clip(program[i*pageSize:][:pageSize])
	}
}

// Save adds the machine's parts to s.
func (v *VM) Save(s emulator.Snapshot) {
	parts.Put(s, "registers", &v.registers)
	parts.Put(s, "devices", &v.devices)
	parts.Put(s, "polling", &v.polling)
	s["data"], s["marks"] = v.encodeData(), v.encodeMarks()
	for i, name := range pageNames {
		if !v.allotted(uint16(i * pageSize)) {
			continue
		}
		if !bytes.Equal(v.saved[i], v.page(i)) {
			v.saved[i] = bytes.Clone(v.page(i))
		}
		s[name] = v.saved[i]
	}
}

func (v *VM) encodeData() []byte {
	var data []byte
	for _, e := range v.data[:v.Depth] {
		data = binary.LittleEndian.AppendUint32(data, uint32(e))
	}
	return data
}

func (v *VM) encodeMarks() []byte {
	var data []byte
	for _, mark := range v.marks[:v.Frames] {
		data = binary.LittleEndian.AppendUint16(data, mark.Base)
		data = binary.LittleEndian.AppendUint16(data, mark.Top)
	}
	return data
}

// Restore returns the machine that Save described.
func Restore(s emulator.Snapshot, console *tty.Console) (*VM, error) {
	v := &VM{console: console}
	err := errors.Join(
		parts.Get(s, "registers", &v.registers),
		parts.Get(s, "devices", &v.devices),
		parts.Get(s, "polling", &v.polling),
	)
	if err != nil {
		return nil, err
	}
	if v.Here > callStack || v.Depth > dataSize || v.Frames > maxFrames || !v.Frame.valid() {
		return nil, errors.New("a register is out of range")
	}
	if err := errors.Join(v.restoreStacks(s), v.restoreMemory(s)); err != nil {
		return nil, err
	}
	return v, nil
}

func (f frame) valid() bool { return f.Base <= f.Top && f.Top <= callWords }

func (v *VM) restoreStacks(s emulator.Snapshot) error {
	data, err := parts.Bytes(s, "data", 4*int(v.Depth))
	if err != nil {
		return err
	}
	for i := range v.data[:v.Depth] {
		v.data[i] = entry(binary.LittleEndian.Uint32(data[4*i:]))
	}
	marks, err := parts.Bytes(s, "marks", 4*int(v.Frames))
	if err != nil {
		return err
	}
	for i := range v.marks[:v.Frames] {
		v.marks[i] = frame{binary.LittleEndian.Uint16(marks[4*i:]), binary.LittleEndian.Uint16(marks[4*i+2:])}
	}
	callee := v.Frame
	for _, caller := range slices.Backward(v.marks[:v.Frames]) {
		if !caller.valid() || caller.Top > callee.Base {
			return errors.New("the frames of the call stack overlap")
		}
		callee = caller
	}
	return nil
}

func (v *VM) restoreMemory(s emulator.Snapshot) (err error) {
	for i, name := range pageNames {
		if !v.allotted(uint16(i * pageSize)) {
			continue
		}
		if v.saved[i], err = parts.Bytes(s, name, pageSize); err != nil {
			return err
		}
		copy(v.page(i), v.saved[i])
	}
	clear(v.memory[v.Here:callStack])
	return nil
}
