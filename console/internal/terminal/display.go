package terminal

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"sync"
	"unicode/utf8"
)

const (
	maxOpenLine = 256
	maxCovered  = 16 << 10
)

// Control sequences of the VT100 and xterm.
const (
	enterAlternateScreen = "\x1b[?1049h\x1b[2J\x1b[H"
	leaveAlternateScreen = "\x1b[r\x1b[?1049l"
	saveCursor           = "\x1b7"
	restoreCursor        = "\x1b8"
	scrollFromRow        = "\x1b[%dr"
	moveTo               = "\x1b[%d;%dH"
)

// A display shares a client's screen between the guest and the host. Only
// print reports a broken line: the next output or key runs into it again.
type display struct {
	mu  sync.Mutex
	out io.Writer
	// openLine is the end of what the guest has printed since its last LF.
	openLine []byte

	picture []string // as shown above the console; nil if it is not
	covered []byte   // what the guest has printed meanwhile
}

func (d *display) print(p []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if at := bytes.LastIndexByte(p, '\n'); at >= 0 {
		d.openLine = appendLast(d.openLine[:0], p[at+1:], maxOpenLine)
	} else {
		d.openLine = appendLast(d.openLine, p, maxOpenLine)
	}
	if d.picture != nil {
		d.covered = appendLast(d.covered, p, maxCovered)
	}
	return d.out.Write(p)
}

// appendLast is append that keeps only the last limit bytes.
func appendLast(to, p []byte, limit int) []byte {
	to = append(to, p[max(0, len(p)-limit):]...)
	return to[:copy(to, to[max(0, len(to)-limit):])]
}

func (d *display) write(text string) { _, _ = io.WriteString(d.out, text) }

// freshLine returns what moves the cursor to a line of its own.
func (d *display) freshLine() string {
	if len(d.openLine) == 0 {
		return ""
	}
	return "\r\n"
}

func (d *display) endLine() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.write(d.freshLine())
}

func (d *display) framed(lines ...string) string {
	text := d.freshLine() + "[forthbay: " + lines[0] + "]\r\n"
	for _, line := range lines[1:] {
		text += line + "\r\n"
	}
	return text
}

// notice shows a line from the host.
func (d *display) notice(text string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.write(d.framed(text))
	d.openLine = d.openLine[:0]
}

// reply is a notice after which the operator goes on with the line they were on.
func (d *display) reply(lines ...string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.write(d.framed(lines...) + string(d.openLine))
}

// openPicture puts a picture at the top, and lets the console scroll below it.
func (d *display) openPicture(title string, picture []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	width, consoleRow := utf8.RuneCountInString(picture[0]), len(picture)+3
	title = title[max(0, len(title)-width):]
	d.picture = picture
	d.write(enterAlternateScreen +
		"┌" + title + strings.Repeat("─", width-len(title)) + "┐\r\n" +
		"│" + strings.Join(picture, "│\r\n│") + "│\r\n" +
		"└" + strings.Repeat("─", width) + "┘" +
		fmt.Sprintf(scrollFromRow+moveTo, consoleRow, consoleRow, 1) + string(d.openLine))
}

// updatePicture redraws the rows that have changed.
func (d *display) updatePicture(picture []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	var changes strings.Builder
	for i := range d.picture {
		if picture[i] != d.picture[i] {
			fmt.Fprintf(&changes, moveTo+"%s", i+2, 2, picture[i])
			d.picture[i] = picture[i]
		}
	}
	if changes.Len() > 0 {
		d.write(saveCursor + changes.String() + restoreCursor)
	}
}

func (d *display) closePicture() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.picture != nil {
		d.write(leaveAlternateScreen + string(d.covered))
		d.picture, d.covered = nil, nil
	}
}
