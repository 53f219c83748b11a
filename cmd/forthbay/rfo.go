package main

import (
	"fmt"
	"io"
	"os"

	"forthbay/emulator/rfo/asm"
	"forthbay/emulator/rforth"
	"forthbay/internal/text"
)

type rfoCommands struct {
	Asm    asmCommand    `cmd:"" help:"Turn source into a listing to paste."`
	Disasm disasmCommand `cmd:"" help:"Turn a listing into source."`
}

type rforthCommands struct {
	Listing listingCommand `cmd:"" help:"Print the firmware as a listing for an rfo machine."`
}

type textFile struct {
	File string `arg:"" help:"The file to read; - is standard input."`
}

// convert prints the program in the file in its other form.
func (f textFile) convert(parse func([]byte) ([]byte, error), format func([]byte) string) error {
	content, err := f.read()
	if err != nil {
		return err
	}
	code, err := parse(content)
	if err != nil {
		return err
	}
	_, err = fmt.Print(format(code))
	return err
}

func (f textFile) read() ([]byte, error) {
	if f.File != "-" {
		return text.ReadFile(f.File)
	}
	content, err := io.ReadAll(os.Stdin)
	if err != nil {
		return nil, err
	}
	return text.Decode(content)
}

type asmCommand struct{ textFile }

func (c *asmCommand) Run() error { return c.convert(asm.Assemble, asm.Listing) }

type disasmCommand struct{ textFile }

func (c *disasmCommand) Run() error { return c.convert(asm.ParseListing, asm.Disassemble) }

type listingCommand struct{}

func (listingCommand) Run() error {
	listing, err := rforth.Listing()
	if err == nil {
		_, err = fmt.Print(listing)
	}
	return err
}
