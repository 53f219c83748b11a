package session

import (
	"sync"
	"time"

	"forthbay/internal/text"
)

const (
	// Input that comes in pieces of pasteSize, less than pasteGap apart, is one paste.
	pasteSize = 512
	pasteGap  = 250 * time.Millisecond
	// What may be the start of a sequence waits this long for the rest. On a
	// terminal it is more likely a lone Escape, which someone is waiting for.
	keyHold  = 50 * time.Millisecond
	pipeHold = 2 * time.Second
)

// A keyboard is a viewer's way from raw bytes to the machine's input queue.
type keyboard struct {
	typing   sync.Mutex
	cleaner  *text.Cleaner // nil on a binary line
	release  *time.Timer
	writes   int // so far
	typedAt  time.Time
	started  bool // something has been sent
	pasting  bool // the last piece was large
	dropping bool // the rest of this paste has been overtaken by a break
}

func (k *keyboard) chooseCleaner(m *Machine) {
	if !m.settings.Binary {
		k.cleaner = text.NewCleaner(m.typ.Enter)
	}
}

// Write types p. It waits while the machine's input queue is full, and fails
// once the session is over.
func (v *Viewer) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	v.typing.Lock()
	defer v.typing.Unlock()
	if v.release != nil {
		v.release.Stop()
	}
	if time.Since(v.typedAt) > pasteGap {
		v.pasting, v.dropping = false, false
		if v.cleaner != nil && !v.piped {
			v.cleaner.NextText()
		}
	}
	clean := p
	if v.cleaner != nil {
		clean = v.cleaner.Clean(p)
	}
	if err := v.send(clean); err != nil {
		return 0, err
	}
	v.pasting, v.typedAt = len(p) >= pasteSize, time.Now()
	v.planRelease()
	return len(p), nil
}

// planRelease sees to it that what the cleaner keeps back does not wait for ever.
func (v *Viewer) planRelease() {
	v.writes++
	if v.cleaner == nil || !v.cleaner.Holding() {
		return
	}
	hold, writes := keyHold, v.writes
	if v.piped {
		hold = pipeHold
	} else if v.pasting {
		hold = pasteGap
	}
	v.release = time.AfterFunc(hold, func() {
		v.typing.Lock()
		defer v.typing.Unlock()
		// A Write that was under way may have left something newer.
		if v.writes == writes {
			_ = v.send(v.cleaner.Flush()) // Next reports the end of a session
		}
	})
}

// flush types the bytes that the cleaner has kept back.
func (v *Viewer) flush() error { return v.sendRest((*text.Cleaner).Flush) }

// endText is flush that also supplies a missing final Enter.
func (v *Viewer) endText() error { return v.sendRest((*text.Cleaner).End) }

func (v *Viewer) sendRest(rest func(*text.Cleaner) []byte) error {
	v.typing.Lock()
	defer v.typing.Unlock()
	if v.cleaner == nil {
		return nil
	}
	return v.send(rest(v.cleaner))
}

func (v *Viewer) send(p []byte) error {
	if len(p) == 0 || v.dropping {
		return nil
	}
	m, continues := v.machine, v.pasting || v.piped && v.started
	v.started = true
	// What still comes of a discarded paste goes the same way. A pipe that gets
	// here has sent the break itself, and means its rest to run.
	samePaste, discards := v.pasting && len(p) >= pasteSize, -1
	return m.until(v.gone, func() bool {
		waitedThrough := discards >= 0 && discards != m.input.discards
		if v.dropping = !v.piped && (waitedThrough || samePaste && v.overtaken); v.dropping {
			return true
		}
		discards, v.overtaken = m.input.discards, false
		return v.gone.Err() == nil && m.enqueue(v, p, continues)
	})
}
