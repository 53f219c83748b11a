// Build assembles the firmware into antforth.com, in the current folder. The
// image is kept in the repository so that no machine has to wait for the assembler.
package main

import (
	"log"
	"os"

	"forthbay/emulator/z80/asm"
)

func main() {
	program, err := asm.Assemble(os.DirFS("firmware"), "main.asm")
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile("antforth.com", program.Code, 0o644); err != nil {
		log.Fatal(err)
	}
}
