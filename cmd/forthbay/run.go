package main

import (
	"context"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"forthbay/config"
	"forthbay/console/local"
	"forthbay/emulator/catalog"
)

type runCommand struct {
	Type  string   `arg:"" help:"One of ${types}."`
	Files []string `arg:"" optional:"" name:"file" help:"Source files to type in; or a .COM program and the files it needs; or a ROM, then source files."`

	Args     string           `placeholder:"TEXT" help:"Command line for the .COM program."`
	Save     string           `placeholder:"DIR" help:"At the end, copy the files on A: that the guest made or changed into this folder."`
	Screen   string           `placeholder:"FILE" help:"At the end, write the screen to this PNG file."`
	Scale    int              `default:"1" enum:"1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16" help:"Magnify that picture."`
	Clock    config.Frequency `placeholder:"RATE" help:"Pace the machine, such as 8MHz."`
	Terminal string           `default:"" enum:",vt52,adm3a" placeholder:"KIND" help:"Translate the guest's vt52 or adm3a cursor codes."`
	Binary   bool             `help:"Pass every byte unchanged."`
}

func typeNames() string {
	var names []string
	for _, t := range catalog.Types() {
		names = append(names, t.Name)
	}
	return strings.Join(names, ", ")
}

func (c *runCommand) Run() error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	settings := config.Default().Defaults
	settings.Type, settings.Clock, settings.Terminal, settings.Binary = c.Type, c.Clock, c.Terminal, c.Binary
	return local.Run(ctx, local.Job{
		Settings: settings, Files: c.Files, Arguments: c.Args, SaveDir: c.Save, Screen: c.Screen, Scale: c.Scale,
	}, os.Stdin, os.Stdout)
}
