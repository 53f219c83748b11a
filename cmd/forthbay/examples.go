package main

import (
	"fmt"
	"os"
	"strings"

	"forthbay/emulator/catalog"
	"forthbay/internal/examples"
)

type examplesCommand struct {
	Type    string `arg:"" optional:"" choices:"${types}" help:"List only this machine type's examples: ${types}."`
	Example string `arg:"" optional:"" help:"Print this example's source."`
}

func (c *examplesCommand) Run() error {
	if c.Type == "" {
		return examples.List(os.Stdout, examples.All())
	}
	if c.Example == "" {
		c.Type, c.Example, _ = strings.Cut(c.Type, "/")
	}
	if _, err := catalog.Find(c.Type); err != nil {
		return err
	}
	if c.Example == "" {
		return examples.List(os.Stdout, examples.Of(c.Type))
	}
	example, err := examples.Find(c.Type, c.Example)
	if err == nil {
		_, err = fmt.Print(example.Source)
	}
	return err
}
