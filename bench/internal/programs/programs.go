// Package programs finds and builds the guest programs in bench/testdata.
package programs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"forthbay/emulator/z80/asm"
)

// A Program is a source file, whose name says which machine runs it.
type Program struct {
	Name    string
	Machine string
	Source  string // its path
}

// In returns the programs in a folder of bench/testdata. C and assembly are for
// cpm, and any other file's name starts with its machine's and a hyphen.
func In(folder string) ([]Program, error) {
	entries, err := os.ReadDir(folder)
	var list []Program
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		p := Program{Name: strings.TrimSuffix(entry.Name(), extension), Machine: "cpm", Source: filepath.Join(folder, entry.Name())}
		switch extension {
		case ".fth", ".sf":
			p.Machine, _, _ = strings.Cut(p.Name, "-")
			fallthrough
		case ".c", ".asm":
			list = append(list, p)
		}
	}
	return list, err
}

// Build returns the path of the file to give to `forthbay run`, which it makes in
// dir unless that is the source itself.
func (p Program) Build(dir string) (string, error) {
	com := filepath.Join(dir, p.Name+".com")
	switch filepath.Ext(p.Source) {
	case ".c":
		return com, p.compile(dir, com)
	case ".asm":
		program, err := asm.Assemble(os.DirFS(filepath.Dir(p.Source)), filepath.Base(p.Source))
		if err != nil {
			return "", err
		}
		return com, os.WriteFile(com, program.Code, 0o600)
	}
	return p.Source, nil
}

func (p Program) compile(dir, com string) error {
	start, object, hex := filepath.Join(dir, "crt0.rel"), filepath.Join(dir, "main.rel"), filepath.Join(dir, "main.ihx")
	for _, command := range [][]string{
		{"sdasz80", "-o", start, filepath.Join(filepath.Dir(p.Source), "..", "crt0.s")},
		{"sdcc", "-mz80", "-c", "-o", object, p.Source},
		{"sdcc", "-mz80", "--no-std-crt0", "--code-loc", "0x100", "--data-loc", "0", "-o", hex, start, object},
		{"sdobjcopy", "-I", "ihex", "-O", "binary", hex, com},
	} {
		if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %s: %w\n%s", p.Name, command[0], err, output)
		}
	}
	return nil
}
