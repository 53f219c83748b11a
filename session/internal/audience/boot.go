package audience

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"forthbay/session/internal/input"
	"forthbay/session/internal/profile"
)

// bootPatience is how long anyone waits for a prompt. A boot file or a ROM may
// start a program that never shows one.
const bootPatience = 10 * time.Second

// maxBootErrors is how many errors in boot files are logged.
const maxBootErrors = 10

// A boot follows a new machine until it has answered its boot files.
type boot struct {
	profile *profile.Profile
	input   *input.Queue

	active   bool
	troubles int         // the machine's count at the start
	closing  *input.Text // a file whose end the guest is being told of
	logged   int         // errors
}

func (b *boot) start(troubles int) {
	b.active, b.troubles = true, troubles
	settings := &b.profile.Settings
	var files []input.BootFile
	for i, data := range settings.Boot {
		file := input.BootFile{Name: fmt.Sprintf("boot file %d", i+1), Bytes: data}
		if i < len(settings.BootFiles) {
			file.Name = settings.BootFiles[i]
		}
		if !settings.Binary {
			file.Bytes = bytes.ReplaceAll(data, []byte{'\n'}, []byte{b.profile.Type.Enter})
		}
		files = append(files, file)
	}
	b.input.SetBootFiles(files)
}

func (b *boot) end() {
	*b = boot{profile: b.profile, input: b.input}
	b.input.SetBootFiles(nil)
}

func (b *boot) logError(r Remark) {
	if r.Failure && b.active && b.logged < maxBootErrors {
		b.logged++
		b.profile.Log.Warn("an error in a boot file", "error", r.String())
	}
}

// AdvanceBoot types the next boot file once the guest has answered the last.
func (a *Audience) AdvanceBoot() {
	for b := &a.boot; b.active && a.answered(a.input.End()); {
		switch text := a.input.EndBootFile(); {
		case text != nil:
			b.closing = text
			a.guest.EndInput()
		case b.closing != nil:
			text, b.closing = b.closing, nil
			a.closeText(text, true)
		case !a.guest.Halted() && a.input.NextBootFile():
			a.input.Sift(a.guest.reader)
		default:
			if a.mistakes.count > b.troubles {
				a.profile.Log.Warn("the machine reported errors while it booted; its console shows them")
			}
			b.end()
		}
	}
}

func (a *Audience) worthWaitingFor() bool { return a.boot.active && a.guest.Age() < bootPatience }

// AwaitBoot is for other goroutines than the machine's.
func (a *Audience) AwaitBoot(ctx context.Context) error {
	errImpatient := errors.New("no prompt yet")
	ctx, cancel := context.WithTimeoutCause(ctx, bootPatience, errImpatient)
	defer cancel()
	err := a.door.Until(ctx, func() bool { return !a.worthWaitingFor() || a.guest.Paused() || a.debugger.Stopped || a.held })
	if errors.Is(err, errImpatient) {
		return nil
	}
	return err
}
