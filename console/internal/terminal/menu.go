package terminal

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
)

// longKey matches a key of several bytes, such as an arrow or an umlaut, whose
// rest must not reach the guest when the menu takes it.
var longKey = regexp.MustCompile(`^(?:\x1b(?:\[[0-9;]*|O)[@-~]|[^\x00-\x7f])`)

var errLeave = errors.New("the operator leaves")

// A menuItem is what a key does after the menu key. An error ends the session.
type menuItem struct {
	key  rune
	help string // empty if the item is not listed
	run  func(*Terminal, context.Context) error
}

func menu() []menuItem {
	return []menuItem{
		{'q', "leave; the machine runs on", (*Terminal).leave},
		{'b', "break: stop the program, and discard what waits to be typed", (*Terminal).interrupt},
		{'u', "undo the last line or paste", (*Terminal).undo},
		{'U', "redo what was last undone", (*Terminal).redo},
		{'r', "reset to a new machine", (*Terminal).askReset},
		{'d', "debug: stop the machine, and look at it or its past", (*Terminal).debug},
		{'s', "show or hide the screen", (*Terminal).togglePicture},
		{'l', "draw the console again", (*Terminal).repaint},
		{'w', "who is here", (*Terminal).showWho},
		{'o', "turn this menu off, for a program that needs its key", (*Terminal).askMenuOff},
		{'?', "", (*Terminal).showHelp},
		{'h', "", (*Terminal).showHelp},
	}
}

func (t *Terminal) resetMenu() {
	t.hidePicture()
	if t.next = nil; !t.binary() {
		t.menuKey = *cmp.Or(t.MenuKey, new(t.Machine.Settings().MenuKey))
	}
}

// handleKeys passes keys to the guest, but for those that work the menu.
func (t *Terminal) handleKeys(ctx context.Context, keys []byte) error {
	for len(keys) > 0 {
		t.display.repaint(false)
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

// choose acts on the key after the menu key. A capital does what its small letter
// does, unless it has an item of its own.
func (t *Terminal) choose(ctx context.Context, key byte) error {
	if key == byte(t.menuKey) {
		return t.typeKeys([]byte{key})
	}
	items := menu()
	for _, wanted := range []rune{rune(key), unicode.ToLower(rune(key))} {
		if at := slices.IndexFunc(items, func(item menuItem) bool { return item.key == wanted }); at >= 0 {
			return items[at].run(t, ctx)
		}
	}
	t.display.reply(fmt.Sprintf("that key is not in the menu; %v ? lists what is", t.menuKey))
	return nil
}

func (t *Terminal) showHelp(context.Context) error {
	lines := []string{fmt.Sprintf("after %v, press", t.menuKey)}
	for _, item := range menu() {
		if item.help != "" {
			lines = append(lines, fmt.Sprintf("  %c  %s", item.key, item.help))
		}
	}
	t.display.reply(append(lines, fmt.Sprintf("  %v  to send that key itself", t.menuKey))...)
	return nil
}

func (t *Terminal) leave(context.Context) error {
	if !t.Standing {
		return errLeave
	}
	t.display.reply("this is a serial port; to leave, quit your terminal program")
	return nil
}

func (t *Terminal) interrupt(context.Context) error {
	t.control("break", func() error { return t.Machine.Break(t.Operator.Client()) })
	return nil
}

func (t *Terminal) undo(context.Context) error {
	t.control("undo", func() error {
		_, err := t.Machine.Undo(t.Operator.Client())
		return err
	})
	return nil
}

func (t *Terminal) redo(context.Context) error {
	t.control("redo", func() error {
		_, err := t.Machine.Redo(t.Operator.Client())
		return err
	})
	return nil
}

func (t *Terminal) repaint(context.Context) error {
	t.display.repaint(true)
	return nil
}

// ask calls yes if the next key is y, and says otherwise if it is not.
func (t *Terminal) ask(question, otherwise string, yes func(context.Context)) {
	t.display.notice(question + " y/N")
	t.next = func(ctx context.Context, key byte) error {
		if key == 'y' || key == 'Y' {
			yes(ctx)
		} else {
			t.display.reply(otherwise)
		}
		return nil
	}
}

func (t *Terminal) askReset(context.Context) error {
	t.ask(fmt.Sprintf("reset %s to a new machine?", t.Machine.Name()), "not reset", func(ctx context.Context) {
		t.control("reset", func() error { return t.Machine.Reset(ctx, t.Operator.Client()) })
	})
	return nil
}

func (t *Terminal) askMenuOff(context.Context) error {
	t.ask("turn the menu off until this session ends?", "the menu stays", func(context.Context) {
		t.hidePicture()
		t.display.reply(fmt.Sprintf("%v now goes to the machine; to leave, close the connection (in ssh: Enter ~ .)", t.menuKey))
		t.menuKey = 0
	})
	return nil
}

// control reports only failure: the machine tells all viewers of a success.
func (t *Terminal) control(command string, do func() error) {
	if err := t.Operator.Control(command, do); err != nil {
		t.display.reply(err.Error())
	}
}

func (t *Terminal) showWho(context.Context) error {
	status, err := t.Machine.Status()
	if err != nil {
		return err
	}
	lines := []string{fmt.Sprintf("%s is %s; here are", t.Machine.Name(), status.State)}
	for _, c := range status.Clients {
		way := strings.TrimSpace(c.Transport + " " + c.Address)
		lines = append(lines, fmt.Sprintf("  %s (%s), for %v", c.User, way, time.Since(c.Since).Round(time.Second)))
	}
	t.display.reply(lines...)
	return nil
}
