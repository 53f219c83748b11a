package asm_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"forthbay/emulator/z80/asm"
	"forthbay/emulator/z80/internal/opcode"
	"forthbay/internal/testenv"
)

// agreeWithPasmo assembles dir/name both ways.
func agreeWithPasmo(t *testing.T, dir, name string) {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "out.bin")
	command := exec.Command(testenv.Program(t, "pasmo"), name, binary, binary+".sym")
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("pasmo: %v\n%s", err, output)
	}
	want, err := os.ReadFile(binary)
	if err != nil {
		t.Fatal(err)
	}
	program, err := asm.Assemble(os.DirFS(dir), name)
	if err != nil {
		t.Fatal(err)
	}
	// pasmo lists local labels too, under numbers.
	wantSymbols := regexp.MustCompile(`(?m)^\d.*\n`).ReplaceAllString(testenv.Text(t, binary+".sym"), "")
	if got := program.SymbolFile(); got != wantSymbols {
		t.Errorf("the symbols are\n%s\npasmo has\n%s", got, wantSymbols)
	}
	if got := program.Code; !bytes.Equal(got, want) {
		at := 0
		for at < min(len(got), len(want)) && got[at] == want[at] {
			at++
		}
		t.Errorf("from offset %d: % X, pasmo has % X", at, got[at:min(at+8, len(got))], want[at:min(at+8, len(want))])
	}
}

func TestPasmoAgreesOnEveryInstruction(t *testing.T) {
	var source strings.Builder
	for _, values := range []map[string]string{
		{"n": "0A5h", "(n)": "(0FEh)", "nn": "1234h", "(nn)": "(0FEDCh)", "rel": "$+129", "(ix+d)": "(ix+127)", "(iy+d)": "(iy-128)"},
		{"n": "-1", "(n)": "(0)", "nn": "-2", "(nn)": "(1)", "rel": "$-126", "(ix+d)": "(ix-1)", "(iy+d)": "(iy)"},
	} {
		for _, model := range opcode.All() {
			copies := len(model.Prefix) == 2 && !strings.HasSuffix(model.String(), ")")
			if text := model.String(); copies || text == "in f,(c)" || text == "out (c),0" {
				continue // pasmo has no notation for these
			}
			in := opcode.Instruction{Mnemonic: model.Mnemonic}
			for _, operand := range model.Operands {
				if value, ok := values[operand]; ok {
					operand = value
				}
				in.Operands = append(in.Operands, operand)
			}
			fmt.Fprintf(&source, "\t%s\n\t%s\n", &in, strings.ToUpper(in.String()))
		}
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "all.asm"), []byte(source.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	agreeWithPasmo(t, dir, "all.asm")
}

func TestPasmoAgreesOnSyntax(t *testing.T) { agreeWithPasmo(t, "testdata", "syntax.asm") }

func TestPasmoAgreesOnTheBenchmark(t *testing.T) {
	agreeWithPasmo(t, filepath.Join(testenv.Root(), "bench", "testdata"), "bench.asm")
}
