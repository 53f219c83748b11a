package antforth

import (
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

// The editor has tests of its own. These are for how the Forth uses it.
func TestEditing(t *testing.T) {
	const up, left = "\x1b[A", "\x1b[D"
	for _, tt := range []struct{ name, keys, want string }{
		{"the prompt", "13 ." + left + left + left + "2\n", "123  ok"},
		{"history", "5 .\n6 .\n" + up + up + "\n", "5  ok"},
		{"ACCEPT", "PAD PAD 9 ACCEPT TYPE\nac" + left + "b\n", "abc ok"},
		{"ACCEPT has no history", "PAD PAD 9 ACCEPT TYPE\n" + up + "a\n", "a ok"},
		{"ACCEPT completes nothing", "PAD PAD 9 ACCEPT TYPE\nSWA\t\n", "SWA\t ok"},
	} {
		d := boot(t)
		var got string
		for _, key := range tt.keys { // the editor's state must outlast each restart
			got += d.Type(string(key))
			d.Restart()
		}
		if !strings.HasSuffix(got, "\n"+tt.want+"\r\n") {
			t.Errorf("%s: got %q, want it to end in %q", tt.name, got, tt.want)
		}
	}
}

func TestAKeyLongAfterEscapeCounts(t *testing.T) {
	d := boot(t)
	d.Type("\x1b")
	d.Elapse(time.Second)
	wantOutput(t, d, "7 .\n", "7 .\r\n7  ok\r\n")
}

func TestExactBytes(t *testing.T) {
	for _, tt := range []struct{ name, typed, want string }{
		{"prompt", "1 .\n", "1 .\r\n1  ok\r\n"},
		{"bank in the prompt", "5 BANK! 1 PROMPT-SHOW-BANK\n", "5 BANK! 1 PROMPT-SHOW-BANK\r\n[5] ok\r\n"},
		{"error", "foo\n", "foo\r\nfoo ?\r\nerror -13: undefined word\r\n"},
		{"rub out", "1\b\n", "1\b \b\r\n ok\r\n"},
		{"Ctrl-C at the prompt", "1 .\x032 .\n", "1 .^C\r\n2 .\r\n2  ok\r\n"},
		{"Ctrl-C in KEY", "KEY\n\x03", "KEY\r\nerror -28\r\n"},
		{"Ctrl-C in ACCEPT", "PAD 9 ACCEPT\na\x03", "PAD 9 ACCEPT\r\na^C\r\nerror -28\r\n"},
		{"a full ACCEPT", "PAD 2 ACCEPT .\nab3 .\n", "PAD 2 ACCEPT .\r\nab\r\n2  ok\r\n3 .\r\n3  ok\r\n"},
		{"EMIT", "9 EMIT 10 EMIT 255 EMIT\n", "9 EMIT 10 EMIT 255 EMIT\r\n\t\n\xff ok\r\n"},
		{"cursor", "PAGE 4 9 AT-XY\n", "PAGE 4 9 AT-XY\r\n\x1b[2J\x1b[1;1H\x1b[10;5H ok\r\n"},
		{".TASKS", "TASK .TASKS\n", "TASK .TASKS\r\n   0 * AWAKE\r\n   1   ASLEEP\r\n ok\r\n"},
	} {
		t.Run(tt.name, func(t *testing.T) { wantOutput(t, boot(t), tt.typed, tt.want) })
	}
}

func TestBinaryLine(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{Binary: true})
	d.Settle()
	wantOutput(t, d, "1\r\n2\n", "1\r\n ok\r\n2\r\n ok\r\n")
	wantOutput(t, d, "KEY .\r\n\x03", "KEY .\r\n3  ok\r\n")
}
