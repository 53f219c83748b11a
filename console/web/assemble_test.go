package web_test

import (
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
)

func TestAssemblers(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, oneForth))
	const rfo, cpm = "POST /types/rfo/listing", "POST /types/cpm/program"
	for _, tt := range []struct {
		route, source string
		status        int
		want          string
	}{
		{rfo, "#2 #3 add print halt", 200, "x2x3+.V\n.\n"},
		{rfo, "#2\n  ad", 422, "line 2 column 3: "},
		{cpm, "\ufeff org 100h\r\n ld c,9\r\n ret\r\n", 200, "\x0e\x09\xc9"},
		{cpm, " org 100h\n jp nowhere", 422, "line 2: "},
		{cpm, " org 100h\n include other.asm", 422, "line 2: "},
		{cpm, " ret", 422, "the code starts at 0h"},
		{cpm, "; nothing", 422, "the source holds no code"},
		{cpm, strings.Repeat(" ", 2<<20), 400, "cannot read the source"},
	} {
		if got := c.want(tt.status, tt.route, tt.source); !strings.HasPrefix(got, tt.want) {
			t.Errorf("%.40q gives %q, want %q", tt.source, got, tt.want)
		}
	}
}
