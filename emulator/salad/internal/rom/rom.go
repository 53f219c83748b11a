// Package rom builds our saladforth ROM. It assembles a small kernel, which
// then compiles the rest from saladforth source on an emulated CPU.
package rom

import (
	"bytes"
	"embed"
	"fmt"
	"math"
	"strings"
	"sync"

	"forthbay/emulator/salad/internal/asm"
	"forthbay/emulator/salad/internal/core"
)

// The addresses of saladforth's variables and line buffer. They belong to the
// language, so the original ROM and every version of ours agree on them.
const (
	LineEnd  = 9216 // ine
	Unparsed = 9218 // in*
	Code     = 9220
	Last     = 9224
	Here     = 9228
	Inlining = 9232
	Line     = 9472 // tib
	LineSize = 256
)

// ReportPort takes the text of an error, which INT 0 then raises.
const ReportPort = 48

const size = 4096

//go:embed src
var sources embed.FS

var (
	kernelFiles = []string{"kernel.asm", "scaffold.asm"}
	forthFiles  = []string{
		"instructions.sf", "memory.sf", "compiler.sf", "labels.sf", "system.sf",
		"text.sf", "font.sf", "screen.sf", "hash.sf", "boot.sf",
	}
)

// Image returns the ROM, which is built on the first call. Callers share it.
var Image = sync.OnceValues(func() ([]byte, error) {
	return build(read(kernelFiles), read(forthFiles))
})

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
	return bytes.Clone(b.cpu.Memory()[:size]), nil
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
	if err := b.run("compile_line"); err != nil {
		return err
	}
	if here := int(b.cpu.Word(Here)); here > size && here < b.symbols["scaffold"] {
		return fmt.Errorf("the ROM is over %d bytes", size)
	}
	return nil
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
