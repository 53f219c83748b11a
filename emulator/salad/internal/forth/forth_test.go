package forth

import (
	"encoding/binary"
	"testing"

	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
)

func TestDefinitionEnd(t *testing.T) {
	for line, want := range map[string]string{
		"1 2 ; 3":             "1 2 ;",
		"; noinl >h x noinl":  "; noinl >h",
		"] c: next ;":         "]",
		`( ; ) " ;" ' ; ; 1`:  `( ; ) " ;" ' ; ;`,
		`x; ;x .( ;) \ ; c: `: "not ended",
	} {
		got := "not ended"
		if n, ended := DefinitionEnd([]byte(line)); ended {
			got = line[:n]
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

// FuzzMemory reads a dictionary that a program has scribbled on.
func FuzzMemory(f *testing.F) {
	f.Add([]byte("sq\x02\x00\xd0\xca\xd9\x03\x00w\x01\x00\x05"), uint16(9), uint16(12), uint16(13), "sq ; c: x")
	f.Fuzz(func(t *testing.T, words []byte, last, code, here uint16, line string) {
		m := make(Memory, core.MemorySize)
		copy(m, words)
		for addr, value := range map[int]uint16{rom.Last: last, rom.Code: code, rom.Here: here, rom.Unparsed: code, rom.LineEnd: here} {
			binary.LittleEndian.PutUint16(m[addr:], value)
		}
		m[rom.Inlining] = byte(here & 1)
		for e := range m.Entries() {
			if owner, ok := m.Owner(e.XT); !ok || owner.XT != e.XT || len(m.See(e)) < 2 {
				t.Errorf("%q does not own its code", e.Name)
			}
			m.Vet(e.Name, 1, 0)
		}
		m.Vet(m.LastToken(), 0, 0)
		m.Vet([]byte(line), 0, 0)
		if n, _ := DefinitionEnd([]byte(line)); n > len(line) {
			t.Errorf("%q ends at %d", line, n)
		}
	})
}
