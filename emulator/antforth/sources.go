package antforth

import (
	"bytes"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/internal/text"
)

const (
	maxLine = 1024
	// maxSource bounds the text that the notes, and so every snapshot, must hold.
	maxSource = 1 << 20
)

// sources returns the files that are being included, innermost first.
func (f forth) sources(n notes) []*file {
	var sources []*file
	for index := range slotCount {
		if s := f.slot(index, n); s.Depth != 0 && s.name.path != "" { // a wild store makes no name
			sources = append(sources, s)
		}
	}
	slices.SortFunc(sources, func(a, b *file) int { return int(b.Depth) - int(a.Depth) })
	return sources
}

func (f forth) places(n notes) []emulator.Place {
	var places []emulator.Place
	for _, s := range f.sources(n) {
		places = append(places, emulator.Place{File: s.name.String(), Line: max(int(s.Line), 1)})
	}
	return places
}

// openSource gives 0 for a file that is wanted only once, and has been included.
func (c *call) openSource() {
	once, wanted := c.pop() != 0, string(c.popBytes())
	name, err := c.find(wanted)
	if err != nil {
		c.throw(fileNotFound, "%v", err)
		return
	}
	// A marker lowers the count, and so forgets the newer names.
	included := strings.Split(string(c.notes[includedNote]), "\n")
	included = included[:min(len(included), int(c.get(includedCount)))]
	known := slices.Contains(included, name.full())
	if once && known {
		c.push(0)
		return
	}
	s, ok := c.freeSlot()
	if !ok {
		return
	}
	if !known {
		c.note(includedNote, []byte(strings.Join(append(included, name.full()), "\n")))
		c.put(includedCount, uint16(len(included)+1))
	}
	c.occupy(s, name, 0)
	c.push(s.id)
}

// beginSource cleans the rest of the file, as if it had come through a pipe.
func (c *call) beginSource(s *file) {
	source, err := c.cleanText(s)
	if err != nil {
		c.throw(fileError, "cannot include %s: %v", s.name, err)
		if s.Depth == 0 {
			c.release(s)
		}
		return
	}
	c.note(textNote+s.number, source)
	s.Depth = c.getByte(includeDepth) + 1
	c.putByte(includeDepth, s.Depth)
}

// cleanText leaves an empty line for each that the file's position has passed, so
// that lines keep their numbers, and moves the position past those.
func (c *call) cleanText(s *file) ([]byte, error) {
	size, err := c.size(s)
	switch {
	case err != nil:
		return nil, err
	case s.Depth != 0:
		return nil, errors.New("it is being included already")
	case size > maxSource:
		return nil, errors.New("it is larger than 1 MB")
	}
	data, err := c.Drives().ReadFile(s.name.drive, s.name.path)
	if err != nil {
		return nil, err
	}
	start := min(int(s.Position), len(data))
	source, err := text.Decode(data[start:])
	passed := bytes.Count(data[:start], []byte{'\n'})
	s.Position, s.Line = uint32(passed), uint32(passed)
	return append(bytes.Repeat([]byte{'\n'}, passed), source...), err
}

func (c *call) sourceLine(s *file) {
	room, address := int(c.pop()), c.pop()
	rest := s.unread()
	line, _, found := bytes.Cut(rest, []byte{'\n'})
	if !found {
		c.push(0, flag(false))
		return
	}
	s.advance(rest[:len(line)+1])
	c.beginLine()
	switch {
	case len(line) > maxLine:
		c.throw(stringOverflow, "the line is longer than %d bytes, so none of it was run", maxLine)
	case len(line) > room:
		c.throw(stringOverflow, "there is no room for this line beside the long lines that include its file")
	default:
		c.Write(address, line...)
		c.push(uint16(len(line)), flag(true))
	}
}

func (c *call) seekSource(s *file) {
	wanted := c.popDouble()
	s.Position, s.Line = 0, 0
	for line := range bytes.Lines(s.text) {
		if s.Line+1 == wanted {
			return
		}
		s.advance(line)
	}
}

func (c *call) endSource(s *file) {
	c.putByte(includeDepth, s.Depth-1)
	c.forget(textNote + s.number)
	s.Depth = 0
	size, _ := c.size(s) // a file that has gone has no end to stand at
	s.Position = uint32(size)
}

func (c *call) unwindSources() {
	for _, s := range c.sources(c.notes) {
		if s.Depth > c.getByte(includeDepth) {
			c.release(s)
			c.store(s)
		}
	}
}

// Blocks lie end to end in one file, from block 0, as gforth keeps them.
const (
	blockFile = "BLOCKS.FB"
	blockSize = 1024
	blockRow  = 64
)

func blanks(length int) []byte { return bytes.Repeat([]byte{' '}, max(length, 0)) }

func (c *call) readBlock() {
	number, address := int(c.pop()), c.pop()
	data := blanks(blockSize)
	name, err := c.findFrom(c.topFolder(), blockFile)
	if err == nil {
		_, err = c.Drives().ReadAt(name.drive, name.path, data, number*blockSize)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		c.throw(blockReadError, "cannot read block %d: %v", number, err)
		return
	}
	c.Write(address, data...)
}

func (c *call) writeBlock() {
	number, address := int(c.pop()), c.pop()
	if err := c.storeBlock(number*blockSize, c.bytes(address, blockSize)); err != nil {
		c.throw(blockWriteError, "cannot write block %d: %v", number, err)
	}
}

// storeBlock fills any gap with blanks, which is how missing blocks have read.
func (c *call) storeBlock(offset int, data []byte) error {
	if offset > maxPosition {
		return errTooLarge
	}
	drives, drive := c.Drives(), c.Drive()
	found, err := drives.Find(drive, blockFile)
	if errors.Is(err, fs.ErrNotExist) {
		err = drives.WriteFile(drive, blockFile, nil)
	}
	if err != nil {
		return err
	}
	return drives.WriteAt(drive, blockFile, append(blanks(offset-found.Size), data...), min(offset, found.Size))
}
