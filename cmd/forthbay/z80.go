package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"forthbay/emulator/z80"
	"forthbay/emulator/z80/asm"
)

const (
	comOrigin     = 0x100
	z80MemorySize = 0x10000
)

type z80Commands struct {
	Asm    z80AsmCommand    `cmd:"" help:"Assemble source in pasmo's syntax."`
	Disasm z80DisasmCommand `cmd:"" help:"Print a program as source that assembles to the same bytes."`
}

// hostFiles opens any path, since a source may include one from above its folder.
type hostFiles struct{}

func (hostFiles) Open(name string) (fs.File, error) {
	if name == "-" {
		return os.Stdin, nil
	}
	return os.Open(name)
}

type z80AsmCommand struct {
	File    string `arg:"" help:"The source; - is standard input."`
	Output  string `short:"o" placeholder:"FILE" help:"Where the program goes; - is standard output. The default is the source's name with .com."`
	Symbols string `placeholder:"FILE" help:"Also write the labels to this file, in pasmo's form."`
}

func (c *z80AsmCommand) Run() error {
	if c.Output == "" && c.File == "-" {
		return errors.New("standard input has no name to give the program; name the output with -o")
	}
	if c.Output == "" {
		c.Output = strings.TrimSuffix(c.File, filepath.Ext(c.File)) + ".com"
	}
	switch {
	case sameFile(c.Output, c.File) || sameFile(c.Symbols, c.File):
		return fmt.Errorf("%s is the source, and would be overwritten; name another file to write", c.File)
	case filepath.Clean(c.Symbols) == filepath.Clean(c.Output):
		return fmt.Errorf("the program and its symbols cannot both go to %s", c.Output)
	}
	program, err := asm.Assemble(hostFiles{}, filepath.ToSlash(c.File))
	if err != nil {
		return err
	}
	if len(program.Code) == 0 {
		return fmt.Errorf("%s holds no code or data", c.File)
	}
	if strings.EqualFold(filepath.Ext(c.Output), ".com") && program.Origin != comOrigin {
		fmt.Fprintf(os.Stderr, "warning: %s starts at %04Xh, but CP/M loads it at 0100h; is `org 100h` missing?\n", c.Output, program.Origin)
	}
	if err := writeOutput(c.Output, program.Code); err != nil || c.Symbols == "" {
		return err
	}
	return writeOutput(c.Symbols, []byte(program.SymbolFile()))
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	second, otherErr := os.Stat(b)
	return err == nil && otherErr == nil && os.SameFile(first, second)
}

func writeOutput(name string, data []byte) error {
	if name == "-" {
		_, err := os.Stdout.Write(data)
		return err
	}
	return os.WriteFile(name, data, 0o666)
}

type z80DisasmCommand struct {
	File    string     `arg:"" help:"The program; - is standard input."`
	Origin  z80Address `default:"0x100" placeholder:"ADDRESS" help:"Where its first byte is loaded. The default is 0x100, as for a .COM file."`
	Symbols string     `placeholder:"FILE" help:"Take labels from this file, in pasmo's form."`
}

func (c *z80DisasmCommand) Run() error {
	file, err := hostFiles{}.Open(c.File)
	if err != nil {
		return err
	}
	defer file.Close()
	room := z80MemorySize - int(c.Origin)
	code, err := io.ReadAll(io.LimitReader(file, int64(room)+1))
	if err != nil {
		return err
	}
	if len(code) > room {
		return fmt.Errorf("%s is longer than the %d bytes from %04Xh to the end of memory", c.File, room, c.Origin)
	}
	symbols := new(asm.Program)
	if c.Symbols != "" { // such a file is source too
		if symbols, err = asm.Assemble(hostFiles{}, filepath.ToSlash(c.Symbols)); err != nil {
			return err
		}
	}
	_, err = fmt.Print(z80.Listing(code, uint16(c.Origin), symbols.Symbols))
	return err
}

// A z80Address is decimal, or hexadecimal as in 0x100, 100h and $100.
type z80Address uint16

func (a *z80Address) UnmarshalText(text []byte) error {
	lower := strings.ToLower(string(text))
	digits, base := strings.TrimSuffix(strings.TrimPrefix(strings.TrimPrefix(lower, "0x"), "$"), "h"), 16
	if digits == lower {
		base = 10
	}
	value, err := strconv.ParseUint(digits, base, 16)
	if err != nil || base == 10 && len(digits) > 1 && digits[0] == '0' { // 0100 looks hexadecimal
		return fmt.Errorf("%q is not an address; write one from 0 to 0xFFFF, such as 256, 0x100 or 100h", text)
	}
	*a = z80Address(value)
	return nil
}
