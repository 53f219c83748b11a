package audience

import (
	"errors"
	"fmt"
	"time"

	"forthbay/session/internal/history"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// StartNew gives the machine a copy of its template, or else a new guest, which
// has its boot files typed in.
func (a *Audience) StartNew() error {
	start, err := a.prepareStart()
	if err == nil {
		start()
	}
	return err
}

func (a *Audience) prepareStart() (start func(), err error) {
	template, err := a.ledger.Template()
	if err != nil {
		return nil, err
	}
	if template == nil {
		guest, err := a.profile.NewGuest(nil)
		return func() {
			a.Install(guest, 0, a.profile.NewFirmware())
			a.boot.start(a.mistakes.count)
		}, err
	}
	guest, err := a.profile.NewGuest(template.State)
	return func() {
		a.Install(guest, template.Age, template.Firmware)
		a.room.output.Load(template.Scrollback)
	}, err
}

// Reset is StartNew as a step that undo takes back. It also ends a pause.
func (a *Audience) Reset(by *Client) error {
	start, err := a.prepareStart()
	if err != nil {
		return fmt.Errorf("cannot reset %s: %w", a.profile.Name, err)
	}
	if err := a.upheave(history.Move{Kind: history.Jump, Text: "reset"}, by, "reset by "+by.User); err != nil {
		return err
	}
	a.room.output.Restart()
	a.ledger.Counters.Resets++
	a.ledger.SetPaused(false)
	start()
	return nil
}

// Jump gives the machine another state, as a step that undo takes back.
func (a *Audience) Jump(to *store.Record, what string, by *Client) error {
	if p := a.profile; to.Type != p.Type.Name {
		return fmt.Errorf("that is a machine of type %s, and %s is of type %s", to.Type, p.Name, p.Type.Name)
	}
	return a.Move(history.Move{Kind: history.Jump, Text: what, To: to}, by, what+" by "+by.User)
}

// Move takes the machine to a move's state, and tells everyone the notice.
func (a *Audience) Move(move history.Move, by *Client, notice string) error {
	guest, err := a.profile.NewGuest(move.To.State)
	if err != nil {
		return fmt.Errorf("the stored machine is %w", err)
	}
	if err := a.upheave(move, by, notice); err != nil {
		return err
	}
	a.Install(guest, move.To.Age, move.To.Firmware)
	if move.To.HalfLine {
		a.guest.Break()
	}
	return nil
}

// upheave adds the step of a guest that is about to be replaced, and tells everyone.
func (a *Audience) upheave(move history.Move, by *Client, notice string) error {
	if err := a.ledger.AddStep(move, by.User); err != nil {
		return err
	}
	a.Announce(notice)
	if v := a.room.piping; v != nil {
		a.dismiss(v, errors.New(notice))
	}
	return nil
}

// Install makes guest the running one, with nothing typed at it.
func (a *Audience) Install(guest timeline.Guest, age time.Duration, firmware string) {
	a.ledger.Install(guest, age)
	a.ledger.Firmware = firmware
	a.guest.HoldClock(a.debugger.Stopped)
	a.abandonInput(a.input.End())
	a.mistakes.failed, a.mistakes.cycle = false, 0
}
