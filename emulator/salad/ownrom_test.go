package salad

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/emulator/salad/internal/asm"
	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
)

// bootOwn boots a ROM whose source starts at its reset address.
func bootOwn(t *testing.T, source string) (*machinetest.Driver, string) {
	t.Helper()
	program, err := asm.Assemble(asm.File{Name: t.Name(), Text: ".org 128\n" + source})
	if err != nil {
		t.Fatal(err)
	}
	program.Image[0] = 128
	return bootWith(t, emulator.Options{ROM: program.Image[:4096]})
}

func TestROMSize(t *testing.T) {
	for size, valid := range map[int]bool{0: false, 1: false, 2: true, 16384: true, 16385: false} {
		_, err := Type.New(emulator.Options{ROM: make([]byte, size)})
		if valid != (err == nil) || err != nil && !strings.Contains(err.Error(), "2 to 16384 bytes") {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
}

func TestROMThatFaultsAtBoot(t *testing.T) {
	d, output := bootWith(t, emulator.Options{ROM: []byte{0, 0}})
	if output != "fault: pc at 0\r\n ok\r\n" || d.Faults != 1 {
		t.Errorf("%d faults and %q", d.Faults, output)
	}
	if output := d.Type(strings.Repeat("unread\n", 100)); output != "" || d.Last.Wake != 0 {
		t.Errorf("input printed %q, and it wakes at %v", output, d.Last.Wake)
	}
}

// Like the original, this ROM buffers a line, and gives up with INT 0 and in*
// at the end of a token.
func TestUnknownWordAsTheOriginalReportsIt(t *testing.T) {
	d, _ := bootOwn(t, `
	        9472 9216 ASTOREW 9218 ASTOREW DROP serial 4096 ASTOREW DROP HALT
	serial: 36 ILOADB CNZERO JMP(.byte) HALT
	.byte:  34 ILOADB 10 CEQ JMP(.line)
	        9216 ILOADW SWAP STOREB INC 9216 ASTOREW DROP LOOP(serial)
	.line:  9218 9216 MEMCPYW 0 INT`)
	got := d.Type("1 frob\nnext\n")
	if want := "fault: unknown word frob\r\n ok\r\nfault: unknown word next\r\n ok\r\n"; got != want || d.Errors != 2 {
		t.Errorf("%d errors and %q, want 2 and %q", d.Errors, got, want)
	}
}

func TestSerialHandlerThatTakesNothingRunsOncePerArrival(t *testing.T) {
	d, _ := bootOwn(t, `
	        serial 4096 ASTOREW key 4100 ASTOREW HALT
	serial: 36 ILOADB 48 ADD 35 ASTOREB DROP HALT
	key:    34 ILOADB 35 ASTOREB DROP HALT`)
	if got := d.Type("ab") + d.Type("") + d.Type("c") + d.Type(up+up); got != "23a2b1" {
		t.Errorf("got %q, want 23a2b1", got)
	}
}

func TestUnreadTextDoesNotBlockTheKeys(t *testing.T) {
	d, _ := bootOwn(t, `
	      tick 4104 ASTOREW key 4100 ASTOREW HALT
	tick: NOP HALT
	key:  40 ILOADB 35 ASTOREB DROP HALT`)
	if got := d.Type(strings.Repeat("x", 1000) + up); got != "\x14" {
		t.Errorf("got %q, want the code of Up", got)
	}
}

func TestROMsOwnTimerHandlerFaultsOnce(t *testing.T) {
	d, _ := bootOwn(t, "tick 4104 ASTOREW DROP HALT tick: RET")
	if d.Elapse(time.Second); d.Faults != 1 || d.Last.Wake != 0 {
		t.Errorf("%d faults, and it wakes at %v", d.Faults, d.Last.Wake)
	}
}

func FuzzROM(f *testing.F) {
	const typed = "c: t [ 1 ` . halt ] ; ' t 2 isr\n\x1b[A\x1b[\x03x\n"
	f.Add(rom.Image, typed)
	random := rand.New(rand.NewPCG(1, 0))
	for range 40 {
		image := make([]byte, 2+random.IntN(core.MemorySize-1))
		for i := range image {
			image[i] = byte(random.Uint32())
		}
		image[1] %= byte(len(image)>>8) + 1 // so that it starts in its own code
		f.Add(image, typed)
	}
	f.Fuzz(func(t *testing.T, image []byte, typed string) {
		if len(image) < minROMSize || len(image) > core.MemorySize {
			t.Skip()
		}
		const budget = 80_000
		d := machinetest.New(t, Type, emulator.Options{ROM: image})
		for round := range 6 {
			if round == 4 {
				d.Machine.Break()
			}
			d.Queue(typed)
			if d.Slice(budget); d.Last.Cycles > budget+toolCost+byteCost*core.MemorySize*8 {
				t.Fatalf("ran %d cycles on a budget of %d", d.Last.Cycles, budget)
			}
			d.Now += tickPeriod
			d.Restart() // every state that a guest can reach must be accepted
		}
	})
}
