package timeline

import (
	"bytes"
	"encoding/binary"
	"errors"
	"iter"
)

// A kind says what an event does. The values belong to the journal's format.
type kind byte

const (
	typed    kind = 'i' // value bytes leave the front of the input, and data joins its end
	modeSet  kind = 'm' // value is the line's mode
	timeSeen kind = 't' // value is the age
	epochSet kind = 'e' // value is the epoch
	broken   kind = 'b'
	ended    kind = 'z' // piped input is over
	cleared  kind = '0' // the line is empty and has no mode or epoch, as at a checkpoint
	checked  kind = 'c' // value sums up what the guest has done since the last check
	patched  kind = 'p' // value numbers a patch, which only memory holds
)

// An event is something from outside that reaches the guest at a cycle count.
type event struct {
	kind         kind
	cycle, value int64
	data         []byte
}

func (e event) appendTo(log []byte) []byte {
	log = binary.AppendVarint(binary.AppendVarint(append(log, byte(e.kind)), e.cycle), e.value)
	if e.kind == typed {
		log = append(binary.AppendVarint(log, int64(len(e.data))), e.data...)
	}
	return log
}

var errBadEvent = errors.New("an event makes no sense")

// firstEvent takes a log that is not empty.
func firstEvent(log []byte) (e event, rest []byte, err error) {
	number := func() int64 {
		value, n := binary.Varint(rest)
		if n <= 0 {
			err = errBadEvent
			return 0
		}
		rest = rest[n:]
		return value
	}
	e.kind, rest = kind(log[0]), log[1:]
	e.cycle, e.value = number(), number()
	if e.kind == typed {
		size := number()
		if size < 0 || size > int64(len(rest)) {
			return e, nil, errBadEvent
		}
		e.data, rest = rest[:size], rest[size:]
	}
	return e, rest, err
}

// eventsIn ends at the first event that makes no sense.
func eventsIn(log []byte) iter.Seq[event] {
	return func(yield func(event) bool) {
		for len(log) > 0 {
			e, rest, err := firstEvent(log)
			if err != nil || !yield(e) {
				return
			}
			log = rest
		}
	}
}

// TypedText returns the input that events bring.
func TypedText(events []byte) (text []byte) {
	for e := range eventsIn(events) {
		text = append(text, e.data...)
	}
	return text
}

// StillAhead returns what events leave of input that was waiting to be offered.
func StillAhead(typeAhead, events []byte) []byte {
	for e := range eventsIn(events) {
		rest, next := bytes.CutPrefix(typeAhead, e.data)
		if !next || e.kind == broken {
			return nil // it has been offered in full, or discarded
		}
		typeAhead = rest
	}
	return typeAhead
}

// A mode is the flags of an [Input].
type mode int64

const (
	scripted mode = 1 << iota
	pure
	piped
)

func (in Input) mode() (m mode) {
	if in.Scripted {
		m |= scripted
	}
	if in.Binary {
		m |= pure
	}
	if in.Piped {
		m |= piped
	}
	return m
}
