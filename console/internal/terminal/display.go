package terminal

import (
	"io"
	"sync"
	"sync/atomic"

	"forthbay/internal/screen"
)

// A display shares a client's screen between the guest and the host. Only
// print reports a broken line: the next output or key runs into it again.
type display struct {
	// size is not guarded by mu, which is held while a write waits for the client.
	size atomic.Pointer[screen.Size]

	mu  sync.Mutex
	out io.Writer
	// screen is what the client's terminal shows; nil on a binary line.
	screen *screen.Screen
	// covered says that the host's words hide a part of it, until the next key.
	covered bool
	picture *pictureView // nil unless one is shown
	// behind is what the guest alone has drawn, while a monitor shares the screen.
	behind       *screen.Screen
	guestWasLast bool
	small        [64]byte // has room for an echo
}

func (d *display) knownSize() screen.Size {
	if size := d.size.Load(); size != nil {
		return size.Modelled()
	}
	return screen.Size{}.Modelled()
}

// show writes what draw returns, unless the line is binary.
func (d *display) show(draw func(*screen.Screen) []byte) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.screen == nil {
		return
	}
	d.screen.Resize(d.knownSize())
	if out := draw(d.screen); len(out) > 0 {
		_, _ = d.out.Write(out)
	}
}

// print shows the guest's output, and returns how much of it was not delivered.
// asks says whether the guest may ask this terminal where its cursor is.
func (d *display) print(output []byte, asks func() bool) (undelivered int, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if s := d.screen; s != nil {
		s.Resize(d.knownSize())
		s.Rings, s.Asks = true, asks
		passed := s.Pass(d.small[:0], output)
		if d.guestWasLast = true; d.behind != nil {
			d.behind.Follow(output)
		}
		if d.picture != nil {
			d.picture.console.Follow(output)
			passed = d.picture.drawConsole(nil)
		}
		if output = passed; len(output) == 0 {
			return 0, nil
		}
	}
	n, err := d.out.Write(output)
	return len(output) - n, err
}

// notice shows a line from the host.
func (d *display) notice(text string) { d.say([]string{text}, false) }

// reply is a notice after which the operator goes on with the line they were on.
func (d *display) reply(lines ...string) { d.say(lines, true) }

func (d *display) say(lines []string, repeat bool) {
	lines[0] = "[forthbay: " + lines[0] + "]"
	d.show(func(s *screen.Screen) []byte {
		switch {
		case d.picture != nil && len(lines) < d.picture.console.Size().Rows:
			s.Say(lines, repeat)
			d.picture.console.Say(lines, repeat)
			return d.picture.drawConsole(nil)
		case d.picture != nil:
			d.covered = true
			return screen.New(s.Size()).Cover(lines)
		case s.Full():
			d.covered = true
			return s.Cover(lines)
		}
		return s.Say(lines, repeat)
	})
}

// repaint draws the screen anew: always, or only if the host has covered some of it.
func (d *display) repaint(always bool) {
	d.show(func(s *screen.Screen) []byte {
		needed := always || d.covered
		switch d.covered = false; {
		case !needed:
			return nil
		case d.picture != nil:
			return d.picture.drawAll(s.Size())
		}
		return s.Repaint()
	})
}

// forgetModes is restore for a session that goes on.
func (d *display) forgetModes() {
	d.show(func(s *screen.Screen) []byte {
		out := s.Leave()
		if d.picture != nil {
			return nil
		}
		return out
	})
}

// restore puts the terminal back in its usual modes.
func (d *display) restore(endLine bool) {
	d.closePicture()
	d.repaint(false)
	d.show(func(s *screen.Screen) []byte {
		out := s.Leave()
		if endLine {
			out = append(out, s.Say(nil, false)...)
		}
		return out
	})
}

// lastWords says why a session ends, or that output is missing, even on a binary line.
func (d *display) lastWords(text string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	s := d.screen
	if s == nil {
		s = screen.New(screen.Size{})
	}
	if out := s.Say([]string{"[forthbay: " + text + "]"}, false); d.picture == nil {
		_, _ = d.out.Write(out)
	}
}
