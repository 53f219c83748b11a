package antforth

import (
	"fmt"
	"strings"
	"testing"

	"forthbay/emulator"
)

// measure times typing a text into a machine that has had the set-up typed.
func measure(b *testing.B, setUp, text string) {
	d := boot(b)
	upload(b, d, "LIB.FTH", library)
	d.Type(setUp)
	before := d.Cycles
	for b.Loop() {
		d.Type(text)
	}
	if d.Errors != 0 {
		b.Fatalf("%d errors", d.Errors)
	}
	b.ReportMetric(float64(d.Cycles-before)/float64(b.N), "T-states/op")
}

// library is 500 lines of definitions that forget themselves.
var library = func() string {
	var text strings.Builder
	text.WriteString("MARKER DONE\n")
	for i := range 498 {
		fmt.Fprintf(&text, ": WORD%d ( n -- n' )  DUP %[1]d > IF 2* ELSE 1+ THEN SWAP DROP ;\n", i)
	}
	return text.String() + "DONE\n"
}()

func BenchmarkPaste(b *testing.B) {
	b.SetBytes(int64(len(library)))
	measure(b, "", library)
}

func BenchmarkInclude(b *testing.B) {
	b.SetBytes(int64(len(library)))
	measure(b, "", "INCLUDE LIB.FTH\n")
}

func BenchmarkCalls(b *testing.B) {
	measure(b, ": FIB DUP 1 > IF 1- DUP RECURSE SWAP 1- RECURSE + THEN ;\n", "23 FIB DROP\n")
}

func BenchmarkSieve(b *testing.B) {
	measure(b, `8190 CONSTANT SIZE  SIZE BUFFER: FLAGS
: STRIKE ( step start -- )  BEGIN DUP SIZE < WHILE 0 OVER FLAGS + C! OVER + REPEAT 2DROP ;
: SIEVE  FLAGS SIZE 1 FILL  0 SIZE 0 DO FLAGS I + C@ IF I 2* 3 + DUP I + STRIKE 1+ THEN LOOP ;
`, "SIEVE 1899 <> THROW\n")
}

func BenchmarkNewAndBoot(b *testing.B) {
	for b.Loop() {
		if d := boot(b); d.Last.Stop != emulator.Waiting {
			b.Fatalf("the machine is %v", d.Last.Stop)
		}
	}
}
