package session

import (
	"context"
	"image"

	"forthbay/emulator"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// Break discards the waiting input, and brings the guest back to its prompt.
func (m *Machine) Break(by *Client) error {
	return m.door.Try(func() error {
		m.debugger.YieldTo(by)
		m.audience.Interrupt(by, m.input.End())
		return nil
	})
}

// InProgram reports whether a program is running or waits for input, and not the guest's prompt.
func (m *Machine) InProgram() (busy bool, err error) {
	err = m.door.Try(func() error {
		busy = m.audience.InProgram()
		return nil
	})
	return busy, err
}

// Sync returns once the guest has taken any break, and its state is on disk.
func (m *Machine) Sync(ctx context.Context) error {
	if err := m.door.Until(ctx, func() bool { return !m.timeline.Kicked() || m.timeline.Paused() || m.audience.Presence().Stopped }); err != nil {
		return err
	}
	return m.keeper.Save()
}

// Reset makes the machine a new one, or a copy of its template, and returns once it has booted.
func (m *Machine) Reset(ctx context.Context, by *Client) error {
	if err := m.door.Try(func() error { return m.audience.Reset(by) }); err != nil {
		return err
	}
	if err := m.audience.AwaitBoot(ctx); err != nil {
		return err
	}
	return m.keeper.Save()
}

// Pause stops the guest and its clock, also across restarts, until Resume.
func (m *Machine) Pause(by *Client) error { return m.setPaused(true, "paused by "+by.User) }

// Resume undoes Pause.
func (m *Machine) Resume(by *Client) error { return m.setPaused(false, "resumed by "+by.User) }

func (m *Machine) setPaused(paused bool, notice string) error {
	return m.change(func() error {
		if m.timeline.Paused() != paused {
			m.ledger.SetPaused(paused)
			m.audience.Announce(notice)
		}
		return nil
	})
}

// ReadLog returns the recent console output, which the caller must not change.
// It does not wake an idle machine.
func (m *Machine) ReadLog() (recent []byte, err error) {
	if gone := m.door.Peek(func() {
		var cover *store.Record
		if cover, err = m.keeper.Cover(); cover != nil {
			recent = cover.Scrollback
		} else {
			recent = m.output.Recent()
		}
	}); gone != nil {
		return nil, gone
	}
	return recent, err
}

// Log is [Machine.ReadLog] without the reason why a machine that is gone or unreadable has none.
func (m *Machine) Log() (recent []byte) {
	recent, _ = m.ReadLog()
	return recent
}

// ErrNoDevice means that a machine's type lacks the screen or drives asked for.
var ErrNoDevice = profile.ErrNoDevice

// Frame returns the picture on the machine's screen. It does not wake an idle machine.
func (m *Machine) Frame() (frame *image.Paletted, err error) {
	err = m.door.TryPeek(func() error {
		cover, err := m.keeper.Cover()
		if err != nil {
			return err
		}
		if cover != nil {
			frame = cover.Frame()
		} else if past := m.debugger.Picture(); past != nil {
			frame = past
		} else if screen, ok := timeline.As[emulator.Screen](&m.timeline); ok {
			frame = screen.Frame()
		}
		if frame == nil {
			return m.profile.Lacks("screen")
		}
		return nil
	})
	return frame, err
}

// ReadDrives calls f between two of the guest's instructions.
func (m *Machine) ReadDrives(f func(emulator.Drives) error) error {
	return m.door.Try(func() error {
		drives, ok := timeline.As[emulator.Drives](&m.timeline)
		if !ok {
			return m.profile.Lacks("drives")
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
				return m.profile.Lacks("drives")
			}
			return f(drives)
		})
	})
}
