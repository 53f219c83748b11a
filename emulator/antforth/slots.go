package antforth

import (
	"bytes"
	"encoding/binary"
	"strconv"
)

// The Forth has a slot for each open file. Its address is the file's id.
const (
	slotCount = 8
	slotSize  = 10
)

// The layout of slotState is a stored format.
type slotState struct {
	Position uint32
	Line     uint32 // how many lines have been read, while it is being included
	Mode     byte   // 0 if the slot is free, or else the access method plus 1
	Depth    byte   // its place among the files being included, from 1; else 0
}

const readOnlyMode = 1

// A file is a slot, and what the notes say of it.
type file struct {
	slotState
	id     uint16
	number string
	name   fileName
	text   []byte // what reads see while it is being included
}

func (f forth) slot(index int, n notes) *file {
	s := &file{id: f.at(fileSlots) + uint16(index*slotSize), number: strconv.Itoa(index)}
	raw := f.bytes(s.id, slotSize)
	s.slotState = slotState{binary.LittleEndian.Uint32(raw), binary.LittleEndian.Uint32(raw[4:]), raw[8], raw[9]}
	if s.Mode != 0 {
		s.name, _ = parseName(string(n[nameNote+s.number]), fileName{})
		s.text = n[textNote+s.number]
	}
	return s
}

func (f forth) store(s *file) {
	raw := binary.LittleEndian.AppendUint32(nil, s.Position)
	f.Write(s.id, append(binary.LittleEndian.AppendUint32(raw, s.Line), s.Mode, s.Depth)...)
}

// withFile makes a service of one whose top argument is a file id.
func withFile(service func(*call, *file)) func(*call) {
	return func(c *call) {
		id := c.pop()
		if offset := int(id - c.at(fileSlots)); offset%slotSize == 0 && offset < slotCount*slotSize {
			if s := c.slot(offset/slotSize, c.notes); s.Mode != 0 {
				service(c, s)
				c.store(s)
				return
			}
		}
		c.throw(notOpen, "%d is not the id of an open file", int16(id))
	}
}

// freeSlot throws if there is none.
func (c *call) freeSlot() (s *file, ok bool) {
	for index := range slotCount {
		if s = c.slot(index, c.notes); s.Mode == 0 {
			return s, true
		}
	}
	c.throw(tooManyFiles, "%d files are open already, those being included among them", slotCount)
	return nil, false
}

func (c *call) occupy(s *file, name fileName, method uint16) {
	s.slotState = slotState{Mode: byte(method&3) + 1}
	c.note(nameNote+s.number, []byte(name.full()))
	c.store(s)
}

func (c *call) release(s *file) {
	s.slotState = slotState{}
	c.forget(nameNote + s.number)
	c.forget(textNote + s.number)
}

func (c *call) size(s *file) (int, error) {
	if s.Depth != 0 {
		return len(s.text), nil
	}
	found, err := c.Drives().Find(s.name.drive, s.name.path)
	return found.Size, err
}

// peek returns up to limit bytes from the file's position on.
func (c *call) peek(s *file, limit int) ([]byte, error) {
	if s.Depth != 0 {
		rest := s.unread()
		return bytes.Clone(rest[:min(limit, len(rest))]), nil
	}
	data := make([]byte, limit)
	n, err := c.Drives().ReadAt(s.name.drive, s.name.path, data, int(s.Position))
	return data[:n], err
}

func (s *file) unread() []byte { return s.text[min(int(s.Position), len(s.text)):] }

func (s *file) advance(over []byte) {
	s.Position += uint32(len(over))
	s.Line += uint32(bytes.Count(over, []byte{'\n'}))
}
