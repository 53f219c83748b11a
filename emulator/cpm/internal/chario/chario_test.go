package chario_test

import (
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/boardtest"
	"forthbay/emulator/cpm/internal/firmware"
)

func TestWhichKeyAnswersAnError(t *testing.T) {
	for _, c := range []struct {
		in              string
		scripted, takes bool
	}{{"dir\r", false, true}, {"dir\r", true, false}, {"x\r", true, true}, {"\rdir\r", true, true}, {"\x03dir\r", true, true}} {
		b := boardtest.During(t, &emulator.Line{In: []byte(c.in), Scripted: c.scripted})
		if b.IO.AnyKey(); (b.CPU.A != 0) != c.takes {
			t.Errorf("%+v: A is %02X", c, b.CPU.A)
		}
	}
}

func TestAProgramThatIgnoresIOByteKeepsItsConsole(t *testing.T) {
	for ignores, want := range map[bool]string{true: "x", false: ""} {
		line := new(emulator.Line)
		b := boardtest.During(t, line)
		b.CPU.Write(firmware.IOByte, 0x96) // CON:=BAT:
		b.IO.IgnoresIOByte, b.CPU.BC = ignores, 'x'
		if b.IO.Out(); string(line.Out) != want || len(b.Drives.Files('A')) != 1-len(want) {
			t.Errorf("ignoring is %v: sent %q, with the files %v", ignores, line.Out, b.Drives.Files('A'))
		}
	}
}
