package antforth

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
)

const (
	recordSize  = 128
	ctrlZ       = 0x1A
	maxPosition = 1<<24 - 1
	readWrite   = 1
)

// The original's iors. In the standard's mode an ior is a throw code instead.
const (
	iorRefused  = 1 // a bad name, or a write to a file that is only for reading
	iorFailed   = 2 // no such file, or no room
	iorNotMade  = 3
	iorTooLarge = 5
)

var errTooLarge = errors.New("a file position must be below 16 MB")

// pushResult pushes the ior for err. original is the one that the original gives,
// unless the name is at fault.
func (c *call) pushResult(err error, original int16) {
	ior := original
	switch {
	case err == nil:
		c.push(0)
		return
	case !c.isStandard():
		if errors.Is(err, fs.ErrInvalid) {
			ior = iorRefused
		}
	case errors.Is(err, fs.ErrNotExist):
		ior = fileNotFound
	case errors.Is(err, errTooLarge):
		ior = badPosition
	default:
		ior = fileError
	}
	c.explain(ior, err.Error())
	c.push(uint16(ior))
}

// apparentSize is a whole number of records, unless the standard's mode is on.
func (c *call) apparentSize(s *file) (int, error) {
	size, err := c.size(s)
	if c.isStandard() || s.Depth != 0 {
		return size, err
	}
	return wholeRecords(size), err
}

func wholeRecords(size int) int { return (size + recordSize - 1) / recordSize * recordSize }

func padding(length int) []byte { return bytes.Repeat([]byte{ctrlZ}, max(length, 0)) }

func (c *call) openFile() { c.open(c.find, iorFailed) }

// createFile replaces the file that OPEN-FILE would find, if there is one.
func (c *call) createFile() {
	c.open(func(text string) (fileName, error) {
		name, err := c.find(text)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return name, err
		}
		return name, c.Drives().WriteFile(name.drive, name.path, nil)
	}, iorNotMade)
}

func (c *call) open(find func(string) (fileName, error), failure int16) {
	method, text := c.pop(), string(c.popBytes())
	s, ok := c.freeSlot()
	if !ok {
		return
	}
	name, err := find(text)
	if err == nil {
		c.occupy(s, name, method)
	}
	c.push(s.id & flag(err == nil))
	c.pushResult(err, failure)
}

func (c *call) closeFile(s *file) {
	c.release(s)
	c.push(0)
}

func (c *call) deleteFile() {
	name, err := c.find(string(c.popBytes()))
	if err == nil {
		err = c.Drives().RemoveFile(name.drive, name.path)
	}
	c.pushResult(err, iorRefused)
}

func (c *call) fileStatus() {
	_, err := c.find(string(c.popBytes()))
	c.push(readWrite)
	c.pushResult(err, iorFailed)
}

func (c *call) renameFile() {
	newText, oldText := string(c.popBytes()), string(c.popBytes())
	from, err := c.find(oldText)
	if err != nil {
		c.pushResult(err, iorFailed)
		return
	}
	to, err := c.find(newText)
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case err != nil && !missing:
	case c.isStandard() || missing && to.drive == from.drive:
		err = c.rename(from, to)
	default:
		err = fmt.Errorf("%s exists already, or is on another drive", newText)
	}
	c.pushResult(err, iorNotMade)
}

// rename keeps the file open wherever it is.
func (c *call) rename(from, to fileName) error {
	if err := c.Drives().Rename(from.drive, from.path, to.drive, to.path); err != nil {
		return err
	}
	for index := range slotCount {
		if s := c.slot(index, c.notes); bytes.EqualFold([]byte(s.name.full()), []byte(from.full())) {
			c.note(nameNote+s.number, []byte(to.full()))
		}
	}
	return nil
}

func (c *call) readFile(s *file) {
	limit, address := int(c.pop()), c.pop()
	data, err := c.peek(s, limit)
	if err == nil && len(data) < limit {
		var end int
		end, err = c.apparentSize(s)
		data = append(data, padding(min(limit, end-int(s.Position))-len(data))...)
	}
	if !c.mayWrite(address, len(data)) {
		return
	}
	c.Write(address, data...)
	s.advance(data)
	c.push(uint16(len(data)))
	c.pushResult(err, iorFailed)
}

// readLine takes LF, CR LF or CR as the end of a line, and Ctrl-Z as the end of the text.
func (c *call) readLine(s *file) {
	limit, address := int(c.pop()), c.pop()
	data, err := c.peek(s, limit+1)
	data, _, _ = bytes.Cut(data, []byte{ctrlZ})
	length, ending := min(len(data), limit), 0
	if at := bytes.IndexAny(data[:length], "\r\n"); at >= 0 {
		length, ending = at, 1
		if bytes.HasPrefix(data[at:], []byte("\r\n")) {
			ending = 2
		}
	}
	if !c.mayWrite(address, length) {
		return
	}
	c.Write(address, data[:length]...)
	s.advance(data[:length+ending])
	c.push(uint16(length), flag(len(data) > 0))
	c.pushResult(err, iorFailed)
}

func (c *call) writeFile(s *file) { c.write(s, c.popBytes()) }

// writeLine at the apparent end of a file goes to its true end, since a line
// behind the padding could never be read.
func (c *call) writeLine(s *file) {
	if end, err := c.apparentSize(s); err == nil && int(s.Position) == end {
		size, _ := c.size(s)
		s.Position = uint32(size)
	}
	c.write(s, append(c.popBytes(), '\r', '\n'))
}

func (s *file) checkWritable() error {
	if s.Mode == readOnlyMode || s.Depth != 0 {
		return fmt.Errorf("%s is open only for reading", s.name)
	}
	return nil
}

func (c *call) write(s *file, data []byte) {
	if err := s.checkWritable(); err != nil {
		c.pushResult(err, iorRefused)
		return
	}
	size, err := c.size(s)
	at := int(s.Position)
	if err == nil && len(data) > 0 && at > size && !c.isStandard() {
		// What has looked like padding must go on looking so.
		err = c.Drives().WriteAt(s.name.drive, s.name.path, padding(min(at, wholeRecords(size))-size), size)
	}
	if err == nil && len(data) > 0 {
		err = c.Drives().WriteAt(s.name.drive, s.name.path, data, at)
	}
	if err == nil {
		s.advance(data)
	}
	c.pushResult(err, iorFailed)
}

func (c *call) filePosition(s *file) {
	c.pushDouble(s.Position)
	c.push(0)
}

func (c *call) repositionFile(s *file) {
	position := c.popDouble()
	if position > maxPosition {
		c.pushResult(errTooLarge, iorTooLarge)
		return
	}
	s.Position, s.Line = 0, 0
	s.advance(s.text[:min(int(position), len(s.text))])
	s.Position = position
	c.push(0)
}

func (c *call) fileSize(s *file) {
	size, err := c.apparentSize(s)
	c.pushDouble(uint32(size))
	c.pushResult(err, iorFailed)
}

func (c *call) resizeFile(s *file) {
	size := c.popDouble()
	switch err := s.checkWritable(); {
	case err != nil:
		c.pushResult(err, iorRefused)
	case size > maxPosition:
		c.pushResult(errTooLarge, iorTooLarge)
	default:
		c.pushResult(c.Drives().Truncate(s.name.drive, s.name.path, int(size)), iorFailed)
	}
}
