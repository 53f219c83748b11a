package rfo

import (
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

func TestExactOutput(t *testing.T) {
	for _, tt := range []struct{ name, typed, want string }{
		{"every kind of Enter", "x1\r.V\r\n.\n", "x1\r\n.V\r\n.\r\n1  ok\r\n"},
		{"backspace and DEL", "x12\b3\x7F.V\n.\n", "x12\b \b3\b \b.V\r\n.\r\n1  ok\r\n"},
		{"nothing to erase", "\b\x7F\n", "\r\n"},
		{"a character of several bytes", "Vé\b\n.\n", "Vé\b \b\r\n.\r\n ok\r\n"},
		{"arrow keys", "V\x1B[A\x1BOP\x1B[1;5C\n.\n", "V\r\n.\r\n ok\r\n"},
		{"Ctrl-C in a paste", "x1\nx2\x03", "x1\r\nx2\r\nerror: cancelled\r\n ok\r\n"},
		{"Ctrl-C outside a paste", "!he\x03\n", "!he\r\n\r\n"},
		{"a fault takes a fresh line", "x1.j\n.\n", "x1.j\r\n.\r\n1 \r\nfault: data stack underflow at x0003\r\n ok\r\n"},
		{"programs read Enter as 10", "v.v.V\n.\n\r\na", "v.v.V\r\n.\r\n10 97  ok\r\n"},
		{"readln edits", "x8Kx8m.V\n.\nab\x7F\n", "x8Kx8m.V\r\n.\r\nab\b \b\r\n1  ok\r\n"},
		{"Ctrl-C in a read discards input", "vV\n.\n\x03lost", "vV\r\n.\r\nfault: interrupted at x0000\r\n ok\r\n"},
		{"dump", "V\n.\n!dump 0 2\n", "V\r\n.\r\n ok\r\n!dump 0 2\r\nx0000 56 00  V.\r\n ok\r\n"},
	} {
		t.Run(tt.name, func(t *testing.T) { expect(t, boot(t).Type(tt.typed), tt.want) })
	}
}

func TestEndOfInputFinishesTheLine(t *testing.T) {
	expect(t, boot(t).Pipe("x1.V"), "x1.V\r\n1  ok\r\n")
}

func TestBinaryEchoesEveryByte(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{Binary: true})
	d.Type(":Echo readc emit &Echo jmp\r\n.\r\n")
	data := []byte("\n\r\n\r\r")
	for i := range 100_000 {
		data = append(data, byte(i))
	}
	expect(t, d.Type(string(data)), string(data))
}

func TestErrorsAndFaultsAreCounted(t *testing.T) {
	for _, tt := range []struct {
		name, typed    string
		errors, faults int
	}{
		{"refusals", "!nope\n?\n.\n", 2, 0},
		{"a program's line", ":M 'error: print cr 'error: print halt\n.\n", 2, 0},
		{"not at the start of a line", ":M 'no 'error: #2 show halt\n.\n", 0, 0},
		{"an echo", ":M #0 #0 readln halt\n.\nerror: typed\n", 0, 0},
		{"a line of a listing", ":M halt 'error: " + strings.Repeat("dup ", 61) + "\n.\n!code\n", 0, 0},
		{"faults, trapped or not", "x4zjj\n.\n", 0, 2},
	} {
		d := boot(t)
		if d.Type(tt.typed); d.Errors != tt.errors || d.Faults != tt.faults {
			t.Errorf("%s: %d errors and %d faults, want %d and %d", tt.name, d.Errors, d.Faults, tt.errors, tt.faults)
		}
	}
}

func TestPasteLimit(t *testing.T) {
	const program = ":M #1 print halt\n"
	comment := func(size int) string { return ";" + strings.Repeat("-", size-2) + "\n" }
	for name, tt := range map[string]struct{ paste, want string }{
		"at the limit":  {program + comment(maxPaste-len(program)), "1 ok 1 ok"},
		"one byte over": {program + comment(maxPaste-len(program)+1), "error: paste too large ok 7 ok"},
		"one huge line": {comment(2*maxPaste) + program, "error: paste too large ok 7 ok"},
	} {
		d := boot(t)
		d.Type("x7.V\n.\n" + tt.paste)
		d.Restart()
		if got := machinetest.WithoutEcho(d.Type(".\n!run\n"), []string{".", "!run"}); machinetest.Fold(got) != tt.want {
			t.Errorf("%s: got %q, want %q", name, got, tt.want)
		}
	}
}

func TestLongOutputComesInSlices(t *testing.T) {
	d := boot(t)
	d.Type("V" + strings.Repeat("M", 20_000) + "\n.\n")
	d.Queue("!list\n")
	first := d.Slice(1000)
	if len(first) > 20_000 || d.Last.Stop != emulator.Busy {
		t.Fatalf("%v after %d bytes", d.Last.Stop, len(first))
	}
	if n := strings.Count(first+d.Settle(), " dup\r\n"); n != 20_000 {
		t.Errorf("listed %d instructions", n)
	}
	d.Queue("!list\n")
	d.Slice(1000)
	expect(t, d.Break(), "\r\n ok\r\n")
}

func TestBreak(t *testing.T) {
	for _, tt := range []struct{ name, source, want string }{
		{"a loop", "x1x0T", "fault: interrupted at x000... ok"},
		{"a delay", "xFFFFx3nV", "fault: interrupted at x0007 ok"},
		{"readc", "x1vV", "fault: interrupted at x0002 ok"},
		{"readln", "x0x0mV", "fault: interrupted at x0004 ok"},
		{"a trap", "x4zvs.V", "fault: interrupted at x0003 0 ok"},
		{"the prompt", "V", ""},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := launch(t, tt.source)
			d.Restart()
			if got := d.Break(); !machinetest.Matches(got, tt.want) || len(d.Reports) > 0 {
				t.Errorf("got %q and %v, want %q and no report", got, d.Reports, tt.want)
			}
		})
	}
	t.Run("a paste", func(t *testing.T) {
		d := boot(t)
		d.Type("x1\nx2")
		expect(t, d.Break(), "\r\nerror: cancelled\r\n ok\r\n")
	})
	t.Run("a step that reads", func(t *testing.T) {
		d := boot(t)
		d.Type("vV\n.\na!step 2\n")
		expect(t, d.Break(), "fault: interrupted at x0000\r\n ok\r\n")
	})
}

func TestBreaksEndAProgramThatTrapsThemAll(t *testing.T) {
	d := launch(t, ":M #0 :H &H trap :*l &*l jmp")
	for range maxTrappedBreaks {
		d.Machine.Break()
		if d.Slice(1000); d.Last.Stop != emulator.Busy {
			t.Fatalf("the handler did not get the break: %v", d.Last.Stop)
		}
	}
	if output := d.Break(); !strings.HasSuffix(output, " ok\r\n") {
		t.Errorf("got %q, want the loader's prompt", output)
	}
}

func TestPolling(t *testing.T) {
	t.Run("in vain costs nothing", func(t *testing.T) {
		d := launch(t, ":M key key bor dup &*got jmp? drop #0 jmp :*got print halt")
		d.Restart()
		if d.Slice(1000); d.Last != (emulator.Result{Stop: emulator.Waiting}) {
			t.Fatalf("got %+v, want to wait", d.Last)
		}
		expect(t, d.Type("A"), "65  ok\r\n")
	})
	t.Run("while computing goes on", func(t *testing.T) {
		d := launch(t, ":M #50000 :*l key drop #1 sub dup &*l jmp? print halt")
		expect(t, d.Settle(), "0  ok\r\n")
	})
	t.Run("with a timeout naps", func(t *testing.T) {
		d := launch(t, ":M #0 #5 native :*l key drop #0 #6 native #200 lt &*l jmp? halt")
		d.Slice(100_000)
		if d.Last.Stop != emulator.Sleeping {
			t.Errorf("the machine is %v", d.Last.Stop)
		}
		if output := d.Settle(); output != " ok\r\n" || d.Now < 200*time.Millisecond || d.Now > 203*time.Millisecond {
			t.Errorf("printed %q at %v", output, d.Now)
		}
	})
}

func TestPulseIsOnWhileItSleeps(t *testing.T) {
	d := launch(t, ":M #0 drop &H trap #500 #1 #3 #16 native :H #3 #18 native print halt")
	if d.Last.Stop != emulator.Sleeping || d.Last.Wake.Round(time.Microsecond) != 500*time.Millisecond {
		t.Fatalf("got %+v", d.Last)
	}
	asleep := d.Machine.Snapshot()
	expect(t, d.Settle(), "0  ok\r\n")
	if err := d.Machine.Restore(asleep); err != nil {
		t.Fatal(err)
	}
	expect(t, d.Break(), "fault: interrupted at x0014\r\n1  ok\r\n")
}
