package main

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"forthbay/emulator/z80"
)

const (
	// pairCount keeps the generated file under 20,000 lines.
	pairCount = 8000
	// chanceWeight is the part of a pair's score that its halves earn apart.
	chanceWeight = 0.005
)

type pair struct{ first, last byte }

// choose takes every pair that ran. It guesses the rest mostly from how often
// pairs of their kind ran, since other programs will use other registers.
func choose(profiles []*profile) []pair {
	ran, kindWeights := map[pair]bool{}, map[[2]string]float64{}
	for _, p := range profiles {
		counts := map[[2]string]int{}
		for c, count := range p.pairs {
			ran[c] = true
			counts[c.kinds()] += count
		}
		for kind, count := range counts {
			kindWeights[kind] += p.weight(count)
		}
	}
	weights, shares := weighOpcodes(profiles)
	var candidates []pair
	scores := map[pair]float64{}
	for i := range 0x10000 {
		c := pair{byte(i >> 8), byte(i)}
		if !c.isPossible() {
			continue
		}
		candidates = append(candidates, c)
		scores[c] = kindWeights[c.kinds()]*shares[c.first]*shares[c.last] + chanceWeight*weights[c.first]*weights[c.last]
		if ran[c] {
			scores[c] = math.Inf(1)
		}
	}
	slices.SortStableFunc(candidates, func(a, b pair) int { return cmp.Compare(scores[b], scores[a]) })
	return candidates[:pairCount]
}

// weight takes a square root, to keep one hot loop from drowning the rest.
func (p *profile) weight(count int) float64 { return math.Sqrt(float64(count) / float64(p.total)) }

// weighOpcodes returns how common each opcode is, and its share of its kind. Half
// of both is spread evenly over the kind.
func weighOpcodes(profiles []*profile) (weights, shares [0x100]float64) {
	sums, sizes := map[string]float64{}, map[string]float64{}
	for code, kind := range &kinds {
		for _, p := range profiles {
			weights[code] += p.weight(p.opcodes[code])
		}
		sums[kind] += weights[code]
		sizes[kind]++
	}
	for code, kind := range &kinds {
		if sums[kind] > 0 {
			weights[code] = (weights[code] + sums[kind]/sizes[kind]) / 2
			shares[code] = weights[code] / sums[kind]
		}
	}
	return weights, shares
}

// kinds has each opcode's text, less what a programmer might as well have chosen otherwise.
var kinds = func() (kinds [0x100]string) {
	for code := range kinds {
		kinds[code], _ = z80.Disassemble([]byte{byte(code), 0, 0, 0}, 0)
	}
	for _, rule := range [][2]string{
		{`^(jr|jp|ret|call) (n?z|n?c)\b.*`, "branch"},
		{`^(add a,|adc a,|sub |sbc a,|and |x?or |cp )`, "alu "},
		{`^alu \(hl\)`, "alu r"},
		{`^(inc|dec)`, "count"},
		{`^r[lr]c?a`, "rotate"},
		{`\b[bcdehl]\b`, "r"},
		{`\b(bc|de|hl)\b`, "rr"},
	} {
		pattern := regexp.MustCompile(rule[0])
		for code, kind := range &kinds {
			kinds[code] = pattern.ReplaceAllString(kind, rule[1])
		}
	}
	return kinds
}()

func (p pair) kinds() [2]string { return [2]string{kinds[p.first], kinds[p.last]} }

// isPossible reports whether the first is one byte that does not branch, and the last no prefix.
func (p pair) isPossible() bool {
	first, size := z80.Disassemble([]byte{p.first, 0, 0, 0}, 0)
	mnemonic, _, _ := strings.Cut(first, " ")
	return size == 1 && !slices.Contains([]string{"db", "jp", "ret", "rst", "halt"}, mnemonic) &&
		!slices.Contains([]byte{0xCB, 0xDD, 0xED, 0xFD}, p.last)
}
