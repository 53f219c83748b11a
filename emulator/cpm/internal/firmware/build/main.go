// Build assembles the firmware in the current folder into system.bin.
package main

import (
	"fmt"
	"os"

	"forthbay/emulator/cpm/internal/firmware"
)

func main() {
	built, err := firmware.Assemble(os.DirFS("."))
	if err == nil {
		err = os.WriteFile("system.bin", built, 0o644)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
