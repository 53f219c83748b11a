package testdaemon

import (
	"bytes"
	"io"
	"regexp"
	"sync"
	"testing"
	"time"
)

// Patience is how long a test waits for something that is bound to come.
const Patience = 60 * time.Second

// A Transcript gathers output, for a test to wait on.
type Transcript struct {
	t       testing.TB
	mu      sync.Mutex
	changed *sync.Cond
	text    []byte
	seen    int // what earlier waits have passed
	ended   bool
}

// NewTranscript returns an empty transcript.
func NewTranscript(t testing.TB) *Transcript {
	tr := &Transcript{t: t}
	tr.changed = sync.NewCond(&tr.mu)
	return tr
}

// Record returns a transcript of all that r gives.
func Record(t testing.TB, r io.Reader) *Transcript {
	tr := NewTranscript(t)
	go func() {
		_, _ = io.Copy(tr, r) // any end is the end
		tr.update(func() { tr.ended = true })
	}()
	return tr
}

func (tr *Transcript) update(f func()) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	f()
	tr.changed.Broadcast()
}

func (tr *Transcript) Write(p []byte) (int, error) {
	tr.update(func() { tr.text = append(tr.text, p...) })
	return len(p), nil
}

// String returns everything so far.
func (tr *Transcript) String() string {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return string(tr.text)
}

// await returns the unseen text up to where find says, once that is not negative.
func (tr *Transcript) await(what string, find func(unseen []byte) int) string {
	tr.t.Helper()
	late := false
	defer time.AfterFunc(Patience, func() { tr.update(func() { late = true }) }).Stop()
	tr.mu.Lock()
	defer tr.mu.Unlock()
	for {
		unseen := tr.text[tr.seen:]
		if end := find(unseen); end >= 0 {
			tr.seen += end
			return string(unseen[:end])
		}
		if late || tr.ended {
			tr.t.Fatalf("waited for %s, but got %d bytes that end in %q", what, len(unseen), unseen[max(0, len(unseen)-600):])
		}
		tr.changed.Wait()
	}
}

// Expect waits for text, and returns all that came since the last wait, up to its end.
func (tr *Transcript) Expect(text string) string {
	tr.t.Helper()
	searched := 0
	return tr.await("`"+text+"`", func(unseen []byte) int {
		if at := bytes.Index(unseen[searched:], []byte(text)); at >= 0 {
			return searched + at + len(text)
		}
		searched = max(0, len(unseen)-len(text))
		return -1
	})
}

// Match is Expect for a pattern, and returns its submatches.
func (tr *Transcript) Match(pattern *regexp.Regexp) []string {
	tr.t.Helper()
	return pattern.FindStringSubmatch(tr.await(pattern.String(), func(unseen []byte) int {
		if at := pattern.FindIndex(unseen); at != nil {
			return at[1]
		}
		return -1
	}))
}

// Next waits for n more bytes.
func (tr *Transcript) Next(n int) string {
	tr.t.Helper()
	return tr.await("more bytes", func(unseen []byte) int {
		if len(unseen) < n {
			return -1
		}
		return n
	})
}

// Rest waits for the end of what [Record] reads, and returns what was unseen.
func (tr *Transcript) Rest() string {
	tr.t.Helper()
	return tr.await("the end", func(unseen []byte) int {
		if !tr.ended {
			return -1
		}
		return len(unseen)
	})
}

// Eventually waits for a state that announces itself by no output.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline, ticks := time.Now().Add(Patience), time.Tick(5*time.Millisecond); !holds(); <-ticks {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}
