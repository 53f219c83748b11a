package monitor

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"golang.org/x/term"

	"forthbay/internal/screen"
)

const (
	promptText = "(debug) "
	ctrlC      = '\x03'
	// dropLine stands for Ctrl-C, which the editor would take for the end.
	dropLine  = "\x05\x15"
	eraseLine = "\r\x1b[K"
	// maxTypeAhead is how many keys may wait while a command runs.
	maxTypeAhead = 64 << 10
)

// A Prompt is a monitor at a terminal, with line editing.
type Prompt struct {
	monitor *Monitor
	out     io.Writer
	editor  *term.Terminal

	mu        sync.Mutex
	changed   sync.Cond
	keys      []byte
	ended     bool
	interrupt func() // not nil while a command runs
}

// NewPrompt returns a prompt that writes to a raw terminal. handOver is for one
// that shares it with the guest, which gets the keyboard during `continue`.
func NewPrompt(m *Monitor, out io.Writer, handOver func() (takeBack func())) *Prompt {
	p := &Prompt{monitor: m, out: out}
	p.changed.L = &p.mu
	p.editor = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{keyReader{p}, out}, promptText)
	p.editor.AutoCompleteCallback = p.complete
	m.ShowsOutput, m.handOver = handOver == nil, handOver
	return p
}

// Resize says how large the terminal is.
func (p *Prompt) Resize(size screen.Size) {
	_ = p.editor.SetSize(size.Columns, size.Rows) // a broken line shows in the next write
}

// Write takes keys, and never waits. Ctrl-C interrupts a command, and discards
// what was typed ahead.
func (p *Prompt) Write(keys []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	defer p.changed.Broadcast()
	rest := keys
	if at := bytes.LastIndexByte(keys, ctrlC); at >= 0 {
		if p.keys, rest = nil, keys[at+1:]; p.interrupt != nil {
			p.interrupt()
		} else {
			p.keys = []byte(dropLine)
		}
	}
	p.keys = append(p.keys, rest[:min(len(rest), maxTypeAhead-len(p.keys))]...)
	return len(keys), nil
}

// Interrupt does what Ctrl-C does.
func (p *Prompt) Interrupt() { _, _ = p.Write([]byte{ctrlC}) }

// End says that no more keys will come. Those that wait are still used.
func (p *Prompt) End() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = true
	p.changed.Broadcast()
}

// Unread takes back the keys that were typed beyond the last command.
func (p *Prompt) Unread() (keys []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	keys, p.keys = p.keys, nil
	return keys
}

// A keyReader gives the editor no more than a line, so that the rest can be taken back.
type keyReader struct{ *Prompt }

func (r keyReader) Read(to []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.keys) == 0 && !r.ended {
		r.changed.Wait()
	}
	if len(r.keys) == 0 {
		return 0, io.EOF
	}
	line := r.keys
	if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
		if bytes.HasPrefix(line[end:], []byte("\r\n")) {
			r.keys = slices.Delete(r.keys, end+1, end+2)
		}
		line = line[:end+1]
		line[end] = '\r'
	}
	n := copy(to, line)
	r.keys = r.keys[n:]
	return n, nil
}

// Serve runs first, and then commands until `quit`, Ctrl-D or the end of the keys.
func (p *Prompt) Serve(ctx context.Context, first func(context.Context, io.Writer) error) error {
	defer context.AfterFunc(ctx, p.End)()
	defer context.AfterFunc(p.monitor.debugger.Context(), p.End)()
	err := p.run(ctx, first)
	for again := ""; !errors.Is(err, ErrQuit) && ctx.Err() == nil; {
		if p.monitor.Err() != nil {
			return p.monitor.Err()
		} else if err != nil {
			fmt.Fprintln(p.editor, screen.Printable(err.Error()))
		}
		var line string
		if line, err = p.editor.ReadLine(); err != nil {
			_, _ = io.WriteString(p.out, "\r\n") // the session is ending anyway
			return p.monitor.Err()
		}
		if strings.TrimSpace(line) == "" {
			line = again
		}
		if again = ""; effectOf(line) == steps {
			again = line
		}
		err = p.run(ctx, func(ctx context.Context, out io.Writer) error { return p.monitor.Run(ctx, line, out) })
	}
	return nil
}

// run lets Ctrl-C cancel a command, and shows its progress on a line that its answer replaces.
func (p *Prompt) run(ctx context.Context, command func(context.Context, io.Writer) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	p.setInterrupt(cancel)
	defer p.setInterrupt(nil)
	out := &progressWriter{to: p.out}
	p.monitor.Progress = out.show
	defer out.erase()
	return command(ctx, out)
}

func (p *Prompt) setInterrupt(f func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.interrupt = f
}

// A progressWriter writes to a raw terminal. A broken line shows in the next Write.
type progressWriter struct {
	to    io.Writer
	shown bool
}

func (w *progressWriter) show(text string) {
	w.shown = true
	_, _ = io.WriteString(w.to, eraseLine+text+"; Ctrl-C stops it")
}

func (w *progressWriter) erase() {
	if w.shown {
		w.shown = false
		_, _ = io.WriteString(w.to, eraseLine)
	}
}

func (w *progressWriter) Write(text []byte) (int, error) {
	w.erase()
	_, err := w.to.Write(bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\n"), []byte("\r\n")))
	return len(text), err
}

// complete makes Tab finish a command or a name, as far as that is certain.
func (p *Prompt) complete(line string, at int, key rune) (string, int, bool) {
	if key != '\t' {
		return "", 0, false
	}
	start := strings.LastIndexByte(line[:at], ' ') + 1
	var common []byte
	for _, name := range p.names(strings.TrimSpace(line[:start]) == "") {
		if len(name) < at-start || !strings.EqualFold(name[:at-start], line[start:at]) || screen.Printable(name) != name {
			continue
		}
		if name += " "; common == nil {
			common = []byte(name)
		}
		for !strings.HasPrefix(strings.ToLower(name), strings.ToLower(string(common))) {
			common = common[:len(common)-1]
		}
	}
	if len(common) < at-start {
		return line, at, true
	}
	return line[:start] + string(common) + line[at:], start + len(common), true
}

func (p *Prompt) names(ofCommands bool) (names []string) {
	if ofCommands {
		for _, cmd := range commands() {
			names = append(names, cmd.name)
		}
		return names
	}
	_ = p.monitor.perform(context.Background(), io.Discard, func(c *call) error { // the next command meets any failure
		for _, symbol := range c.view.Symbols() {
			names = append(names, symbol.Name)
		}
		return nil
	})
	return names
}
