package terminal

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"regexp"
	"strings"
	"time"
	"unicode"

	"forthbay/console/internal/picture"
	"forthbay/internal/panics"
)

const framePeriod = 40 * time.Millisecond

// longKey matches a key of several bytes, such as an arrow or an umlaut, whose
// rest must not reach the guest when the menu takes it.
var longKey = regexp.MustCompile(`^(?:\x1b(?:\[[0-9;]*|O)[@-~]|[^\x00-\x7f])`)

var errLeave = errors.New("the operator leaves")

// handleKeys passes keys to the guest, but for those that work the menu.
func (t *Terminal) handleKeys(ctx context.Context, keys []byte) error {
	for len(keys) > 0 {
		if take := t.next; take != nil {
			t.next = nil
			if err := take(ctx, keys[0]); err != nil {
				return err
			}
			keys = keys[max(1, len(longKey.Find(keys))):]
			continue
		}
		at := bytes.IndexByte(keys, byte(t.menuKey))
		if at < 0 || t.menuKey == 0 {
			return t.typeKeys(keys)
		}
		if err := t.typeKeys(keys[:at]); err != nil {
			return err
		}
		t.next, keys = t.choose, keys[at+1:]
	}
	return nil
}

// choose acts on the key after the menu key.
func (t *Terminal) choose(ctx context.Context, key byte) error {
	m, client := t.Machine, t.Operator.Client()
	switch unicode.ToLower(rune(key)) {
	case rune(t.menuKey):
		return t.typeKeys([]byte{key})
	case 'q':
		if !t.Standing {
			return errLeave
		}
		t.display.reply("this is a serial port; to leave, quit your terminal program")
	case 'b':
		t.control("break", func() error { return m.Break(client) })
	case 'u':
		t.control("undo", func() error {
			_, err := m.Undo(client)
			return err
		})
	case 'r':
		t.display.notice(fmt.Sprintf("reset %s to a new machine? y/N", m.Name()))
		t.next = t.confirmReset
	case 's':
		t.togglePicture(ctx)
	case 'w':
		t.showWho()
	case '?', 'h':
		t.display.reply(
			fmt.Sprintf("after %v, press", t.menuKey),
			"  q  leave; the machine runs on",
			"  b  break: stop the program, and discard what waits to be typed",
			"  u  undo the last line or paste",
			"  r  reset to a new machine",
			"  s  show or hide the screen",
			"  w  who is here",
			fmt.Sprintf("  %v  to send that key itself", t.menuKey))
	default:
		t.display.reply(fmt.Sprintf("that key is not in the menu; %v ? lists what is", t.menuKey))
	}
	return nil
}

func (t *Terminal) confirmReset(ctx context.Context, key byte) error {
	if key == 'y' || key == 'Y' {
		t.control("reset", func() error { return t.Machine.Reset(ctx, t.Operator.Client()) })
	} else {
		t.display.reply("not reset")
	}
	return nil
}

// control reports only failure: the machine tells all viewers of a success.
func (t *Terminal) control(command string, do func() error) {
	if err := t.Operator.Control(command, do); err != nil {
		t.display.reply(err.Error())
	}
}

func (t *Terminal) showWho() {
	status, err := t.Machine.Status()
	if err != nil {
		return // the session is about to end with the reason
	}
	lines := []string{fmt.Sprintf("%s is %s; here are", t.Machine.Name(), status.State)}
	for _, c := range status.Clients {
		way := strings.TrimSpace(c.Transport + " " + c.Address)
		lines = append(lines, fmt.Sprintf("  %s (%s), for %v", c.User, way, time.Since(c.Since).Round(time.Second)))
	}
	t.display.reply(lines...)
}

func (t *Terminal) togglePicture(ctx context.Context) {
	if t.stopDrawing != nil {
		t.stopDrawing()
		t.stopDrawing = nil
		t.display.closePicture()
		return
	}
	frame, err := t.Machine.Frame()
	if err != nil {
		t.display.reply(err.Error())
		return
	}
	t.display.openPicture(fmt.Sprintf(" %s: %v s hides this ", t.Machine.Name(), t.menuKey), picture.Braille(frame))
	ctx, t.stopDrawing = context.WithCancel(ctx)
	// If this fails, the picture stands still.
	go func() { _ = panics.Catch(func() error { return t.animate(ctx, frame) }) }()
}

func (t *Terminal) animate(ctx context.Context, shown *image.Paletted) error {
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
		if !bytes.Equal(frame.Pix, shown.Pix) {
			shown = frame
			t.display.updatePicture(picture.Braille(frame))
		}
	}
}
