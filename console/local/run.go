// Package local runs one throw-away machine on this process's terminal or pipes.
package local

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"forthbay/config"
	"forthbay/console/internal/picture"
	"forthbay/console/internal/terminal"
	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/session"
)

// A Job says what to run.
type Job struct {
	Settings config.Machine
	// Files are typed in, unless the first is a program for the drives or a ROM.
	Files     []string
	Arguments string // the program's command line
	SaveDir   string // where to put the files that the guest has written
	Screen    string // where to put a PNG of the screen at the end
	Scale     int
}

// Run returns when the input is used up and answered, the program ends, or the
// operator leaves. It wraps [session.ErrReported] if the guest reported an error.
func Run(ctx context.Context, job Job, in, out *os.File) error {
	typ, err := catalog.Find(job.Settings.Type)
	if err != nil {
		return err
	}
	load, err := sortFiles(typ, &job)
	if err != nil {
		return err
	}
	m, stop, err := session.Throwaway(job.Settings, func(guest emulator.Machine) error {
		if _, ok := guest.(emulator.Screen); !ok && job.Screen != "" {
			return fmt.Errorf("%s has no screen", typ.Name)
		}
		return load.onto(guest, job)
	})
	if err != nil {
		return err
	}
	defer stop()
	err = converse(ctx, m, in, out)
	if keepErr := errors.Join(saveScreen(m, job), load.saveChanged(m, job.SaveDir)); keepErr != nil {
		return keepErr
	}
	return err
}

func converse(ctx context.Context, m *session.Machine, in, out *os.File) error {
	client := &session.Client{User: "you", Transport: "local", Since: time.Now()}
	switch {
	case !term.IsTerminal(int(in.Fd())):
		return m.Pipe(ctx, client, in, out)
	case !term.IsTerminal(int(out.Fd())):
		// Nobody could see what they typed.
		return m.Pipe(ctx, client, strings.NewReader(""), out)
	}
	cooked, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		return err
	}
	line := struct {
		io.Reader
		io.Writer
	}{in, out}
	err = (&terminal.Terminal{Machine: m, Operator: terminal.Owner{Is: client}, Line: line}).Run(ctx)
	return errors.Join(err, term.Restore(int(in.Fd()), cooked))
}

func saveScreen(m *session.Machine, job Job) error {
	if job.Screen == "" {
		return nil
	}
	frame, err := m.Frame()
	if err != nil {
		return err
	}
	return os.WriteFile(job.Screen, picture.PNG(frame, job.Scale), 0o666)
}
