package salad

import (
	"bytes"
	"fmt"
	"image"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

const counter = "c: tick [ pad dup lw 1+ stw drop halt ] ; ' tick 2 isr"

// expect types a line and compares what follows its echo, white space folded.
func expect(t *testing.T, d *machinetest.Driver, line, want string) {
	t.Helper()
	if got := machinetest.Fold(machinetest.WithoutEcho(d.Type(line+"\n"), []string{line})); got != want {
		t.Fatalf("typed %q\ngot  %q\nwant %q", line, got, want)
	}
}

func TestBanner(t *testing.T) {
	if _, banner := bootWith(t, emulator.Options{}); !strings.HasPrefix(banner, "saladforth \r\nAn independent") {
		t.Errorf("the banner is %q", banner)
	}
}

func TestTimer(t *testing.T) {
	d := boot(t)
	d.Type(counter + "\n")
	if d.Last.Stop != emulator.Waiting || d.Last.Wake != tickPeriod {
		t.Fatalf("%v until %v, want waiting for the first tick", d.Last.Stop, d.Last.Wake)
	}
	if d.Slice(1000); d.Last.Cycles != 0 {
		t.Errorf("ran %d cycles between ticks", d.Last.Cycles)
	}
	d.Elapse(time.Second)
	expect(t, d, "pad lw .", "20 ok")
	d.Now += time.Minute
	expect(t, d, "pad lw .", "21 ok") // the missed ticks are dropped

	d.Now = 0 // as after an import into a younger machine
	d.Elapse(time.Second + time.Millisecond)
	expect(t, d, "pad lw . ' halt 2 isr", "41 ok")
	if d.Last.Wake != 0 {
		t.Errorf("with no handler it wakes at %v", d.Last.Wake)
	}
}

func TestFailingHandlerFaultsOnce(t *testing.T) {
	for _, tt := range []struct{ source, press, want string }{
		{"c: h [ drop halt ] ; ' h 2 isr", "", "fault: underflow at 11269 (timer handler stopped) ok"},
		{"c: h ; ' h 2 isr", "", "fault: return stack at 11269 (timer handler stopped) ok"},
		{"0 2 isr", "", "fault: pc at 0 (timer handler stopped) ok"},
		{"c: h ; ' h 1 isr", up + up, "fault: return stack at 11269 (keypad handler stopped) ok"},
	} {
		d := boot(t)
		d.Type(tt.source + "\n")
		if got := machinetest.Fold(d.Paste(tt.press) + d.Elapse(time.Second)); got != tt.want || d.Faults != 1 {
			t.Errorf("%s: %d faults and %q, want one and %q", tt.source, d.Faults, got, tt.want)
		}
		expect(t, d, "romsz 4 + lw ' halt - . romsz 8 + lw ' halt - .", "00 ok")
	}
}

func TestErrorsAndFaultsAreCountedApart(t *testing.T) {
	d := boot(t)
	d.Type("nonsense\n;\n3 #loop\n1 0 div\n0 int\n")
	if d.Errors != 3 || d.Faults != 2 {
		t.Errorf("%d errors and %d faults, want 3 and 2", d.Errors, d.Faults)
	}
}

func TestBreak(t *testing.T) {
	const spin = "c: spin #[ 0 # [ , ] 0 #loop ]# ; "
	for _, tt := range []struct{ name, typed string }{
		{"a loop", spin + "1 2 spin 3 .\n"},
		{"a half-typed definition", "c: half [ 1\n2 \x1b["},
		{"a game", counter + " c: key [ 1 ` . halt ] ; ' key 1 isr\n"},
		{"a slow timer handler", spin + "' spin 2 isr\n"},
		{"a deaf serial handler", "' halt 0 isr\nunread"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := boot(t)
			d.Type("c: kept [ 42 ] ;\n")
			d.Queue(tt.typed)
			d.Slice(200_000)
			d.Now += tickPeriod
			d.Slice(200_000)
			if got := d.Break(); !strings.HasSuffix(got, "break\r\n ok\r\n") || d.Last.Wake != 0 || d.Faults > 0 {
				t.Fatalf("printed %q, wakes at %v, %d faults", got, d.Last.Wake, d.Faults)
			}
			if got := d.Paste(up); got != "" {
				t.Errorf("a key printed %q", got)
			}
			expect(t, d, "kept . sp fsz .", "42 0 ok")
		})
	}
}

func TestBreakDuringBootLetsItFinish(t *testing.T) {
	d := machinetest.New(t, Type, emulator.Options{})
	d.Slice(10)
	d.Break()
	expect(t, d, "6 7 mul .", "42 ok")
}

func TestCtrlCBetweenHandlers(t *testing.T) {
	const broken = "break\r\n ok\r\n"
	for _, tt := range []struct{ name, source, want string }{
		{"a game", counter, broken},
		{"no serial handler", "' halt 0 isr", broken},
		{"a serial handler that faults", "0 0 isr", "fault: pc at 0\r\n ok\r\n" + broken},
		{"a serial handler that reads it", "c: h [ 34 lb ` . halt ] ; ' h 0 isr", "3"},
	} {
		d := boot(t)
		d.Type(tt.source + "\n")
		if got := d.Type("\x03"); got != tt.want || d.Last.Wake != 0 {
			t.Errorf("%s: printed %q and wakes at %v, want %q", tt.name, got, d.Last.Wake, tt.want)
		}
	}
}

func TestFrameIsNeverTorn(t *testing.T) {
	d := boot(t)
	d.Type("c: flash [ dclr 1 127 , whtb , fb , fill halt ] ; ' flash 2 isr\n")
	d.Elapse(2 * tickPeriod)
	d.Now += tickPeriod
	slices := 0
	for d.Slice(500); d.Last.Stop == emulator.Background; d.Slice(500) {
		d.Restart()
		if slices++; bytes.Contains(frame(d).Pix, []byte{0}) {
			t.Fatalf("slice %d shows a dark pixel", slices)
		}
	}
	if slices < 20 {
		t.Errorf("the handler ran in the background for only %d slices", slices)
	}
}

func TestFont(t *testing.T) {
	d := boot(t)
	seen := map[string]rune{}
	for char := ' '; char <= '~'; char++ {
		d.Type(fmt.Sprintf("%d 0 0 dch\n", char))
		allowed := image.Rect(0, 0, 3, 5)
		if strings.ContainsRune("gjpqy", char) {
			allowed.Max.Y++
		}
		pixels := frame(d).Pix
		for i, pixel := range pixels {
			if p := image.Pt(i%screenSide, i/screenSide); pixel != 0 && (char == ' ' || !p.In(allowed)) {
				t.Errorf("%q lights pixel %v", char, p)
			}
		}
		if twin, ok := seen[string(pixels)]; ok {
			t.Errorf("%q looks like %q", char, twin)
		}
		seen[string(pixels)] = char
	}
}

func TestRandomNumbers(t *testing.T) {
	draw := func(seed uint64) string {
		d, _ := bootWith(t, emulator.Options{Seed: seed, Binary: true})
		d.Type("c: draw #[ 0 # [ rand putc 1- dup /0? ] 0 #loop ]# ; 5000\n")
		return d.Type("draw\n")
	}
	first := draw(1)
	if again, other := draw(1), draw(2); again != first || other == first {
		t.Error("the numbers do not follow from the seed")
	}
	for b := range 256 {
		if drawn := strings.IndexByte(first, byte(b)) >= 0; drawn != (b < 255) {
			t.Errorf("%d drawn: %t", b, drawn)
		}
	}
}

func TestEndlessOutputEndsTheSlice(t *testing.T) {
	d := boot(t)
	d.Queue("c: shout #[ 0 # [ 33 , putc ] 0 #loop ]# ; shout\n")
	if output := d.Slice(1 << 40); d.Last.Stop != emulator.Busy || len(output) > 32<<10 {
		t.Errorf("%v after %d bytes", d.Last.Stop, len(output))
	}
}
