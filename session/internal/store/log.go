package store

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
)

// A kind says what an entry of a journal holds. The values are a stored format.
type kind byte

const (
	kindStart      kind = 'V'
	kindChunk      kind = 'C'
	kindCheckpoint kind = 'K'
	kindEvents     kind = 'E'
	kindTypeAhead  kind = 'A'
	kindStep       kind = 'S'
	kindSnapshot   kind = 'N'
	kindForget     kind = 'F'
	kindTidied     kind = 'T'
	kindUnknown    kind = 0 // of a damaged stretch
)

// An entry is its body's length, its kind, the body's checksum, the checksum of
// those three, and the body.
const entryHeader = 4 + 1 + 4 + 4

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// headerSum depends on the entry's place, so that a copy of a journal inside a
// guest's file is never taken for entries.
func headerSum(header []byte, at int64) uint32 {
	return crc32.Update(uint32(at)^uint32(at>>32), castagnoli, header[:entryHeader-4])
}

// An extent is the place of an entry.
type extent struct {
	at   int64
	size int32 // of the body
	kind kind
}

func (e extent) total() int64 { return entryHeader + int64(e.size) }

// A log is a file of entries that only grows.
type log struct {
	file    file  // nil until the first write
	written int64 // bytes in the file
	// pending follows those. It stays in memory while the disk refuses it.
	pending []byte
	ragged  bool // a failed write may have left bytes after written
}

func (l *log) end() int64 { return l.written + int64(len(l.pending)) }

func (l *log) append(k kind, body ...[]byte) extent {
	at, start := l.end(), len(l.pending)
	l.pending = append(l.pending, make([]byte, entryHeader)...)
	for _, part := range body {
		l.pending = append(l.pending, part...)
	}
	header, whole := l.pending[start:], l.pending[start+entryHeader:]
	binary.BigEndian.PutUint32(header, uint32(len(whole)))
	header[4] = byte(k)
	binary.BigEndian.PutUint32(header[5:], crc32.Checksum(whole, castagnoli))
	binary.BigEndian.PutUint32(header[9:], headerSum(header, at))
	return extent{at, int32(len(whole)), k}
}

func (l *log) flush() error {
	if l.ragged {
		if err := l.file.Truncate(l.written); err != nil {
			return err
		}
		l.ragged = false
	}
	if len(l.pending) == 0 {
		return nil
	}
	if _, err := l.file.WriteAt(l.pending, l.written); err != nil {
		l.ragged = l.file.Truncate(l.written) != nil
		return err
	}
	l.written, l.pending = l.end(), l.pending[:0]
	if cap(l.pending) > 16<<10 {
		l.pending = nil
	}
	return nil
}

// read returns an entry's body.
func (l *log) read(e extent) ([]byte, error) {
	entry := make([]byte, e.total())
	if e.at >= l.written {
		copy(entry, l.pending[e.at-l.written:])
	} else if _, err := l.file.ReadAt(entry, e.at); errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%w: the journal ends before byte %d", ErrDamaged, e.at+e.total())
	} else if err != nil {
		return nil, err
	}
	if !bodyIsWhole(entry, entry[entryHeader:]) {
		return nil, fmt.Errorf("%w: the checksum at byte %d of the journal does not match", ErrDamaged, e.at)
	}
	return entry[entryHeader:], nil
}

// parseHeader reports whether an entry starts with these bytes, at that place.
func parseHeader(header []byte, at int64) (e extent, ok bool) {
	e = extent{at, int32(binary.BigEndian.Uint32(header)), kind(header[4])}
	return e, binary.BigEndian.Uint32(header[9:]) == headerSum(header, at) && e.size >= 0 && e.kind != kindUnknown
}

func bodyIsWhole(header, body []byte) bool {
	return binary.BigEndian.Uint32(header[5:]) == crc32.Checksum(body, castagnoli)
}

// scan reads a file of the given size. It passes on each whole entry, with a
// body that lasts only for the call, and the kind and place of all damage. What
// a crash has left of the last entry is no damage, and is written over.
func (l *log) scan(size int64, whole func(extent, []byte) error, damaged func(extent)) error {
	stream := bufio.NewReaderSize(io.NewSectionReader(l.file, 0, size), int(min(size, 16<<10)))
	var header [entryHeader]byte
	var body []byte
	junk := false // there are bytes after written that are no entry, and not zero
	for at := int64(0); size-at >= entryHeader; {
		peeked, err := stream.Peek(entryHeader)
		if err != nil {
			return err
		}
		copy(header[:], peeked)
		e, ok := parseHeader(header[:], at)
		if !ok {
			b, _ := stream.ReadByte() // it has been peeked at
			at, junk = at+1, junk || b != 0
			continue
		}
		if at > l.written {
			damaged(extent{at: l.written})
			l.written, junk = at, false
		}
		if e.total() > size-at {
			break
		}
		body = slices.Grow(body[:0], int(e.total()))[:e.total()]
		if _, err := io.ReadFull(stream, body); err != nil {
			return err
		}
		if !bodyIsWhole(header[:], body[entryHeader:]) {
			damaged(e)
		} else if err := whole(e, body[entryHeader:]); err != nil {
			return err
		}
		at += e.total()
		l.written = at
	}
	if junk {
		damaged(extent{at: l.written})
		l.written = size
	}
	l.ragged = l.written < size
	return nil
}
