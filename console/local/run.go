// Package local runs one throw-away machine on this process's terminal or pipes.
package local

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/term"

	"forthbay/config"
	"forthbay/console/internal/monitor"
	"forthbay/console/internal/picture"
	"forthbay/console/internal/terminal"
	"forthbay/console/local/internal/project"
	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/internal/screen"
	"forthbay/session"
)

// A Job says what to run.
type Job struct {
	Settings config.Machine
	// Files are typed in, unless the first is a program for the drives, a ROM or an export.
	Files     []string
	Arguments string // the program's command line
	SaveDir   string // where to put the files that the guest has written
	Screen    string // where to put a PNG of the screen at the end
	Scale     int

	Drives []Drive
	// TextPatterns match the files whose line ends are converted for CP/M and back.
	TextPatterns []string
	// Commands are typed in place of standard input.
	Commands []string
	Timeout  time.Duration // zero is none
	// Debug runs the machine under the monitor, which standard input then goes to.
	Debug bool
	// Errors gets what the host has to say. Nil means [os.Stderr].
	Errors io.Writer
}

// ErrTimeout means that a job's time ran out. Job.Errors has been told where the guest was.
var ErrTimeout = errors.New("the time ran out")

// Run returns when the input is used up and answered, the program ends, or the
// operator leaves. It wraps [session.ErrReported] if the guest reported an error.
func Run(ctx context.Context, job Job, in, out *os.File) error {
	typ, err := catalog.Find(job.Settings.Type)
	if err != nil && isExport(job.Settings.Type) {
		return fmt.Errorf("the machine's type comes before its file, as in `forthbay run antforth %s`", job.Settings.Type)
	} else if err != nil {
		return err
	}
	if job.Errors == nil {
		job.Errors = os.Stderr
	}
	files := &project.Project{TextPatterns: job.TextPatterns, WantsCR: typ.Name == "cpm", Warn: func(format string, arguments ...any) {
		job.tell(session.Remark{Message: fmt.Sprintf(format, arguments...)}, nil)
	}}
	if err := job.sortFiles(typ, files); err != nil {
		return err
	}
	m, stop, err := job.newMachine(func(guest emulator.Machine) error {
		if _, ok := guest.(emulator.Screen); !ok && job.Screen != "" {
			return fmt.Errorf("%s has no screen", typ.Name)
		}
		return job.loadDrives(guest, files)
	})
	if err != nil {
		return err
	}
	defer stop()
	err = job.withinTime(ctx, m, files, func(ctx context.Context) error { return job.converse(ctx, m, files, in, out) })
	if keepErr := errors.Join(saveScreen(m, job), saveFiles(m, job, files)); keepErr != nil {
		return keepErr
	}
	return err
}

// newMachine returns a new machine, or the one that the job's first file holds.
func (job *Job) newMachine(prepare func(emulator.Machine) error) (m *session.Machine, stop func(), err error) {
	if !job.opensExport() {
		return session.Throwaway(job.Settings, prepare)
	}
	export, err := os.Open(job.Files[0])
	if err != nil {
		return nil, nil, err
	}
	defer export.Close()
	if m, stop, err = session.ThrowawayFrom(export, job.Settings, prepare); err != nil {
		err = fmt.Errorf("%s: %w", job.Files[0], err)
	}
	return m, stop, err
}

// tell prints a remark, with the guest's files named as they are on the host.
func (job *Job) tell(r session.Remark, files *project.Project) {
	r.Places = slices.Clone(r.Places)
	for i, place := range r.Places {
		if !slices.Contains(job.Settings.BootFiles, place.File) {
			r.Places[i].File = files.HostPath(place.File)
		}
	}
	fmt.Fprintln(job.Errors, screen.Printable(r.String()))
}

// withinTime calls run, and ends it once the job's time is over.
func (job *Job) withinTime(ctx context.Context, m *session.Machine, files *project.Project, run func(context.Context) error) error {
	if job.Timeout == 0 {
		return run(ctx)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	where := make(chan session.Remark, 1)
	timer := time.AfterFunc(job.Timeout, func() {
		defer cancel()
		r, err := m.Whereabouts(fmt.Sprintf("stopped after %v (--timeout)", job.Timeout))
		if err != nil {
			r = session.Remark{Message: err.Error()}
		}
		where <- r
	})
	if err := run(ctx); timer.Stop() {
		return err
	}
	job.tell(<-where, files)
	return ErrTimeout
}

func (job *Job) converse(ctx context.Context, m *session.Machine, files *project.Project, in, out *os.File) error {
	client := &session.Client{User: "you", Transport: "local", Since: time.Now()}
	script := session.Script{In: strings.NewReader(""), Out: out, Remark: func(r session.Remark) { job.tell(r, files) }}
	switch {
	case job.Debug:
		return job.debug(ctx, m, client, in, out)
	case len(job.Commands) > 0:
		script.Name, script.In = "command", strings.NewReader(strings.Join(job.Commands, "\n")+"\n")
	case !term.IsTerminal(int(in.Fd())):
		script.In = in
	case !term.IsTerminal(int(out.Fd())):
		// Nobody could see what they typed.
	case job.Settings.Strict && len(job.Settings.Boot) > 0:
		// A strict run of files is a test, whose status somebody waits for.
	default:
		return attach(ctx, m, nil, client, in, out)
	}
	return m.Script(ctx, client, script)
}

func attach(ctx context.Context, m *session.Machine, mon *monitor.Monitor, client *session.Client, in, out *os.File) error {
	cooked, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		return err
	}
	line := struct {
		io.Reader
		io.Writer
	}{in, out}
	t := &terminal.Terminal{Machine: m, Operator: terminal.Owner{Is: client}, Line: line, Monitor: mon}
	defer t.FollowSize(out)()
	err = t.Run(ctx)
	return errors.Join(err, term.Restore(int(in.Fd()), cooked))
}

func saveFiles(m *session.Machine, job Job, files *project.Project) error {
	if job.SaveDir == "" {
		return nil
	}
	return m.ReadDrives(func(drives emulator.Drives) error { return files.Save(drives, job.SaveDir) })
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
