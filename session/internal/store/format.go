package store

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/klauspost/compress/snappy"

	"forthbay/emulator"
)

// A file is magic, version, body, checksum. That frame never changes, so any
// release can tell a newer file from a damaged one.
const (
	magic        = "forthbay"
	version      = 2
	headerSize   = len(magic) + 4
	checksumSize = 4
)

var (
	// ErrDamaged means that a file is not as it was written.
	ErrDamaged = errors.New("damaged")
	// ErrNewer means that a file is whole, but from a later release.
	ErrNewer = errors.New("written by a newer forthbay")
	// ErrTooLarge means that a file unpacks to more than the caller allows.
	ErrTooLarge = errors.New("too large")
)

// A Record is a whole machine at one moment.
type Record struct {
	Summary
	Scrollback []byte
	Input      []byte // typed, but not yet taken by the guest
	State      emulator.Snapshot
}

// A Summary is the small fields of a [Record].
type Summary struct {
	Type     string        `json:"type"`
	Age      time.Duration `json:"age_ns"`
	Paused   bool          `json:"paused"`
	Counters Counters      `json:"counters"`
	// Firmware stands for what the machine was when it was new. The first release left it out.
	Firmware string `json:"firmware,omitempty"`
	// HalfLine says that the guest is reading a line whose end will never come.
	HalfLine bool `json:"half_line,omitempty"`
	// Cover is set in the file that only describes a journal. Such a record has
	// no state, apart from a picture of the screen.
	Cover *Cover `json:"cover,omitempty"`
}

// Counters are a machine's totals over its whole life.
type Counters struct {
	Cycles   uint64 `json:"cycles"`
	Faults   uint64 `json:"faults"`
	Resets   uint64 `json:"resets"`
	BytesIn  uint64 `json:"bytes_in"`
	BytesOut uint64 `json:"bytes_out"`
}

// Encode returns r as a file.
func Encode(r *Record) []byte {
	summary, _ := json.Marshal(r.Summary) // plain fields cannot fail
	return frame(version, snappy.Encode(nil, Flatten(r.State, summary, r.Scrollback, r.Input)))
}

// Flatten returns some fields and then a state's parts as one run of bytes.
func Flatten(state emulator.Snapshot, fields ...[]byte) []byte {
	for _, name := range slices.Sorted(maps.Keys(state)) {
		fields = append(fields, []byte(name), state[name])
	}
	size := 0
	for _, field := range fields {
		size += binary.MaxVarintLen32 + len(field)
	}
	body := make([]byte, 0, size)
	for _, field := range fields {
		body = append(binary.AppendUvarint(body, uint64(len(field))), field...)
	}
	return body
}

func frame(version uint32, body []byte) []byte {
	file := append(binary.BigEndian.AppendUint32([]byte(magic), version), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

// Read is Decode for a whole machine in a stream, which it gives up on as early as it can.
func Read(stream io.Reader, limit int) (*Record, error) {
	file, err := io.ReadAll(io.LimitReader(stream, int64(len(magic))))
	if err == nil && string(file) == magic {
		file, err = io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(file), stream), int64(limit)+1))
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("incomplete: %w", err)
	case len(file) > limit:
		return nil, ErrTooLarge
	}
	r, err := Decode(file, limit)
	if err == nil && r.Cover != nil {
		return nil, errors.New("only a summary of a machine; use the file `journal` that is beside it, or a file from `export`")
	}
	return r, err
}

// Decode reads a file that unpacks to at most limit bytes.
func Decode(file []byte, limit int) (*Record, error) {
	packed, err := unframe(file)
	if err != nil {
		return nil, err
	}
	if size, err := snappy.DecodedLen(packed); err == nil && size > limit {
		return nil, fmt.Errorf("%w: it unpacks to %d bytes", ErrTooLarge, size)
	}
	body, err := snappy.Decode(nil, packed)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	fields, ok := splitFields(body)
	r := &Record{State: emulator.Snapshot{}}
	if !ok || json.Unmarshal(fields[0], &r.Summary) != nil || !r.plausible() {
		return nil, fmt.Errorf("%w: its fields make no sense", ErrDamaged)
	}
	r.Scrollback, r.Input = fields[1], fields[2]
	for part := range slices.Chunk(fields[3:], 2) {
		r.State[string(part[0])] = part[1]
	}
	return r, nil
}

func unframe(file []byte) ([]byte, error) {
	end := len(file) - checksumSize
	switch {
	case len(file) >= len(magic) && !bytes.HasPrefix(file, []byte(magic)):
		return nil, fmt.Errorf("%w, or not a forthbay machine at all", ErrDamaged)
	case end < headerSize:
		return nil, fmt.Errorf("%w: it has only %d bytes", ErrDamaged, len(file))
	case crc32.ChecksumIEEE(file[:end]) != binary.BigEndian.Uint32(file[end:]):
		return nil, fmt.Errorf("%w: its checksum does not match", ErrDamaged)
	}
	if v := binary.BigEndian.Uint32(file[len(magic):]); v > version {
		return nil, fmt.Errorf("%w: it has format version %d, and this one reads up to %d", ErrNewer, v, version)
	}
	return file[headerSize:end], nil
}

// These are far above real use, and keep a crafted file from overflowing a
// clock or costing more memory than its size.
const (
	maxAge    = 100 * 365 * 24 * time.Hour
	maxCycles = 1 << 62
	maxFields = 1 << 18
)

func (s *Summary) plausible() bool {
	return 0 <= s.Age && s.Age <= maxAge && s.Counters.Cycles <= maxCycles
}

// splitFields copies, so that keeping one field does not keep the whole body.
func splitFields(body []byte) (fields [][]byte, ok bool) {
	for len(body) > 0 {
		size, n := binary.Uvarint(body)
		if n <= 0 || size > uint64(len(body)-n) || len(fields) == maxFields {
			return nil, false
		}
		body = body[n:]
		fields, body = append(fields, bytes.Clone(body[:size])), body[size:]
	}
	return fields, len(fields) >= 3 && len(fields)%2 == 1
}
