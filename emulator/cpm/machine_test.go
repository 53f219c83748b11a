package cpm

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/timer"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/z80/asm"
	"forthbay/internal/testenv"
)

// The sample is a machine of the first release, with "di" typed at its prompt.
// It is never made again.
func TestTheFirstReleasesFirmwareGoesOnWorking(t *testing.T) {
	unzipped, err := gzip.NewReader(strings.NewReader(testenv.Text(t, "testdata/first-release.json.gz")))
	testenv.Must(t, err)
	var snapshot emulator.Snapshot
	testenv.Must(t, json.NewDecoder(unzipped).Decode(&snapshot))
	d := machinetest.New(t, NewType(nil), emulator.Options{})
	testenv.Must(t, d.Machine.Restore(snapshot))
	expect(t, "at the prompt", d.Prompt().Reading, true)
	expect(t, "the rest of the line", d.Type("r\n"), "r\r\r\nA: NOTE     TXT\r\nA>")

	put(t, d, 'A', "T.COM", string(assemble(t, `bdos 8,2 \ ld hl,(6) \ call show.hl \ bdos 31 \ ld a,(hl) \ call show \ bios 9`)))
	put(t, d, 'A', "STOPKEY.COM", string(example(t, "emulator/cpm/testdata/stopkey.asm")))
	expectIn(t, d.Type("t\n"), "F406 40 ")
	expect(t, "at the prompt", d.Prompt().Reading, false)
	d.Restart()
	d.Break()
	expectIn(t, d.Paste("stopkey\ntype note.txt\nnone\n"), "0123456789\r\nA>type note.txt\r\r\nkept\r\nA>none")
	expect(t, "errors, faults and reports", fmt.Sprint(d.Errors, d.Faults, len(d.Reports)), "1 0 1")
}

func TestHeavyHostWorkEndsTheSlice(t *testing.T) {
	for _, work := range []string{`page 2,35h \ page 2,36h`, `bdos 27`, `bdos 17,5Ch`} {
		d := launch(t, emulator.Options{}, boardMacros+`again: `+work+` \ jr again`)
		d.Slice(1e6)
		if d.Slice(1e8); d.Last.Cycles > 1e6 {
			t.Errorf("%s: a slice of 100 million ran %d T-states", work, d.Last.Cycles)
		}
	}
}

// A host that sizes its slices by the time they take needs them to be full.
func TestLightHostWorkTakesNothingFromTheBudget(t *testing.T) {
	d := launch(t, emulator.Options{}, `again: bdos 11 \ bdos 2,'x' \ jr again`)
	if d.Slice(100_000); d.Last.Cycles < 100_000 {
		t.Errorf("a slice of 100000 ran %d T-states", d.Last.Cycles)
	}
}

func example(t testing.TB, path string) []byte {
	program, err := asm.Assemble(os.DirFS(testenv.Root()), path)
	if err != nil {
		t.Fatal(err)
	}
	return program.Code
}

func TestExamples(t *testing.T) {
	d := machinetest.Boot(t, typeWith(files{
		"HELLO.COM": example(t, "docs/examples/cpm/hello.asm"),
		"LINES.COM": example(t, "docs/examples/cpm/lines.asm"),
		"TEXT":      []byte(strings.Repeat("a line\r\n", 1203)),
	}))
	expectIn(t, d.Type("hello world\n"), "\r\nHello, WORLD\r\n")
	expectIn(t, d.Type("lines text\n"), "\r\n1203\r\n")
	expectIn(t, d.Type("lines none\n"), "\r\nNo such file\r\n")
	expect(t, "errors", d.Errors, 1)
}

// FuzzGuest runs any bytes as a program. Whatever they do, the state restores
// and a break brings back a prompt that works.
func FuzzGuest(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 0))
	for seed := range 60 {
		var code []byte
		for range 1 + random.IntN(200) {
			a, b, c := byte(random.Uint32()), byte(random.Uint32()), byte(random.Uint32())
			code = append(code, [][]byte{
				{0x11, 0x5C, 0, 0x0E, 12 + c%29, 0xCD, 5, 0}, // a disk function on the first FCB
				{0x3E, a % 0x44, 0x32, 0x5C + b%36, 0},       // a change to that FCB
				{0x01, a, b % 2, 0xCD, 24 + c%9*3, 0xFA},     // a disk entry of the BIOS
				{0x1E, 0xFF, 0x0E, 1 + c%11, 0xCD, 5, 0},     // a console function
				{0x3E, a % 0x44, 0xD3, 0x71 + b%2},           // paging
				{a, b, c},
			}[random.IntN(3+seed%4)]...)
		}
		f.Add(code)
	}
	f.Fuzz(func(t *testing.T, code []byte) {
		d := machinetest.New(t, typeWith(files{"T.COM": code, "X": make([]byte, 1000)}), emulator.Options{Terminal: "vt52"})
		d.Queue("t x\nsome input\n")
		for range 4 {
			d.Slice(250_000)
			d.Now += timer.Tick
			d.Restart()
		}
		for _, file := range drivesOf(d).Files('A') {
			expect(t, "size of "+file.Name, len(get(t, d, 'A', file.Name)), file.Size)
		}
		if d.Machine.(*machine).life.Rescue.Handler == 0 {
			if output := d.Break(); !strings.HasSuffix(output, ">") {
				t.Errorf("after a break: %q", output)
			}
		}
	})
}

func BenchmarkProgram(b *testing.B) {
	typ := typeWith(files{"BENCH.COM": example(b, "bench/testdata/bench.asm")})
	for b.Loop() {
		expectIn(b, machinetest.Boot(b, typ).Type("bench\n"), "BENCH C43A")
	}
}

func BenchmarkSnapshot(b *testing.B) {
	d := machinetest.Boot(b, typeWith(ccpFiles(b)))
	for b.Loop() {
		d.Machine.Snapshot()
	}
}

// BenchmarkSnapshotBesideABigFile changes another file of the drive each time.
func BenchmarkSnapshotBesideABigFile(b *testing.B) {
	d := machinetest.Boot(b, typeWith(files{"BIG": make([]byte, 7<<20)}))
	for b.Loop() {
		put(b, d, 'A', "SMALL", "x")
		d.Machine.Snapshot()
	}
}

func BenchmarkRestart(b *testing.B) {
	d := machinetest.Boot(b, typeWith(ccpFiles(b)))
	for b.Loop() {
		d.Restart()
	}
}
