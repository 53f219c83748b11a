// Forthbay hosts persistent emulated computers and serves their consoles.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"

	"forthbay/console/local"
	"forthbay/internal/screen"
	"forthbay/internal/version"
	"forthbay/session"
)

type commandLine struct {
	Serve    serveCommand    `cmd:"" help:"Run the daemon, and print the commands that connect to it."`
	Run      runCommand      `cmd:"" help:"Run one throw-away machine on this terminal or on pipes."`
	Examples examplesCommand `cmd:"" help:"List the example programs, or print one."`
	Z80      z80Commands     `cmd:"" name:"z80" help:"Assemble and disassemble Z80 programs."`
	RFO      rfoCommands     `cmd:"" name:"rfo" help:"Assemble and disassemble RFO programs."`
	RFOrth   rforthCommands  `cmd:"" name:"rforth" help:"Work with the RFOrth firmware."`
	Check    checkCommand    `cmd:"" help:"Check the configuration, and list its mistakes."`
	Version  versionCommand  `cmd:"" help:"Print the version."`

	Completion completionCommand `cmd:"" help:"Print the script that makes a shell complete this command."`
	Complete   completeCommand   `cmd:"" hidden:""`
	Man        manCommand        `cmd:"" help:"Print the man page."`

	ShowVersion kong.VersionFlag `name:"version" hidden:""`
}

type versionCommand struct{}

func (versionCommand) Run() error {
	_, err := fmt.Println(versionLine())
	return err
}

func versionLine() string {
	return fmt.Sprintf("forthbay %s (%s, %s/%s)", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// Exit statuses.
const (
	statusFailed  = 1
	statusUsage   = 2
	statusTimeout = 124 // as timeout(1) has it
)

func main() {
	parser := kong.Must(&commandLine{},
		kong.Name("forthbay"),
		kong.Description("Persistent emulated computers, with their serial consoles on SSH, telnet, a pty and the browser."),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{"version": versionLine(), "types": typeNames()})
	arguments := os.Args[1:]
	if len(arguments) == 0 || arguments[0] == "help" {
		arguments = append(arguments[min(1, len(arguments)):], "--help")
	}
	command, err := parser.Parse(arguments)
	if err != nil {
		fmt.Fprintf(os.Stderr, "forthbay: %v; see `forthbay help`\n", err)
		os.Exit(statusUsage)
	}
	if err := command.Run(); errors.Is(err, local.ErrTimeout) {
		os.Exit(statusTimeout)
	} else if err != nil {
		report(err)
		os.Exit(statusFailed)
	}
}

func report(err error) {
	if errors.Is(err, session.ErrReported) {
		return // in the machine's own output
	}
	for line := range strings.Lines(screen.Printable(err.Error()) + "\n") {
		fmt.Fprint(os.Stderr, "error: ", line)
	}
}
