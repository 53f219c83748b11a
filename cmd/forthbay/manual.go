package main

import (
	"fmt"

	"github.com/alecthomas/kong"

	"forthbay/cmd/forthbay/internal/usage"
	"forthbay/console/ctl"
	"forthbay/internal/version"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"The shell: bash, zsh or fish."`
}

func (c *completionCommand) Run(parsed *kong.Context) error {
	_, err := fmt.Print(usage.Script(parsed.Model, c.Shell))
	return err
}

// completeCommand is what those scripts run.
type completeCommand struct {
	Words []string `arg:"" sep:"none"`
}

func (c *completeCommand) Run(parsed *kong.Context) error {
	lines, paths := usage.Complete(parsed.Model, c.Words)
	if paths {
		lines = append(lines, usage.Paths)
	}
	for _, line := range lines {
		if _, err := fmt.Println(line); err != nil {
			return err
		}
	}
	return nil
}

type manCommand struct{}

func (manCommand) Run(parsed *kong.Context) error {
	control := [][2]string{{"ssh -p 2222 ctl@HOST COMMAND", "Runs one of these on a daemon."}}
	_, err := fmt.Print(usage.Man(parsed.Model, version.String(),
		usage.Section{Title: "CONTROL COMMANDS", Entries: append(control, ctl.Summaries()...)},
		usage.Section{Title: "SIGNALS", Entries: [][2]string{
			{"SIGHUP", "The daemon reads its configuration and its certificate again."},
			{"SIGINT, SIGTERM", "The daemon saves every machine, and stops."},
		}},
		usage.Section{Title: "EXIT STATUS", Entries: [][2]string{
			{"0", "Success."},
			{fmt.Sprint(statusFailed), "The command failed, or the machine reported an error."},
			{fmt.Sprint(statusUsage), "The command line is wrong."},
			{fmt.Sprint(statusTimeout), "The time that --timeout gave is over."},
		}},
		usage.Section{Title: "FILES", Entries: [][2]string{
			{"~/.config/forthbay/forthbay.toml", "The configuration, if there is one."},
			{"~/.local/state/forthbay", "The machines, the invited users and the SSH host keys."},
			{"/usr/share/doc/forthbay/docs", "The whole manual, where the Debian package puts it."},
		}},
	))
	return err
}
