package session

import (
	"context"
	"errors"
	"fmt"
	"image"

	"forthbay/emulator"
	"forthbay/session/internal/history"
	"forthbay/session/internal/timeline"
)

// change runs f in the loop, and returns once its effect is on disk.
func (m *Machine) change(f func() error) error {
	if err := m.try(func() error {
		err := f()
		if err == nil {
			m.touch()
		}
		return err
	}); err != nil {
		return err
	}
	return m.save()
}

// Break discards the waiting input, and brings the guest back to its prompt.
func (m *Machine) Break(by *Client) error {
	return m.try(func() error {
		m.probe.yieldTo(by)
		m.interrupt(by, m.input.End())
		return nil
	})
}

// Sync returns once the guest has taken any break, and its state is on disk.
func (m *Machine) Sync(ctx context.Context) error {
	if err := m.until(ctx, func() bool { return !m.timeline.Kicked() || m.standsStill() }); err != nil {
		return err
	}
	return m.save()
}

// Reset makes the machine a new one, or a copy of its template, and returns once it has booted.
func (m *Machine) Reset(ctx context.Context, by *Client) error {
	if err := m.try(func() error {
		start, err := m.prepareStart()
		if err != nil {
			return fmt.Errorf("cannot reset %s: %w", m.name, err)
		}
		if err := m.addStep(history.Move{Kind: history.Jump, Text: "reset"}, by); err != nil {
			return err
		}
		m.upheave("reset by " + by.User)
		m.output.Restart()
		m.counters.Resets++
		m.timeline.SetPaused(false)
		start()
		return nil
	}); err != nil {
		return err
	}
	if err := m.awaitBoot(ctx); err != nil {
		return err
	}
	return m.save()
}

// Pause stops the guest and its clock, also across restarts, until Resume.
func (m *Machine) Pause(by *Client) error { return m.setPaused(true, "paused by "+by.User) }

// Resume undoes Pause.
func (m *Machine) Resume(by *Client) error { return m.setPaused(false, "resumed by "+by.User) }

func (m *Machine) setPaused(paused bool, notice string) error {
	return m.change(func() error {
		if m.timeline.Paused() != paused {
			m.timeline.SetPaused(paused)
			m.timeline.StopJournal() // only a checkpoint can say this
			m.announce(notice)
		}
		return nil
	})
}

// Log returns the recent console output, which the caller must not change.
// It does not wake an idle machine.
func (m *Machine) Log() (recent []byte) {
	_ = m.peek(func() { // a machine that is gone or unreadable has none
		if cover, _ := m.lookAtCover(); cover != nil {
			recent = cover.Scrollback
		} else {
			recent = m.output.Recent()
		}
	})
	return recent
}

// ErrNoDevice means that a machine's type lacks the screen or drives asked for.
var ErrNoDevice = errors.New("no such device")

type missingDevice struct{ machine, device string }

func (e missingDevice) Error() string { return fmt.Sprintf("%s has no %s", e.machine, e.device) }
func (missingDevice) Unwrap() error   { return ErrNoDevice }

// Frame returns the picture on the machine's screen. It does not wake an idle machine.
func (m *Machine) Frame() (frame *image.Paletted, err error) {
	err = m.tryWith(m.peek, func() error {
		cover, err := m.lookAtCover()
		if err != nil {
			return err
		}
		if cover != nil {
			frame = cover.Frame()
		} else if m.probe.stopped() && m.probe.picture != nil {
			frame = m.probe.picture
		} else if screen, ok := timeline.As[emulator.Screen](&m.timeline); ok {
			frame = screen.Frame()
		}
		if frame == nil {
			return missingDevice{m.name, "screen"}
		}
		return nil
	})
	return frame, err
}

// ReadDrives calls f between two of the guest's instructions.
func (m *Machine) ReadDrives(f func(emulator.Drives) error) error {
	return m.try(func() error {
		drives, ok := timeline.As[emulator.Drives](&m.timeline)
		if !ok {
			return missingDevice{m.name, "drives"}
		}
		return f(drives)
	})
}

// ChangeDrives is ReadDrives for an f that writes. It returns once that is on disk.
func (m *Machine) ChangeDrives(f func(emulator.Drives) error) error {
	return m.change(func() error {
		return m.timeline.Change(func(guest emulator.Machine) error {
			drives, ok := guest.(emulator.Drives)
			if !ok {
				return missingDevice{m.name, "drives"}
			}
			return f(drives)
		})
	})
}
