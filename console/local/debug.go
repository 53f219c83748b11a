package local

import (
	"context"
	"os"

	"golang.org/x/term"

	"forthbay/console/internal/monitor"
	"forthbay/session"
)

// programStart is where CP/M loads a .COM file.
const programStart = 0x100

// debug runs the machine under the monitor, which takes its commands from in.
func (job *Job) debug(ctx context.Context, m *session.Machine, client *session.Client, in, out *os.File) error {
	mon, err := monitor.Open(ctx, m, client)
	if err != nil {
		return err
	}
	defer mon.Close()
	if mon.FirstLines = job.Commands; job.runsProgram() {
		mon.FirstStop = programStart
	}
	if term.IsTerminal(int(in.Fd())) && term.IsTerminal(int(out.Fd())) {
		return attach(ctx, m, mon, client, in, out)
	}
	mon.ShowsOutput = true
	if err := mon.Start(ctx, out); err != nil {
		return err
	}
	return mon.Script(ctx, in, out, job.Errors)
}
