package rom

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"math"
	"strings"

	"forthbay/emulator/salad/internal/asm"
	"forthbay/emulator/salad/internal/core"
)

//go:embed src
var sources embed.FS

var (
	kernelFiles = []string{"kernel.asm", "tools.asm", "scaffold.asm"}
	forthFiles  = []string{
		"instructions.sf", "memory.sf", "compiler.sf", "labels.sf", "system.sf",
		"text.sf", "font.sf", "screen.sf", "hash.sf", "boot.sf",
	}
)

// Build assembles a small kernel, which then compiles the rest from saladforth
// source on an emulated CPU. The result is [Image].
func Build() ([]byte, error) { return build(read(kernelFiles), read(forthFiles)) }

func read(names []string) (files []asm.File) {
	for _, name := range names {
		text, err := sources.ReadFile("src/" + name)
		if err != nil {
			panic(err) // the list above names a file that is not there
		}
		files = append(files, asm.File{Name: name, Text: string(text)})
	}
	return files
}

// A builder is the machine that compiles the ROM. Its one device is ReportPort.
type builder struct {
	cpu     *core.CPU
	symbols map[string]int
	report  []byte
}

func build(kernel, forth []asm.File) ([]byte, error) {
	program, err := asm.Assemble(kernel...)
	if err != nil {
		return nil, err
	}
	b := &builder{symbols: program.Symbols}
	b.cpu = core.New(program.Image[:], b)
	if err := b.run("begin"); err != nil {
		return nil, err
	}
	for _, file := range forth {
		for i, line := range strings.Split(file.Text, "\n") {
			if err := b.compile(line); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", file.Name, i+1, err)
			}
		}
		if b.cpu.DSZ != 0 {
			return nil, fmt.Errorf("%s leaves %d cells on the stack", file.Name, b.cpu.DSZ)
		}
	}
	return bytes.Clone(b.cpu.Memory()[:Size]), nil
}

func (b *builder) compile(line string) error {
	if len(line) >= LineSize {
		return fmt.Errorf("the line is over %d bytes", LineSize-1)
	}
	for i := range len(line) {
		b.cpu.SetByte(Line+i, line[i])
	}
	b.cpu.SetWord(Unparsed, Line)
	b.cpu.SetWord(LineEnd, uint16(Line+len(line)))
	err := b.run("compile_line")
	switch here := int(b.cpu.Word(Here)); {
	case here > b.symbols["scan_vetted"] && here < b.symbols["tools_end"]:
		return errors.New("the nameless routines have run into the tools")
	case here > Size && here < b.symbols["scaffold"]:
		return fmt.Errorf("the ROM is over %d bytes", Size)
	}
	return err
}

func (b *builder) run(routine string) error {
	b.cpu.SetVector(0, uint16(b.symbols[routine]))
	b.cpu.Interrupt(0)
	if _, fault := b.cpu.Run(math.MaxInt32); fault != nil {
		return fmt.Errorf("%s (%w)", b.report, fault)
	}
	return nil
}

func (b *builder) In(byte) byte { return 0 }

func (b *builder) Out(port, value byte) {
	if port == ReportPort {
		b.report = append(b.report, value)
	}
}
