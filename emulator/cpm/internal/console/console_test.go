package console

import (
	"testing"
	"time"

	"forthbay/emulator"
)

func connected(line emulator.Line) *Console {
	c, _ := New(emulator.Options{})
	c.Connect(&line)
	return &c
}

func TestWhenAPollSeesInput(t *testing.T) {
	const never = -1
	for _, c := range []struct {
		name   string
		line   emulator.Line
		manner Manner
		after  int64 // T-states
	}{
		{"a key", emulator.Line{In: []byte("a\r")}, Classic, 0},
		{"a script", emulator.Line{In: []byte("a\r"), Scripted: true}, Classic, maxHold},
		{"its Ctrl-C", emulator.Line{In: []byte("\x03"), Scripted: true}, Classic, interruptHold},
		{"on a binary line", emulator.Line{In: []byte("a\r"), Scripted: true, Binary: true}, Classic, 0},
		{"for a program that knows the host", emulator.Line{In: []byte("a\r"), Scripted: true}, Aware, 0},
		{"nothing", emulator.Line{Scripted: true}, Classic, never},
	} {
		console, got := connected(c.line), int64(never)
		console.Manner = c.manner
		for _, cycles := range []int64{0, interruptHold - 1, interruptHold, maxHold - 1, maxHold} {
			if got == never && console.Poll(100+cycles) {
				got = cycles
			}
		}
		if got != c.after {
			t.Errorf("%s: seen after %d T-states, want %d", c.name, got, c.after)
		}
	}
}

func TestOnlySleepAfterAPollCounts(t *testing.T) {
	c := connected(emulator.Line{In: []byte("a\r"), Scripted: true})
	c.Sleep(time.Hour)
	early := c.Poll(0)
	if c.Sleep(time.Hour); early || !c.Poll(1) {
		t.Errorf("seen at the first poll: %v, want only at the second", early)
	}
}

func TestAWithdrawnLineDoesNotShortenTheNextOnesWait(t *testing.T) {
	script := emulator.Line{In: []byte("a\r"), Scripted: true}
	c := connected(script)
	c.Poll(0)
	c.Connect(new(emulator.Line))
	c.Poll(1)
	if c.Connect(&script); c.Poll(maxHold) {
		t.Error("the next line was seen at once")
	}
}
