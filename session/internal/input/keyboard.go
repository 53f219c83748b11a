package input

import (
	"bytes"
	"regexp"
	"strings"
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
	// CtrlJIsKey lets a lone LF from a terminal through. Set it before the first Write.
	CtrlJIsKey bool

	source  *Source
	deliver func(Piece) (Verdict, error)

	mu       sync.Mutex
	cleaner  *text.Cleaner // nil on a binary line
	release  *time.Timer
	writes   int // so far
	typedAt  time.Time
	text     *Text // the pipe, or the paste that may go on
	started  bool  // something has been sent
	pasting  bool  // the last piece was large
	dropping bool  // the rest of this paste has been overtaken by a break
}

// NewKeyboard returns a keyboard that cleans its input, unless cleaner is nil.
// pipe is nil at a terminal. deliver keeps the pieces in order.
func NewKeyboard(source *Source, pipe *Text, cleaner *text.Cleaner, deliver func(Piece) (Verdict, error)) *Keyboard {
	return &Keyboard{source: source, text: pipe, cleaner: cleaner, deliver: deliver}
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
	pause, atTerminal := time.Since(k.typedAt), k.atTerminal()
	if pause > pasteGap {
		k.pasting, k.dropping = false, false
		if atTerminal {
			k.cleaner.NextText()
			k.text = nil
		}
	}
	if atTerminal && k.text == nil && looksPasted(p) {
		k.text = &Text{Name: "paste"}
	}
	clean := p
	if atTerminal && k.CtrlJIsKey && k.text == nil && !lineEndedByLF.Match(p) {
		clean = k.cleaner.CleanKeys(p, pause > keyHold)
	} else if k.cleaner != nil {
		clean = k.cleaner.Clean(p)
	}
	if err := k.send(clean); err != nil {
		return 0, err
	}
	k.pasting, k.typedAt = len(p) >= PasteSize, time.Now()
	if atTerminal && !k.pasting && (isLineEnd(p[len(p)-1]) || len(p) == 1 || bytes.HasSuffix(p, pasteEnd)) {
		k.text = nil
	}
	k.planRelease()
	return len(p), nil
}

// atTerminal is false for a pipe and for a binary line.
func (k *Keyboard) atTerminal() bool { return k.cleaner != nil && !k.source.Piped }

// lineEndedByLF finds a line that a script has sent in one go.
var lineEndedByLF = regexp.MustCompile(`^[^\x1b]*[ -~]\n`)

// The marks that some terminals put around a paste.
var pasteStart, pasteEnd = []byte("\x1b[200~"), []byte("\x1b[201~")

// looksPasted tells text from keys that a slow link has bunched together: it is
// large, or has no editing keys, and layout before its end.
func looksPasted(p []byte) bool {
	if len(p) == 1 { // nearly every key
		return false
	}
	if len(p) >= PasteSize || bytes.Contains(p, pasteStart) {
		return true
	}
	const layout = "\r\n\t\f\v\x00\x1a"
	isEditingKey := func(r rune) bool { return (r < ' ' || r == 0x7F) && !strings.ContainsRune(layout, r) }
	return !bytes.ContainsFunc(p, isEditingKey) && len(bytes.Trim(p, layout)) > 0 &&
		bytes.ContainsAny(bytes.TrimRight(p, "\r\n\t\x00"), layout)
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
	piece := Piece{Bytes: p, Source: k.source, Text: k.text, Continues: k.pasting || k.source.Piped && k.started}
	piece.Keys = k.atTerminal() && k.text == nil && !k.pasting
	k.started = true
	verdict, err := k.deliver(piece)
	k.dropping = verdict == Dropped
	return err
}
