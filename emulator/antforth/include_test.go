package antforth

import (
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

func TestIncludeReadsWhatEditorsSave(t *testing.T) {
	for _, tt := range []struct{ name, text, want string }{
		{"LF", "1 . \\ a\n\n2 .\n", "1 2 ok"},
		{"CR LF", "1 . \\ a\r\n\r\n2 .\r\n", "1 2 ok"},
		{"CR", "1 . \\ a\r\r2 . \\ b\r3 .\r", "1 2 3 ok"},
		{"a stray CR", "1\r2 . .\r\r\n", "2 1 ok"},
		{"no final newline", "1 .\n2 .", "1 2 ok"},
		{"byte-order mark", "\ufeff1 .\n", "1 ok"},
		{"tabs and form feeds", "\t1\t.\n\f2\f.\n", "1 2 ok"},
		{"odd spaces", "1\u00a0.\u2003.( ¢à)\u200b\n", "1 ¢à ok"},
		{"Ctrl-Z", "1 .\n\x1a2 .\n", "1 ok"},
		{"empty", "", "ok"},
		{"the longest line", strings.Repeat(" ", 1021) + "1 .\n2 .", "1 2 ok"},
		{"a longer line", "1 .\n2 ." + strings.Repeat(" ", 1022) + "\n3 .", "1 error -18: parsed string overflow"},
		{"over 64 KB", strings.Repeat("\\ "+strings.Repeat("x", 97)+"\n", 700) + "5 .", "5 ok"},
		{"UTF-16 LE", "\xff\xfe1\x00 \x00.\x00", "1 ok"},
		{"UTF-16 BE", "\xfe\xff\x001\x00 \x00.", "1 ok"},
		{"not text", "1 .\n\x00\x00\x01\x02\xff", "error -37: file I/O error"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := boot(t)
			upload(t, d, "LIB.FTH", tt.text)
			wantAnswer(t, d, "INCLUDE LIB.FTH", tt.want)
		})
	}
}

func wantReport(t *testing.T, d *machinetest.Driver, want string) {
	t.Helper()
	if len(d.Reports) != 1 || d.Errors != 1 || !machinetest.Matches(d.Reports[0].String(), want) {
		t.Errorf("%d errors and the reports %q, want one: %q", d.Errors, d.Reports, want)
	}
}

func TestErrorsInFilesSayWhere(t *testing.T) {
	for _, tt := range []struct{ name, text, want string }{
		{"unknown word", "\n\noops", "lib/part.fth:3: undefined word oops ..."},
		{"at run time", ": half 0 / ;\n: go 4 half ;\ngo", "lib/part.fth:3: division by zero / half go ..."},
		{"open definition", "\n: half\n2 /\n", "lib/part.fth:2: the file ends inside the definition of half ..."},
		{"open CODE word", "\nCODE bump\nBC INC,\n", "lib/part.fth:2: the file ends inside the definition of bump ..."},
		{"open comment", "\n( one\ntwo\n", "lib/part.fth:2: a comment is never closed ..."},
		{"open string", "\n.\" one\n", "lib/part.fth:2: a string has no closing quote ..."},
		{"skipped [IF]", "\n0 [IF]\n1\n", "lib/part.fth:2: the file ends inside an [IF] ..."},
		{"taken [IF]", "\n1 [IF]\n1\n", "lib/part.fth:2: the file ends inside an [IF] ..."},
		{"missing file", "\nINCLUDE gone.fth", "lib/part.fth:2: no file gone.fth ..."},
		{"failed test", "\nT{ 1 -> 2 }T", "lib/part.fth:2: the test gave 1, but expected 2 ..."},
	} {
		for _, standard := range []bool{false, true} {
			t.Run(tt.name, func(t *testing.T) {
				d := bootWith(t, emulator.Options{Standard: standard})
				upload(t, d, "main.fth", "\\ a project\nINCLUDE lib/part.fth\n")
				upload(t, d, "lib/part.fth", tt.text)
				d.Type("INCLUDE main.fth\n")
				wantReport(t, d, tt.want+" MAIN.FTH:2: stdin:1: ...")
				wantAnswer(t, d, "STATE ? SOURCE-ID .", "0 0 ok")
			})
		}
	}
}

func TestNamesAreLookedForBesideTheIncludingFile(t *testing.T) {
	d := boot(t)
	for name, text := range map[string]string{
		"part.fth": "1 .", "top.fth": "2 .", "lib/part.fth": "3 .", "lib/deep/inner.fth": "INCLUDE ../part.fth",
		"lib/string-utils.fth": `INCLUDE part.fth INCLUDE top.fth INCLUDE deep\inner.fth INCLUDE /part.fth
			REQUIRE ./PART.FTH  PAD 1 S" part.fth" R/O OPEN-FILE THROW READ-FILE THROW PAD SWAP TYPE`,
	} {
		upload(t, d, name, text)
	}
	wantAnswer(t, d, "INCLUDE LIB/String-Utils.fth", "3 2 3 1 3 ok")
}

func TestAMarkerForgetsWhatWasRequired(t *testing.T) {
	d := boot(t)
	upload(t, d, "LIB.FTH", "1 .")
	wantAnswer(t, d, "MARKER M REQUIRE LIB.FTH REQUIRE LIB.FTH M 2 . REQUIRE LIB.FTH", "1 2 1 ok")
}

func TestAFullDisk(t *testing.T) {
	d := bootWith(t, emulator.Options{DriveSize: len(program) + 10_000})
	d.Type("S\" BIG\" R/W CREATE-FILE THROW CONSTANT FD\n")
	wantAnswer(t, d, "256 8000 FD WRITE-FILE . 256 8000 FD WRITE-FILE .", "0 2 ok")
	wantAnswer(t, d, "30000. FD RESIZE-FILE . FD FILE-SIZE . D.", "2 0 8064 ok")
	wantAnswer(t, d, "50 BLOCK DROP UPDATE FLUSH", "error -34: block write exception")
}
