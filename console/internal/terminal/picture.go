package terminal

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"strings"
	"time"
	"unicode/utf8"

	"forthbay/console/internal/picture"
	"forthbay/internal/panics"
	"forthbay/internal/screen"
)

const (
	framePeriod    = 40 * time.Millisecond
	borderSize     = 2 // in rows and in columns
	minConsoleRows = 2
)

// Control sequences of the VT100 and xterm.
const (
	enterAlternateScreen = "\x1b[?1049h"
	leaveAlternateScreen = "\x1b[?1049l"
	clearScreen          = "\x1b[H\x1b[2J"
	clearRow             = "\x1b[2K"
	moveTo               = "\x1b[%d;%dH"
)

// A pictureView shows a machine's picture above its console. The console is a
// screen of its own, so no code of the guest's can reach the picture.
type pictureView struct {
	title   string
	frame   *image.Paletted
	console *screen.Screen

	// What the terminal shows.
	size        screen.Size
	rows        []string
	consoleRows []string
}

func (p *pictureView) render() []string {
	return picture.Braille(picture.Fit(p.frame, p.size.Columns-borderSize, p.size.Rows-borderSize-minConsoleRows))
}

func (p *pictureView) drawAll(size screen.Size) []byte {
	p.size = size
	p.rows = p.render()
	p.console.Resize(screen.Size{Columns: size.Columns, Rows: max(size.Rows-borderSize-len(p.rows), 1)})
	p.consoleRows = make([]string, p.console.Size().Rows)
	width := utf8.RuneCountInString(p.rows[0])
	title := p.title[max(0, len(p.title)-width):]
	return p.drawConsole([]byte(clearScreen +
		"┌" + title + strings.Repeat("─", width-len(title)) + "┐\r\n" +
		"│" + strings.Join(p.rows, "│\r\n│") + "│\r\n" +
		"└" + strings.Repeat("─", width) + "┘"))
}

// drawFrame draws the rows of the picture that have changed.
func (p *pictureView) drawFrame(out []byte) []byte {
	for y, row := range p.render() {
		if row != p.rows[y] {
			out, p.rows[y] = fmt.Appendf(out, moveTo+"%s", y+2, 2, row), row
		}
	}
	return p.drawConsole(out)
}

// drawConsole draws the rows of the console that have changed, and places the cursor.
func (p *pictureView) drawConsole(out []byte) []byte {
	top := len(p.rows) + borderSize + 1
	for y := range p.consoleRows {
		if row := p.console.Row(y); row != p.consoleRows[y] {
			out, p.consoleRows[y] = fmt.Appendf(out, moveTo+clearRow+"%s", top+y, 1, row), row
		}
	}
	x, y := p.console.Cursor()
	return fmt.Appendf(out, moveTo, top+y, x+1)
}

// copyOf returns a screen that shows what s does.
func copyOf(s *screen.Screen) *screen.Screen {
	c := screen.New(s.Size())
	c.Follow(s.Redraw())
	return c
}

func (d *display) openPicture(title string, frame *image.Paletted) {
	d.show(func(s *screen.Screen) []byte {
		d.picture, d.covered = &pictureView{title: title, frame: frame, console: copyOf(s)}, false
		return append(append(copyOf(s).Leave(), enterAlternateScreen...), d.picture.drawAll(s.Size())...)
	})
}

func (d *display) updatePicture(frame *image.Paletted) {
	d.show(func(s *screen.Screen) []byte {
		switch p := d.picture; {
		case p == nil, d.covered:
		case p.size != s.Size():
			p.frame = frame
			return p.drawAll(s.Size())
		case !bytes.Equal(frame.Pix, p.frame.Pix):
			p.frame = frame
			return p.drawFrame(nil)
		}
		return nil
	})
}

func (d *display) closePicture() {
	d.show(func(s *screen.Screen) []byte {
		if d.picture == nil {
			return nil
		}
		d.picture, d.covered = nil, false
		redraw := s.Redraw()
		return append([]byte(leaveAlternateScreen+clearScreen), redraw[:len(redraw)-len(s.Unfinished())]...)
	})
}

func (t *Terminal) togglePicture(ctx context.Context) error {
	if t.hidePicture() {
		return nil
	}
	frame, err := t.Machine.Frame()
	if err != nil {
		t.display.reply(err.Error())
		return nil
	}
	t.display.openPicture(fmt.Sprintf(" %s: %v s hides this ", t.Machine.Name(), t.menuKey), frame)
	ctx, t.stopDrawing = context.WithCancel(ctx)
	// If this fails, the picture stands still.
	go func() { _ = panics.Catch(func() error { return t.animate(ctx) }) }()
	return nil
}

func (t *Terminal) hidePicture() (wasShown bool) {
	if t.stopDrawing == nil {
		return false
	}
	t.stopDrawing()
	t.stopDrawing = nil
	t.display.closePicture()
	return true
}

func (t *Terminal) animate(ctx context.Context) error {
	for ticks := time.Tick(framePeriod); ; {
		select {
		case <-ctx.Done():
			return nil
		case <-ticks:
		}
		frame, err := t.Machine.Frame()
		if err != nil {
			return err
		}
		t.display.updatePicture(frame)
	}
}
