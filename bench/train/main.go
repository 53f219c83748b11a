// Train chooses the pairs of instructions that the Z80's amd64 core runs as one,
// from what the programs in bench/testdata/training execute. It needs sdcc. From
// the top of the checkout:
//
//	go run ./bench/train > emulator/z80/internal/genamd64/pairs.txt
//	go generate ./emulator/z80
package main

import (
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"forthbay/bench/internal/programs"
)

func main() {
	if err := train(); err != nil {
		log.Fatal(err)
	}
}

func train() error {
	list, err := programs.In("bench/testdata/training")
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "forthbay-train")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	var profiles []*profile
	for _, p := range append(list, programs.Program{Name: "bench", Machine: "cpm", Source: "bench/testdata/bench.asm"}) {
		found, err := profileOf(p, dir)
		if err != nil {
			return fmt.Errorf("%s: %w", p.Source, err)
		}
		profiles = append(profiles, found)
	}
	_, err = fmt.Print(format(choose(profiles)))
	return err
}

func format(pairs []pair) string {
	var lasts [0x100][]byte
	for _, p := range pairs {
		lasts[p.first] = append(lasts[p.first], p.last)
	}
	var text strings.Builder
	for first, list := range &lasts {
		if slices.Sort(list); len(list) > 0 {
			fmt.Fprintf(&text, "%02X  % X\n", first, list)
		}
	}
	return text.String()
}
