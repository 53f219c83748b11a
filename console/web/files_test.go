package web_test

import (
	"net/http"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
)

const (
	oneAntforth = "[machines.antforth]\n"
	files       = "/machines/antforth/files"
)

func TestFilesComeAndGo(t *testing.T) {
	d := testdaemon.Start(t, oneAntforth)
	c := newClient(t, d)
	const program = "\xc3\x00\x01\x1a\r\n\xff"
	c.want(http.StatusNoContent, "PUT "+files+"/LIB.FTH", ": answer 6 7 * . ;\n")
	c.want(http.StatusNoContent, "PUT "+files+"/b:/GAME.COM", program)
	if got := d.Pipe("antforth", "INCLUDE LIB.FTH answer\n"); !strings.Contains(got, "42") {
		t.Errorf("the guest answers %q", got)
	}
	if got := c.want(http.StatusOK, "GET "+files+"/B:game.com", ""); got != program {
		t.Errorf("got %q, want %q", got, program)
	}
	c.want(http.StatusNoContent, "DELETE "+files+"/lib.fth", "")
	c.want(http.StatusNoContent, "PUT "+files+"/lib/deep/string-utils.fth", "")
	c.want(http.StatusNoContent, "DELETE "+files+"/lib/deep/string-utils.fth", "")
	c.want(http.StatusNoContent, "DELETE "+files+"/lib/deep/", "")
	c.want(http.StatusNoContent, "DELETE "+files+"/ANTFORTH.COM", "")
	if got, want := c.want(http.StatusOK, "GET "+files, ""), `{"files":[{"path":"B:GAME.COM","size":7}],"folders":["lib"]}`+"\n"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRefusedFilesSayWhy(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, "[limits]\nimport_size = \"64KiB\"\n"+oneAntforth+oneForth))
	for _, tt := range []struct {
		route, body string
		status      int
		want        string
	}{
		{"GET " + files + "/ABSENT.FTH", "", 404, "ABSENT.FTH"},
		{"DELETE " + files + "/ABSENT.FTH", "", 404, "ABSENT.FTH"},
		{"PUT " + files + "/Q:A.FTH", "", 400, "A to P"},
		{"PUT " + files + "/", "", 400, "name"},
		{"PUT " + files + "/%2e%2e%2fA.FTH", "", 400, "name"},
		{"PUT " + files + "/BIG.DAT", strings.Repeat("x", 65<<10), 413, "limits.import_size"},
		{"GET /machines/rforth/files", "", 404, "rforth has no drives"},
	} {
		if got := c.want(tt.status, tt.route, tt.body); !strings.Contains(got, tt.want) {
			t.Errorf("%s: got %q, want %q", tt.route, got, tt.want)
		}
	}
}

func TestDownloadIsNeverAPage(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, oneAntforth))
	for _, name := range []string{"A.HTM", "A.SVG", "A.JS", "A"} {
		c.want(http.StatusNoContent, "PUT "+files+"/"+name, "<!doctype html><h1>A page</h1>")
		header := c.start("GET "+files+"/"+name, "").Header
		if header.Get("Content-Type") != "application/octet-stream" || header.Get("Content-Disposition") != "attachment; filename="+name ||
			!strings.Contains(strings.Join(header.Values("Content-Security-Policy"), ","), "sandbox") {
			t.Errorf("%s comes with %v", name, header)
		}
	}
}

func TestConditionalWriteKeepsWhatWasNotSeen(t *testing.T) {
	d := testdaemon.Start(t, oneAntforth)
	const file = files + "/A.FTH"
	creator := newClient(t, d, "If-None-Match", "*")
	editor := newClient(t, d, "If-Match", creator.start("PUT "+file, "first").Header.Get("ETag"))
	creator.want(http.StatusPreconditionFailed, "PUT "+file, "second")
	editor.want(http.StatusNoContent, "PUT "+file, "third")
	editor.want(http.StatusPreconditionFailed, "PUT "+file, "fourth")
	if got := newClient(t, d).want(http.StatusOK, "GET "+file, ""); got != "third" {
		t.Errorf("the file holds %q", got)
	}
}
