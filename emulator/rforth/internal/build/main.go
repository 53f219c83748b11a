// Build assembles the folder firmware into rforth.bin.
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"forthbay/emulator/rfo/asm"
)

// topics are the source files, in the order of their code in memory.
var topics = []string{
	"boot", "reader", "interpreter", "numbers", "strings", "dictionary",
	"emit", "compiler", "control", "locals", "tools", "inlines", "words", "variables",
}

func assemble(folder string) ([]byte, error) {
	var source []byte
	for _, topic := range topics {
		text, err := os.ReadFile(filepath.Join(folder, topic+".rfo"))
		if err != nil {
			return nil, err
		}
		source = append(source, text...)
	}
	return asm.Assemble(source)
}

func main() {
	code, err := assemble("firmware")
	if err == nil {
		err = os.WriteFile("rforth.bin", code, 0o644)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
