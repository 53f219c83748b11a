package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"forthbay/config"
	"forthbay/console/local"
	"forthbay/emulator/catalog"
)

type runCommand struct {
	Type  string   `arg:"" choices:"${types}" help:"The type of machine: ${types}."`
	Files []string `arg:"" optional:"" name:"file" help:"The source files to type in. The first may instead be a ROM or an exported machine to start from, or a .COM program to run with the other files on A:."`

	Strict  bool          `group:"Scripts and CI" help:"Stop at the first error, with status 1."`
	Quiet   bool          `group:"Scripts and CI" help:"Print only what the program prints: no banner, echo or prompt."`
	Timeout time.Duration `group:"Scripts and CI" placeholder:"TIME" help:"Stop after this long, such as 10s, with status 124, and say where the program was."`
	Command []string      `group:"Scripts and CI" sep:"none" placeholder:"LINE" help:"Type this line in place of standard input. Repeat the flag for more lines."`
	Args    string        `group:"Scripts and CI" placeholder:"TEXT" help:"Give the .COM program this command line."`

	Drive  []local.Drive `group:"Files" sep:"none" placeholder:"B=DIR" help:"Fill a drive from a folder or a disk image. Repeat the flag for more drives."`
	Save   string        `group:"Files" placeholder:"DIR" help:"At the end, copy the files that the guest made or changed into this folder; those of drive B: go into DIR/B."`
	Text   []string      `group:"Files" placeholder:"PATTERN" help:"Give the files that match, such as '*.ASM', CP/M's line ends, and convert them back when they are saved."`
	Screen string        `group:"Files" placeholder:"FILE" help:"At the end, write the screen to this PNG file."`
	Scale  int           `group:"Files" default:"1" enum:"1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16" help:"Magnify the picture of --screen, up to 16 times."`

	Debug    bool             `group:"The machine" help:"Run under the debugger, which reads its commands from standard input."`
	Standard bool             `group:"The machine" help:"Start antforth in Forth-2012 mode."`
	Clock    config.Frequency `group:"The machine" placeholder:"RATE" help:"Run at this speed, such as 8MHz, and not as fast as possible."`
	Terminal string           `group:"The machine" default:"" enum:",vt52,adm3a" placeholder:"KIND" help:"Emulate a vt52 or adm3a terminal for the guest."`
	Keys     string           `group:"The machine" default:"" enum:",wordstar" placeholder:"KIND" help:"With wordstar, turn the arrow and paging keys into that editor's control keys."`
	MenuKey  *config.Key      `group:"The machine" placeholder:"KEY" help:"Open the menu with this key in place of ctrl-t, or turn it off."`
	Binary   bool             `group:"The machine" help:"Pass every byte to and from the guest unchanged, as XMODEM needs."`
}

func typeNames() string {
	var names []string
	for _, t := range catalog.Types() {
		names = append(names, t.Name)
	}
	return strings.Join(names, ", ")
}

// Validate is called by the parser, whose errors give the status for bad usage.
func (c *runCommand) Validate() error {
	for _, pattern := range c.Text {
		if _, err := filepath.Match(pattern, ""); err != nil {
			return fmt.Errorf("--text %s: %w", pattern, err)
		}
	}
	if c.Debug && c.Binary {
		return errors.New("--debug needs the terminal for itself, which --binary gives wholly to the guest")
	}
	if c.Timeout < 0 {
		return fmt.Errorf("--timeout %v: must not be negative", c.Timeout)
	}
	return nil
}

func (c *runCommand) Run() error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	s := config.Default().Defaults
	s.Type, s.Clock, s.Terminal, s.Keys, s.Binary = c.Type, c.Clock, c.Terminal, c.Keys, c.Binary
	s.Strict, s.Quiet, s.Standard = c.Strict, c.Quiet, c.Standard
	if c.MenuKey != nil {
		s.MenuKey = *c.MenuKey
	}
	return local.Run(ctx, local.Job{
		Settings: s, Files: c.Files, Arguments: c.Args, Commands: c.Command, Timeout: c.Timeout, Debug: c.Debug,
		Drives: c.Drive, TextPatterns: c.Text, SaveDir: c.Save, Screen: c.Screen, Scale: c.Scale,
	}, os.Stdin, os.Stdout)
}
