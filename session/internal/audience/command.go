package audience

import (
	"io"
	"time"
)

// AttachForCommand is Attach without the recent output, for [Viewer.TypeCommand].
func (a *Audience) AttachForCommand(client *Client) (*Viewer, error) {
	if a.guest.Paused() {
		return nil, errPaused
	}
	v := a.Attach(client)
	a.room.output.SkipReplay(v.reader)
	return v, nil
}

// TypeCommand types a line once no script has the turn. If that takes long, it
// tells the viewer why and calls waiting.
func (v *Viewer) TypeCommand(line string, waiting func()) error {
	a := v.audience
	nag := time.AfterFunc(scriptPatience, func() {
		_ = a.door.Do(func() { v.Tell(a.obstacle(v.client)) }) // a machine that is gone has dismissed everyone
		waiting()
	})
	err := a.door.Until(v.gone, func() bool {
		v.troubles = a.mistakes.count
		return a.room.piping == nil && !a.guest.Kicked() // the answer to a break is not the command's
	})
	if nag.Stop(); err == nil {
		_, err = io.WriteString(v, line+string(rune(a.profile.Type.Enter)))
	}
	return err
}

// FinishAtPrompt is [Viewer.Finish] that goes on while a program reads the keys.
func (v *Viewer) FinishAtPrompt() error {
	a := v.audience
	return v.finishWhen(func() bool {
		return a.answered(v.source.End()) && !a.boot.active && (a.guest.Halted() || a.guest.mayBeAtPrompt())
	})
}

// Verdict saves the machine after a command, and returns [ErrReported] if the
// guest has reported an error since that was typed.
func (v *Viewer) Verdict() error {
	a := v.audience
	if err := a.host.Save(); err != nil {
		return err
	}
	return a.door.Try(func() error { return a.mistakes.verdict(v) })
}
