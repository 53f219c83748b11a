// Train chooses the pairs of instructions that the Z80's amd64 core runs as one,
// from what the programs in bench/testdata/training execute. It needs sdcc. From
// the top of the checkout:
//
//	go run ./bench/train > emulator/z80/internal/genamd64/pairs.txt
//	go generate ./emulator/z80
package main

import (
	"cmp"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"forthbay/bench/internal/programs"
	"forthbay/emulator/z80"
)

const (
	// pairCount keeps the generated file under 20,000 lines.
	pairCount = 7000
	// unseenWeight lets an opcode that no program ran pair with the commonest.
	unseenWeight = 0.03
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

type pair struct{ first, last byte }

// choose takes every pair that ran, and then those whose halves are most common,
// which is what carries over to other programs. Square roots keep one hot loop
// from drowning the rest.
func choose(profiles []*profile) []pair {
	var weights [0x100]float64
	for _, p := range profiles {
		for code, count := range p.opcodes {
			weights[code] += math.Sqrt(float64(count) / float64(p.total))
		}
	}
	var candidates []pair
	scores := map[pair]float64{}
	for i := range 0x10000 {
		c := pair{byte(i >> 8), byte(i)}
		if !c.isPossible() {
			continue
		}
		candidates = append(candidates, c)
		scores[c] = (weights[c.first] + unseenWeight) * (weights[c.last] + unseenWeight)
		if slices.ContainsFunc(profiles, func(p *profile) bool { return p.pairs[c] }) {
			scores[c] = math.Inf(1)
		}
	}
	slices.SortStableFunc(candidates, func(a, b pair) int { return cmp.Compare(scores[b], scores[a]) })
	return candidates[:pairCount]
}

// isPossible reports whether the first is one byte that does not branch, and the last no prefix.
func (p pair) isPossible() bool {
	first, size := z80.Disassemble([]byte{p.first, 0, 0, 0}, 0)
	mnemonic, _, _ := strings.Cut(first, " ")
	return size == 1 && !slices.Contains([]string{"db", "jp", "ret", "rst", "halt"}, mnemonic) &&
		!slices.Contains([]byte{0xCB, 0xDD, 0xED, 0xFD}, p.last)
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
