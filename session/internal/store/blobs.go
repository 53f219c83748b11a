package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"

	"github.com/klauspost/compress/s2"

	"forthbay/emulator"
)

// Bytes are kept in chunks, each once, under a hash of its content. A blob of up
// to a page is one chunk. A longer one is cut into chunks, and the list of their
// hashes is a blob in its turn.
const (
	hashSize  = 16
	pageSize  = 1 << 10
	blockSize = 4 << 10
	// A blob above this size is a file, and is cut into blocks and not pages.
	maxPaged = 64 << 10
	// maxBlob is far above real use, and bounds what a damaged size can cost.
	maxBlob = 1<<31 - 1
)

type hash [hashSize]byte

func (h hash) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, h[:]), nil }

func (h *hash) UnmarshalText(text []byte) error {
	if len(text) != 2*hashSize {
		return errNonsense
	}
	_, err := hex.Decode(h[:], text)
	return err
}

var (
	errNonsense = fmt.Errorf("%w: an entry of the journal makes no sense", ErrDamaged)
	errMissing  = fmt.Errorf("%w: a piece of it is missing from the journal", ErrDamaged)
)

// A ref names a blob.
type ref struct {
	Size int  `json:"size"`
	Hash hash `json:"hash"`
}

func chunkSize(blobSize int) int {
	if blobSize > maxPaged {
		return blockSize
	}
	return pageSize
}

// list returns the ref of a long blob's list of hashes.
func (r ref) list() ref {
	size := chunkSize(r.Size)
	return ref{(r.Size + size - 1) / size * hashSize, r.Hash}
}

// A blob is one that is known to be stored whole.
type blob struct {
	ref
	data, hashes []byte
}

// blobs is a log with its chunks.
type blobs struct {
	log
	chunks map[hash]extent
	// base, unless it is nil, has chunks that need not be stored here.
	base *blobs
	// parts is the state that was last stored or read. Only what differs from
	// it has to be hashed.
	parts   map[string]blob
	scratch []byte
	// allowance, unless it is nil, is how many more bytes may be unpacked.
	allowance *int
}

func (b *blobs) putChunk(data []byte) hash {
	sum := sha256.Sum256(data)
	h := hash(sum[:])
	if _, stored := b.chunks[h]; !stored && !b.inBase(h) {
		b.scratch = s2.EncodeSnappy(b.scratch[:cap(b.scratch)], data)
		b.chunks[h] = b.append(kindChunk, h[:], b.scratch)
	}
	return h
}

// put stores data. old is a blob that may have much the same content.
func (b *blobs) put(data []byte, old blob) blob {
	switch {
	case bytes.Equal(data, old.data):
		return blob{old.ref, data, old.hashes}
	case len(data) == 0:
		return blob{}
	case len(data) <= pageSize:
		return blob{ref: ref{len(data), b.putChunk(data)}, data: data}
	}
	size := chunkSize(len(data))
	if old.hashes == nil || chunkSize(old.Size) != size {
		old = blob{}
	}
	hashes := make([]byte, 0, ref{Size: len(data)}.list().Size)
	for at := 0; at < len(data); at += size {
		chunk := data[at:min(at+size, len(data))]
		if at < len(old.data) && bytes.Equal(chunk, old.data[at:min(at+size, len(old.data))]) {
			hashes = append(hashes, old.hashes[len(hashes):][:hashSize]...)
		} else {
			h := b.putChunk(chunk)
			hashes = append(hashes, h[:]...)
		}
	}
	return blob{ref{len(data), b.put(hashes, blob{}).Hash}, data, hashes}
}

// inBase reports whether a chunk is to be found only there.
func (b *blobs) inBase(h hash) bool {
	if _, own := b.chunks[h]; own || b.base == nil {
		return false
	}
	_, shared := b.base.chunks[h]
	return shared
}

func (b *blobs) findChunk(h hash) (extent, error) {
	e, stored := b.chunks[h]
	if !stored {
		return e, errMissing
	}
	return e, nil
}

// readChunk fills all of into.
func (b *blobs) readChunk(h hash, into []byte) error {
	if b.inBase(h) {
		err := b.base.readChunk(h, into)
		if err != nil {
			b.parts = nil
		}
		return err
	}
	e, err := b.findChunk(h)
	if err != nil {
		return err
	}
	body, err := b.read(e)
	if err != nil {
		b.lose(h)
		return err
	}
	if size, err := s2.DecodedLen(body[hashSize:]); err != nil || size != len(into) {
		return errNonsense
	}
	if _, err := s2.Decode(into, body[hashSize:]); err != nil {
		return errNonsense
	}
	return nil
}

// lose sees to it that a chunk is written again when its content is next stored.
func (b *blobs) lose(h hash) {
	delete(b.chunks, h)
	b.parts = nil
}

func (b *blobs) allows(size int) bool {
	if b.allowance == nil {
		return true
	}
	*b.allowance -= size
	return *b.allowance >= 0
}

func (b *blobs) get(r ref) (whole blob, err error) {
	switch whole.ref = r; {
	case r.Size < 0 || r.Size > maxBlob:
		return whole, errNonsense
	case !b.allows(r.Size):
		return whole, ErrTooLarge
	case r.Size == 0:
		whole.data = []byte{}
		return whole, nil
	case r.Size <= pageSize:
		whole.data = make([]byte, r.Size)
		return whole, b.readChunk(r.Hash, whole.data)
	}
	list, err := b.get(r.list())
	if err != nil {
		return whole, err
	}
	whole.data, whole.hashes = make([]byte, r.Size), list.data
	hashes := list.data
	for chunk := range slices.Chunk(whole.data, chunkSize(r.Size)) {
		if err := b.readChunk(hash(hashes), chunk); err != nil {
			return whole, err
		}
		hashes = hashes[hashSize:]
	}
	return whole, nil
}

// putState stores each part, and a blob that lists their names and refs.
func (b *blobs) putState(state emulator.Snapshot) ref {
	parts := make(map[string]blob, len(state))
	var listing []byte
	for _, name := range slices.Sorted(maps.Keys(state)) {
		part := b.put(state[name], b.parts[name])
		parts[name] = part
		listing = append(binary.AppendUvarint(listing, uint64(len(name))), name...)
		listing = append(binary.BigEndian.AppendUint32(listing, uint32(part.Size)), part.Hash[:]...)
	}
	b.parts = parts
	return b.put(listing, blob{}).ref
}

// eachPart goes through what putState has listed.
func (b *blobs) eachPart(state ref, visit func(name []byte, part ref) error) error {
	listing, err := b.get(state)
	for rest := listing.data; err == nil && len(rest) > 0; {
		length, n := binary.Uvarint(rest)
		if n <= 0 || length > uint64(len(rest)) || len(rest)-n-int(length) < 4+hashSize {
			return errNonsense
		}
		name, after := rest[n:][:length], rest[n:][length:]
		err = visit(name, ref{int(binary.BigEndian.Uint32(after)), hash(after[4:])})
		rest = after[4+hashSize:]
	}
	return err
}

// getState shares the bytes of each part that is as it was last time.
func (b *blobs) getState(r ref) (emulator.Snapshot, error) {
	state, parts := emulator.Snapshot{}, map[string]blob{}
	err := b.eachPart(r, func(name []byte, r ref) (err error) {
		if len(state) == maxFields/2 {
			return errNonsense
		}
		part, known := b.parts[string(name)]
		if !known || part.ref != r {
			part, err = b.get(r)
		}
		state[string(name)], parts[string(name)] = part.data, part
		return err
	})
	if err != nil {
		return nil, err
	}
	b.parts = parts
	return state, nil
}

// rollBack takes back all that was appended since the log ended at mark, none
// of which has been written.
func (b *blobs) rollBack(mark int64) {
	maps.DeleteFunc(b.chunks, func(_ hash, e extent) bool { return e.at >= mark })
	b.pending, b.parts = b.pending[:mark-b.written], nil
}

// A saved is a [Record] whose large fields are blobs.
type saved struct {
	Summary
	State      ref `json:"state"`
	Input      ref `json:"input,omitzero"`
	Scrollback ref `json:"scrollback,omitzero"`
	// Padding is how many bytes at the start of that blob are no scrollback.
	// They keep its pages the same while it slides along the output.
	Padding int `json:"padding,omitempty"`
}

func (b *blobs) putRecord(r *Record) saved {
	s := saved{Summary: r.Summary, State: b.putState(r.State), Input: b.put(r.Input, blob{}).ref}
	s.Padding = int((r.Counters.BytesOut - uint64(len(r.Scrollback))) % pageSize)
	s.Scrollback = b.put(append(make([]byte, s.Padding, s.Padding+len(r.Scrollback)), r.Scrollback...), blob{}).ref
	return s
}

func (b *blobs) getRecord(s saved) (*Record, error) {
	if !s.plausible() || s.Padding < 0 || s.Padding > s.Scrollback.Size {
		return nil, errNonsense
	}
	input, err := b.get(s.Input)
	if err != nil {
		return nil, err
	}
	scrollback, err := b.get(s.Scrollback)
	if err != nil {
		return nil, err
	}
	state, err := b.getState(s.State)
	if err != nil {
		return nil, err
	}
	return &Record{s.Summary, scrollback.data[s.Padding:], input.data, state}, nil
}
