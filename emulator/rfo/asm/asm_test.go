package asm

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"forthbay/emulator/rfo/internal/isa"
)

// samples returns each example's source, and the listing it must give.
func samples(t testing.TB) (sources, listings [][]byte) {
	paths, _ := filepath.Glob("testdata/*.lst")
	if len(paths) == 0 {
		t.Fatal("no listings in testdata")
	}
	for _, path := range paths {
		listing, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source, err := os.ReadFile("../../../docs/examples/rfo/" + strings.TrimSuffix(filepath.Base(path), "lst") + "rfo")
		if err != nil {
			t.Fatal(err)
		}
		sources, listings = append(sources, source), append(listings, listing)
	}
	return sources, listings
}

// checkRoundTrips requires both printed forms of code to give it back.
func checkRoundTrips(t *testing.T, code []byte) {
	t.Helper()
	source := Disassemble(code)
	if got, err := Assemble([]byte(source)); err != nil || !bytes.Equal(got, code) {
		t.Fatalf("%q was disassembled to\n%s\nwhich gives %q, %v", code, source, got, err)
	}
	if firstBadCharacter(code) >= 0 || string(code) == "." {
		return // made of raw words; or listed with a halt after it
	}
	if got, err := ParseListing([]byte(Listing(code))); err != nil || !bytes.Equal(got, code) {
		t.Fatalf("the listing of %q gives %q, %v", code, got, err)
	}
}

func TestSamples(t *testing.T) {
	sources, listings := samples(t)
	for i, source := range sources {
		code, err := Assemble(source)
		if got := Listing(code); err != nil || got != string(listings[i]) {
			t.Fatalf("got %q, %v\nwant %q", got, err, listings[i])
		}
		checkRoundTrips(t, code)
		if text := Disassemble(code); strings.Contains(text, rawPrefix) {
			t.Errorf("assembled code needs no raw word, but got\n%s", text)
		}
	}
}

// outcome returns the program, or the error.
func outcome(parse func([]byte) ([]byte, error), text string) string {
	code, err := parse([]byte(text))
	if err != nil {
		return err.Error()
	}
	return string(code)
}

func TestAssemble(t *testing.T) {
	almostFull := strings.Repeat("dup ", isa.MaxProgram-8)
	for _, tt := range []struct{ name, source, want string }{
		{"numbers", "#0 #007 x0000ff #65535", "x0x7xFFxFFFF"},
		{"a comment needs no space", "dup;drop\nswap", "MN"},
		{"full name of a local tag", ":A halt :*b halt :C &A.b", "VVx0001"},
		{"dots in either part of a name", ":A.b halt :*c halt :A &*b.c &A.b.c", "VVx0001x0001"},
		{"a local tag before any global one", "halt :*b &*b :A &.b", "Vx0001x0001"},
		{"closing dot", "halt\n . \n\n", "V"},
		{"tabs, form feeds and wide spaces", "\tdup\f\u2003drop \n", "Mj"},
		{"any line end ends a comment", "dup ;\rdrop ;\u2028swap ;\r\nover", "MjNo"},
		{"raw", `raw:x00F raw:a\,\\,`, `x00Fa;\,`},
		{"longest symbol", "'" + strings.Repeat("s", 255), "x0006WFF" + strings.Repeat("s", 255)},
		{"largest program", almostFull + "call dup", strings.Repeat("M", isa.MaxProgram-8) + isa.Call + "M"},

		{"empty", " ; nothing\n:Tag", "empty program"},
		{"dot in the middle", "dup\n.\ndrop", "line 2 column 1: unknown word ."},
		{"no digits", "x", "line 1 column 1: bad number x"},
		{"sign", "#+1", "line 1 column 1: bad number #+1"},
		{"too many digits", "x10000", "line 1 column 1: bad number x10000"},
		{"nameless tag", ":*", "line 1 column 1: bad tag :*"},
		{"nameless reference", "&", "line 1 column 1: bad tag &"},
		{"duplicate local tag", ":A :*b :*b", "line 1 column 8: duplicate tag :*b"},
		{"a global tag with a local one's full name", ":A :*b :A.b", "line 1 column 8: duplicate tag :A.b"},
		{"the first part of a name is no tag", ":A.b &A", "line 1 column 6: unknown tag &A"},
		{"long symbol", "'" + strings.Repeat("s", 256), "line 1 column 1: bad symbol '" + strings.Repeat("s", 256)},
		{"symbol beyond ASCII", "'é", "line 1 column 1: bad symbol 'é"},
		{"columns count characters", ":é nope", "line 1 column 4: unknown word nope"},
		{"zero-width space", "dup\u200B", "line 1 column 1: unknown word dup<U+200B>"},
		{"zero-width space in a tag", ":A\u200B", "line 1 column 1: bad tag :A<U+200B>"},
		{"DOS end of file", "halt\n\x1A", "line 2 column 1: unknown word <U+001A>"},
		{"not UTF-8", "\xE9", "line 1 column 1: unknown word <byte xE9>"},
		{"too much code", almostFull + "call\ndup dup", "line 2 column 5: program too large"},
		{"too much text", almostFull + "\n'a", "line 2 column 1: program too large"},
	} {
		if got := outcome(Assemble, tt.source); got != tt.want {
			t.Errorf("%s: got %.80q, want %.80q", tt.name, got, tt.want)
		}
	}
}

func TestLocalTagsDoNotCopyTheirGlobalOne(t *testing.T) {
	source := []byte(":" + strings.Repeat("A", 50_000) + " :*b" + strings.Repeat(" &*b", 2000))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	code, err := Assemble(source)
	runtime.ReadMemStats(&after)
	if err != nil || string(code) != strings.Repeat("x0000", 2000) {
		t.Fatalf("got %.80q, %v", code, err)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > 50*uint64(len(source)) {
		t.Errorf("%d bytes of source took %d bytes of memory", len(source), used)
	}
}

func TestParseListing(t *testing.T) {
	full := strings.Repeat("M", isa.MaxProgram)
	for _, tt := range []struct{ name, text, want string }{
		{"stray white space", "\n x1\t\r\n\r\n.V \r\n. \r\n\r\n", "x1.V"},
		{"only the second header", "----\nV\n1 bytes\n<String>", "V"},
		{"largest program", full, full},
		{"symbols straight after a literal", "x000502ab", "x000502ab"},

		{"empty", "Code\n----\n0 bytes\n.\n", "empty program"},
		{"two listings", "V\n.\n V\n.\n", "line 3 column 2: text after the closing dot"},
		{"second count", "V\n1 bytes\n  2 bytes", "line 3 column 3: expected 2 bytes, got 1"},
		{"huge count", "V\n18446744073709551617 bytes", "line 2 column 1: expected 18446744073709551617 bytes, got 1"},
		{"text is found before a wrong count", "V\n2 bytes\nV", "line 3 column 1: text after the byte count"},
		{"size is found before a bad character", "?" + full[2:] + "\n MM", "line 2 column 3: program too large"},
		{"space in a symbol", "x0006W03a b", "line 1 column 10: bad character"},
		{"symbols that nothing names", "V02ab", "line 1 column 4: bad character"},
		{"five digits name nothing", "x00070W02ab", "line 1 column 10: bad character"},
		{"zero-width space", "x1\u200B.V", "line 1 column 3: bad character"},
	} {
		if got := outcome(ParseListing, tt.text); got != tt.want {
			t.Errorf("%s: got %.80q, want %.80q", tt.name, got, tt.want)
		}
	}
}

func TestListingNeverHasALoneDot(t *testing.T) {
	line := strings.Repeat("M", 69)
	for code, want := range map[string]string{
		".":                           ".V\n.\n",
		line + "M.":                   line + "\nM.\n.\n",
		line + "M..":                  line + "M\n..\n.\n",
		line + "M":                    line + "M\n.\n",
		line + line[:1] + line + "..": line + "M\n" + line + "\n..\n.\n",
	} {
		if got := Listing([]byte(code)); got != want {
			t.Errorf("Listing(%q) = %q, want %q", code, got, want)
		}
	}
}

func TestOddProgramsRoundTrip(t *testing.T) {
	for _, code := range []string{
		"----", "x", "x00F", "x12345", "+A", "x0002", "x0005", "xFFFF", "OOPP",
		"x0006W00", "x0006W01;", `x0006W02\,`, "x0005" + "01a", "x000CWx000FW01a01a", "x000FWx000CW01a01b",
	} {
		checkRoundTrips(t, []byte(code))
	}
	pieces := []string{"x", "0", "1", "x0", "x000", "x0006", "x000B", "W", "O", "P", isa.Call, isa.Ret, "01a", "01;", "."}
	random := rand.New(rand.NewPCG(1, 0))
	for range 20_000 {
		var code []byte
		for range 1 + random.IntN(7) {
			code = append(code, pieces[random.IntN(len(pieces))]...)
		}
		checkRoundTrips(t, code)
	}
}

var refusal = regexp.MustCompile(`^(empty program|line [1-9]\d* column [1-9]\d*: .+)$`)

func fuzzParser(f *testing.F, parse func([]byte) ([]byte, error), seeds [][]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		code, err := parse(text)
		if err == nil {
			checkRoundTrips(t, code)
		} else if !refusal.MatchString(err.Error()) {
			t.Fatalf("malformed error %q", err)
		}
	})
}

func FuzzAssemble(f *testing.F) {
	sources, _ := samples(f)
	fuzzParser(f, Assemble, sources)
}

func FuzzParseListing(f *testing.F) {
	_, listings := samples(f)
	fuzzParser(f, ParseListing, append(listings, []byte("Code\n----\nV\n\n1 bytes\n<String>\n")))
}
