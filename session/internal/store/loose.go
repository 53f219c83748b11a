package store

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// StartsJournal reports whether a stream holds a journal. It reads nothing off it.
func StartsJournal(stream *bufio.Reader) bool {
	header, err := stream.Peek(entryHeader)
	return err == nil && kind(header[4]) == kindStart && binary.BigEndian.Uint32(header[9:]) == headerSum(header, 0)
}

// ReadJournal returns the last stretch of a journal that has been taken out of
// its folder. The file, and what is unpacked from it, may each have limit bytes.
// With no spare copy to fall back on, any damage to that stretch is an error.
func ReadJournal(stream io.Reader, limit int) (Stretch, error) {
	data, err := io.ReadAll(io.LimitReader(stream, int64(limit)+1))
	switch {
	case err != nil:
		return Stretch{}, fmt.Errorf("incomplete: %w", err)
	case len(data) > limit:
		return Stretch{}, ErrTooLarge
	}
	j := newJournal(memory{}, Limits{})
	j.file, j.allowance = &memoryFile{data}, &limit
	if damage, err := j.load(int64(len(data))); damage != nil || err != nil {
		return Stretch{}, errors.Join(damage, err)
	}
	s, err := j.Stretch(0)
	switch {
	case j.ragged, errors.Is(err, ErrNoStretch):
		return Stretch{}, errors.New("a journal that is cut short; copy it again, or move the machine's whole folder")
	case errors.Is(s.Unreadable, errMissing):
		return Stretch{}, errors.New("the journal of a machine that was made from a template, and needs its `base`; " +
			"use a file from `export`, or move the machine's whole folder")
	case s.Cut < len(s.Updates):
		return Stretch{}, errNonsense
	case err == nil:
		err = s.Unreadable
	}
	return s, err
}
