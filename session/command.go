package session

import (
	"context"
	"io"
	"time"

	"forthbay/emulator"
	"forthbay/internal/screen"
	"forthbay/session/internal/input"
	"forthbay/session/internal/timeline"
)

// Lead says that the guest draws for this viewer's terminal, which has the given
// size, and that it is the one to answer when the guest asks a terminal something.
func (v *Viewer) Lead(columns, rows int) {
	v.machine.output.Lead(v.reader, screen.Size{Columns: columns, Rows: rows})
}

// Leads reports whether no other viewer has called Lead since this one did.
func (v *Viewer) Leads() bool { return v.machine.output.Leads(v.reader) }

// AttachForCommand is Attach without the recent output, for [Viewer.Command].
func (m *Machine) AttachForCommand(ctx context.Context, client *Client) (v *Viewer, err error) {
	// The boot banner is no answer to the command.
	if err := m.awaitBoot(ctx); err != nil {
		return nil, err
	}
	err = m.try(func() error {
		if m.timeline.Paused() {
			return errPaused
		}
		v = m.attach(client, &input.Source{}, nil)
		m.output.SkipReplay(v.reader)
		return nil
	})
	return v, err
}

// TypeCommand types a line once no script has the turn. If that takes long, it
// tells the viewer why and calls waiting.
func (v *Viewer) TypeCommand(line string, waiting func()) error {
	m := v.machine
	nag := time.AfterFunc(scriptPatience, func() {
		_ = m.do(func() { m.output.Tell(v.reader, m.obstacle(v.client)) }) // a machine that is gone has dismissed everyone
		waiting()
	})
	err := m.until(v.gone, func() bool {
		v.troubles = m.troubles
		return m.piping == nil
	})
	if nag.Stop(); err == nil {
		_, err = io.WriteString(v, line+string(rune(m.Enter())))
	}
	return err
}

// FinishAtPrompt is [Viewer.Finish] that goes on while a program reads the keys.
func (v *Viewer) FinishAtPrompt() error {
	m := v.machine
	return m.until(v.gone, func() bool {
		_, knows := timeline.As[emulator.Prompter](&m.timeline)
		done := m.answered(v.source.End()) && !m.boot.active && (!knows || m.timeline.Halted() || m.prompt().Reading)
		if done {
			m.dismiss(v, io.EOF)
		}
		return done
	})
}

// Verdict saves the machine after a command, and returns [ErrReported] if the
// guest has reported an error since that was typed.
func (v *Viewer) Verdict() error {
	m := v.machine
	if err := m.save(); err != nil {
		return err
	}
	return m.try(func() error {
		switch {
		case m.troubles > v.troubles:
			return ErrReported
		case m.state() == Wrecked:
			return errWrecked
		}
		return nil
	})
}
