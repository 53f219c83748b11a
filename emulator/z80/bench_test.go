package z80

import (
	"bytes"
	"math"
	"os"
	"testing"

	"forthbay/emulator/z80/asm"
	"forthbay/internal/testenv"
)

const benchStates = 1_993_203_448

// runBench runs bench.asm with a trap for each of its two system calls, and
// returns what it prints and its own T-states.
func runBench(t testing.TB) (output string, states int64) {
	program, err := asm.Assemble(os.DirFS(testenv.Root()), "bench/testdata/bench.asm")
	if err != nil {
		t.Fatal(err)
	}
	c := &CPU{Registers: Registers{PC: program.Origin}}
	copy(c.Mem[:], []byte{0xED, Trap, 0, 0, 0, 0xED, Trap, 0xC9})
	copy(c.Mem[program.Origin:], program.Code)
	untilPrint, _ := c.Run(math.MaxInt64)
	text, _, _ := bytes.Cut(c.Mem[c.DE:], []byte("$"))
	untilExit, _ := c.Run(math.MaxInt64)
	const trapsAndReturn = 8 + 10 + 8
	return string(text), untilPrint + untilExit - trapsAndReturn
}

func TestBenchmarkProgram(t *testing.T) {
	if testing.Short() {
		t.Skip("two billion T-states")
	}
	if output, states := runBench(t); output != "BENCH C43A\r\n" || states != benchStates {
		t.Errorf("printed %q in %d T-states, want BENCH C43A in %d", output, states, benchStates)
	}
}

func BenchmarkCore(b *testing.B) {
	for b.Loop() {
		runBench(b)
	}
	b.ReportMetric(benchStates*float64(b.N)/b.Elapsed().Seconds()/1e6, "MHz")
}
