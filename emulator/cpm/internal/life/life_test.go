package life

import (
	"bytes"
	"fmt"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/boardtest"
	"forthbay/emulator/cpm/internal/program"
	"forthbay/internal/testenv"
)

// steps are what a guest and its host can do, by letter.
var steps = map[rune]func(*Life){
	'd': func(l *Life) { l.board.CPU.Write(l.board.Firmware.BDOS, bytes.Repeat([]byte{0xE5}, 0x300)...) },
	'i': func(l *Life) { l.board.CPU.Write(l.board.Firmware.BIOS, make([]byte, 0x200)...) },
	'o': func(l *Life) { l.board.CPU.SP = 0x4000; l.Health.NoteBIOSCall() },
	'5': func(l *Life) { l.board.CPU.PC = l.board.Firmware.Entry; l.Health.NoteInstruction() },
	'r': (*Life).repair,
	'?': (*Life).Check,
	'w': (*Life).WarmBoot,
	'>': (*Life).GiveCommand,
	'b': func(l *Life) { l.Break(); l.TakeBreak() },
}

func TestHowALaunchedProgramEnds(t *testing.T) {
	for _, c := range []struct {
		name, steps string
		phase       Phase
		faults      int
	}{
		{"well", "w>", Exited, 0},
		{"with the BDOS overwritten", "dw>", Exited, 1},
		{"having gone on with the BIOS", "dow>", Exited, 0},
		{"and called the BDOS after all", "do5w>", Exited, 1},
		{"or put it back, and overwritten it again", "dor5dw>", Exited, 1},
		{"with the BIOS gone at two looks", "i??", Wrecked, 1},
		{"but not at two in a row", "i?r?i?", Running, 0},
		{"by a break out of a wreck", "i??b>", Exited, 1},
	} {
		b := boardtest.During(t, new(emulator.Line))
		l := New(b, program.New(b, emulator.Options{}))
		testenv.Must(t, l.Launch("t"))
		l.Start("")
		for _, step := range ">" + c.steps {
			steps[step](l)
		}
		if got, want := fmt.Sprint(l.Phase(), b.Tally.Result.Faults), fmt.Sprint(c.phase, c.faults); got != want {
			t.Errorf("%s: phase and faults are %s, want %s", c.name, got, want)
		}
	}
}
