package salad

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
)

func TestBytesOnTheLine(t *testing.T) {
	long := strings.Repeat("x", 100_000)
	longest := strings.Repeat(" ", 252) + "7 ."
	for _, tt := range []struct {
		name        string
		binary      bool
		typed, want string
	}{
		{"LF gains a CR", false, "1 cr .\n", "1 cr .\r\n\r\n1 ok\r\n"},
		{"binary LF", true, "1 cr .\n", "1 cr .\n\n1 ok\n"},
		{"CR, NUL and tab are white space", true, "1\r2\x00+\t.\n", "1\r2\x00+\t.\n3 ok\n"},
		{"DEL erases", false, "12\x7f .\n", "12\b .\r\n1 ok\r\n"},
		{"nothing to erase", false, "\b\b1 .\n", "\b\b1 .\r\n1 ok\r\n"},
		{"binary DEL", true, "word \x7f nip swap lb .\n", "word \x7f nip swap lb .\n127 ok\n"},
		{"keys are not text", false, "1\x1b[A2 .\n", "12 .\r\n12 ok\r\n"},
		{"binary keys are text", true, "\\ \x1b[A\n", "\\ \x1b[A\n ok\n"},
		{"other sequences are text", false, "\\ \x1b[2J\x1b\x1b[Bx\n", "\\ \x1b[2J\x1bx\r\n ok\r\n"},
		{"Ctrl-C at a quiet prompt", false, "1\x03.\n", "1\x03.\r\n1 ok\r\n"},
		{"255 bytes", true, longest + "\n", longest + "\n7 ok\n"},
		{"256 bytes", true, longest + " \n", longest + " \nfault: line too long\n ok\n"},
		{"257 bytes less two", true, longest + "ab\b\b\n", longest + "ab\b\b\n7 ok\n"},
		{"a flood", true, long + "\n", long + "\nfault: line too long\n ok\n"},
		{"a fault ends the output line", true, "1 . x\n", "1 . x\n1\nfault: unknown word x\n ok\n"},
		{"the count stops at 255", true, "36 lb .\n" + longest + "\n", "36 lb .\n255 ok\n" + longest + "\n7 ok\n"},
		{"a word reads ahead", true, "34 lb . 34 lb .\nA", "34 lb . 34 lb .\n650 ok\n"},
		{"halt keeps the rest", true, "1 halt 2 +\n.\n", "1 halt 2 +\n.\n3 ok\n"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d, _ := bootWith(t, emulator.Options{Binary: tt.binary})
			if got := d.Paste(tt.typed); got != tt.want {
				t.Errorf("got %.400q, want %.400q", got, tt.want)
			}
		})
	}
}

func TestKeysSplitAnywhere(t *testing.T) {
	for sequence, want := range map[string]string{
		up: "20", down: "11", left: "18", right: "9", "\x1b[2~": "7",
		"\x1bOA": "20", "\x1bOB": "11", "\x1bOD": "18", "\x1bOC": "9",
	} {
		for cut := range len(sequence) {
			d := boot(t)
			d.Type("c: key [ 40 lb ` . 40 lb ` . halt ] ; ' key 1 isr\n")
			got := d.Type(sequence[:cut])
			d.Restart()
			if got += d.Type(sequence[cut:]); got != want+"0" {
				t.Errorf("%q cut at %d: two reads of the port gave %q, want %s and 0", sequence, cut, got, want)
			}
		}
	}
}

func TestKeysKeepTheirPlaceInAPaste(t *testing.T) {
	got := boot(t).Type("c: key [ 40 lb ` . halt ] ; ' key 1 isr\n" + up + left + "\n" + down)
	if want := " ok\r\n2018\r\n ok\r\n11"; !strings.HasSuffix(got, want) {
		t.Errorf("got %q, want it to end in %q", got, want)
	}
}

func TestEscapeAloneBecomesText(t *testing.T) {
	d := boot(t)
	d.Scripted = true
	if got := d.Type("\x1b[") + d.Elapse(escapeWait/2); got != "" {
		t.Errorf("echoed %q while a key may still follow", got)
	}
	d.Restart()
	if got := d.Elapse(escapeWait); got != "\x1b[" || d.Last.Wake != 0 {
		t.Errorf("echoed %q and wakes at %v, want both bytes and no wake-up", got, d.Last.Wake)
	}
}

func TestPasteArrivesWhole(t *testing.T) {
	const (
		// These send on one byte, and all that wait.
		one = "c: one #[ [ 36 lb 0? ] 0 #jmp [ 34 lb putc ] 0 # ]# ; "
		all = "c: all #[ 0 # [ one 36 lb /0? ] 0 #loop ]# ; "
		// This lets only every 30th tick go on.
		seldom = "c: seldom [ pad lw 1+ pad snw 30 >=? drop 1 jmp halt pad , 0 stw drop ] ; "
		spin   = "c: spin #[ [ 127 127 ] 0 # [ 1- dup /0? ] 0 #loop [ drop ] ]# ; "
	)
	var paste strings.Builder
	for i := 0; paste.Len() < 2*maxHeld; i++ {
		fmt.Fprintf(&paste, "%d\x1b[m\t", i)
	}
	for _, tt := range []struct{ name, tick, serial string }{
		{"a timer handler takes a byte a tick", "one", "' halt"},
		{"a timer handler seldom looks", "seldom all", "' halt"},
		{"a serial handler takes a byte a run, beside a slow timer handler", "spin", "' echo"},
		{"the serial handler is set later", "seldom ] ' echo lit2 [ , 0 , isr", "' halt"},
		{"the serial handler is replaced later", "seldom ] ' echo lit2 [ , 0 , isr", "' deaf"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := boot(t)
			d.Type(one + all + "\n" + seldom + spin + "\nc: echo [ one halt ] ; c: deaf [ , halt ] ;\n")
			d.Type(fmt.Sprintf("c: tick [ %s halt ] ; ' tick 2 isr %s 0 isr\n", tt.tick, tt.serial))
			d.Queue(paste.String())
			var got string
			for ; len(got) < paste.Len() && d.Now < 10*time.Minute; d.Restart() {
				got += d.Elapse(time.Second)
			}
			if got != paste.String() || d.Errors+d.Faults > 0 {
				t.Errorf("%d of %d bytes came back, ending in %q", len(got), paste.Len(), got[max(len(got)-60, 0):])
			}
		})
	}
}

// A piped session ends when the machine wants input.
func TestUnreadTextIsWorkOnlyWhileTheTimerHandlerReads(t *testing.T) {
	d := boot(t)
	d.Type("c: tick [ 34 lb putc halt ] ; ' tick 2 isr ' halt 0 isr\n")
	text := strings.Repeat("0123456789", 10)
	if got := d.Type(text); got != text {
		t.Errorf("a handler that reads sent %q", got)
	}
	d.Break()
	d.Type(counter + " ' halt 0 isr\n")
	start := d.Now
	if d.Type(text); d.Now-start > (patientTicks+1)*tickPeriod {
		t.Errorf("a handler that does not read kept the session for %v", d.Now-start)
	}
}
