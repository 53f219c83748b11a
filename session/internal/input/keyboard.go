package input

import (
	"sync"
	"time"

	"forthbay/internal/text"
)

const (
	// Input that comes in pieces of PasteSize, less than pasteGap apart, is one paste.
	PasteSize = 512
	pasteGap  = 250 * time.Millisecond
	// What may be the start of a sequence waits this long for the rest. On a
	// terminal it is more likely a lone Escape, which someone is waiting for.
	keyHold  = 50 * time.Millisecond
	pipeHold = 2 * time.Second
)

// A Keyboard turns a session's raw bytes into pieces for a [Queue]. Its methods
// may be called from any goroutine.
type Keyboard struct {
	source  *Source
	deliver func(*Piece) (Verdict, error)

	mu       sync.Mutex
	cleaner  *text.Cleaner // nil on a binary line
	release  *time.Timer
	writes   int // so far
	typedAt  time.Time
	started  bool // something has been sent
	pasting  bool // the last piece was large
	dropping bool // the rest of this paste has been overtaken by a break
}

// NewKeyboard returns a keyboard that cleans its input, unless cleaner is nil.
// deliver returns once a piece is queued or dropped.
func NewKeyboard(source *Source, cleaner *text.Cleaner, deliver func(*Piece) (Verdict, error)) *Keyboard {
	return &Keyboard{source: source, cleaner: cleaner, deliver: deliver}
}

// Write types p.
func (k *Keyboard) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.release != nil {
		k.release.Stop()
	}
	if time.Since(k.typedAt) > pasteGap {
		k.pasting, k.dropping = false, false
		if k.cleaner != nil && !k.source.Piped {
			k.cleaner.NextText()
		}
	}
	clean := p
	if k.cleaner != nil {
		clean = k.cleaner.Clean(p)
	}
	if err := k.send(clean); err != nil {
		return 0, err
	}
	k.pasting, k.typedAt = len(p) >= PasteSize, time.Now()
	k.planRelease()
	return len(p), nil
}

// planRelease sees to it that what the cleaner keeps back does not wait for ever.
func (k *Keyboard) planRelease() {
	k.writes++
	if k.cleaner == nil || !k.cleaner.Holding() {
		return
	}
	hold, writes := keyHold, k.writes
	if k.source.Piped {
		hold = pipeHold
	} else if k.pasting {
		hold = pasteGap
	}
	k.release = time.AfterFunc(hold, func() {
		k.mu.Lock()
		defer k.mu.Unlock()
		// A Write that was under way may have left something newer.
		if k.writes == writes {
			_ = k.send(k.cleaner.Flush()) // the session learns of its end as it reads
		}
	})
}

// Flush types the bytes that the cleaner has kept back.
func (k *Keyboard) Flush() error { return k.sendRest((*text.Cleaner).Flush) }

// EndText is Flush that also supplies a missing final Enter.
func (k *Keyboard) EndText() error { return k.sendRest((*text.Cleaner).End) }

func (k *Keyboard) sendRest(rest func(*text.Cleaner) []byte) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.cleaner == nil {
		return nil
	}
	return k.send(rest(k.cleaner))
}

func (k *Keyboard) send(p []byte) error {
	if len(p) == 0 || k.dropping {
		return nil
	}
	piece := &Piece{Bytes: p, Source: k.source, Continues: k.pasting || k.source.Piped && k.started}
	k.started = true
	verdict, err := k.deliver(piece)
	k.dropping = verdict == Dropped
	return err
}
