package timer

import (
	"testing"
	"time"

	"forthbay/emulator/z80"
)

func TestDates(t *testing.T) {
	for text, want := range map[string]Date{
		"1978-01-01T00:00:00Z": {Day: 1},
		"2000-02-29T19:09:59Z": {8095, 0x19, 0x09, 0x59},
		"1970-01-01T00:00:10Z": {Day: 1, Second: 0x10},
	} {
		var timer Timer
		at, _ := time.Parse(time.RFC3339, text)
		timer.Begin(7500 * time.Millisecond)
		if got, changes := timer.Date(at.Unix() - 7); got != want || changes != 8*time.Second {
			t.Errorf("%s: %+v until %v, want %+v until 8s", text, got, changes, want)
		}
	}
}

func TestARunSeesTheTimeOnlyWhenItUsesIt(t *testing.T) {
	var timer Timer
	cpu := new(z80.CPU)
	for _, step := range []struct {
		name string
		do   func()
		seen bool
	}{
		{"a wait with no end", func() { timer.Wait(Forever, true) }, false},
		{"a wait", func() { timer.Wait(1, true) }, true},
		{"a new hook", func() { timer.DeclareCounter(1, 0x100); timer.SetHook(1) }, true},
		{"the same hook", func() { timer.SetHook(1) }, false},
		{"a tick", func() { timer.TakeTick(cpu, 0) }, true},
	} {
		timer.Begin(timer.Now() + time.Second)
		if step.do(); timer.Seen() != step.seen {
			t.Errorf("%s: seen is %v", step.name, timer.Seen())
		}
	}
	if cpu.Mem[0x100] != 128 {
		t.Errorf("two seconds counted %d ticks", cpu.Mem[0x100])
	}
}

func TestRewindKeepsTheLengthOfAWait(t *testing.T) {
	var timer Timer
	timer.Begin(time.Hour)
	timer.Wait(64, false)
	timer.Begin(time.Second)
	wasAhead := timer.IsAhead()
	if timer.Rewind(); !wasAhead || timer.IsAhead() || timer.Deadline() != 2*time.Second {
		t.Errorf("ahead %v and then %v, with the deadline %v", wasAhead, timer.IsAhead(), timer.Deadline())
	}
}
