package web_test

import (
	"fmt"
	"image/png"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestRoutes(t *testing.T) {
	d := testdaemon.Start(t, oneForth+"[machines.salad]")
	for _, tt := range []struct {
		route      string
		status     int
		kind, text string
	}{
		{"GET /", 200, "text/html", "<title>forthbay</title>"},
		{"GET /page/main.js", 200, "javascript", "import"},
		{"GET /page/base.css", 200, "text/css", ":root"},
		{"GET /page/", 404, "text/plain", "not found"},
		{"GET /page/%2e%2e/server.go", 404, "text/plain", "not found"},
		{"GET /elsewhere", 404, "text/plain", "not found"},
		{"GET /healthz", 200, "text/plain", "ok"},
		{"GET /metrics", 200, "text/plain", `forthbay_machine_cycles_total{machine="salad",type="salad"}`},
		{"GET /metrics", 200, "text/plain", "forthbay_build_info{"},
		{"GET /session", 200, "json", `{"user":"anonymous","signedIn":false,"canSignIn":false}`},
		{"POST /session", 401, "text/plain", "no user has that token"},
		{"GET /machines", 200, "json", `"total":2`},
		{"GET /machines?limit=-1", 400, "text/plain", `not "-1"`},
		{"GET /machines/salad", 200, "json", `"screen":true,"role":"admin"`},
		{"GET /machines/%3Cb%3E", 404, "text/plain", `there is no machine "<b>"`},
		{"GET /machines/salad/screen.png", 200, "image/png", "PNG"},
		{"GET /machines/salad/screen.png?scale=17", 400, "text/plain", "16"},
		{"GET /machines/rforth/screen.png", 404, "text/plain", "rforth has no screen"},
		{"GET /machines/rforth/console", 426, "text/plain", "WebSocket"},
		{"GET /machines/rforth/reset", 405, "text/plain", "Not Allowed"},
		{"POST /machines/rforth/undo", 409, "text/plain", "nothing to undo"},
		{"POST /machines/rforth/input", 200, "ndjson", `"done":true`},
	} {
		t.Run(tt.route, func(t *testing.T) {
			response := newClient(t, d).start(tt.route, "")
			body, err := io.ReadAll(response.Body)
			testenv.Must(t, err)
			header := response.Header
			if kind := header.Get("Content-Type"); response.StatusCode != tt.status || !strings.Contains(kind, tt.kind) || !strings.Contains(string(body), tt.text) {
				t.Errorf("got %s, %s and %.200q; want %d, %s and %q", response.Status, kind, body, tt.status, tt.kind, tt.text)
			}
			policy := header.Get("Content-Security-Policy")
			if !strings.Contains(policy, "default-src 'none'; script-src 'self';") || !strings.Contains(policy, "frame-ancestors 'none'") ||
				header.Get("X-Content-Type-Options") != "nosniff" {
				t.Errorf("the safety headers are missing from %v", header)
			}
		})
	}
}

func TestPageFilesExistAndAreCached(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	_, page := d.Request(http.MethodGet, "/")
	links := regexp.MustCompile(`(?:src|href)="([^#"]+)"`).FindAllStringSubmatch(page, -1)
	if len(links) == 0 {
		t.Fatal("the page loads nothing")
	}
	for _, link := range links {
		response, _ := d.Request(http.MethodGet, "/"+link[1])
		newClient(t, d, "If-None-Match", response.Header.Get("ETag")).want(http.StatusNotModified, "GET /"+link[1], "")
	}
}

func TestListIsFilteredAndLimited(t *testing.T) {
	admin := asUser(t, testdaemon.Start(t, class), "admin")
	for query, want := range map[string]string{
		"":                    "3 [rforth salad secret]",
		"limit=2":             "3 [rforth salad]",
		"limit=0":             "3 []",
		"match=CRE":           "1 [secret]",
		"match=salad":         "2 [salad secret]",
		"match=salad&limit=1": "2 [salad]",
		"match=nothing":       "0 []",
	} {
		list := parse[struct {
			Total    int
			Machines []machine
		}](t, admin.want(http.StatusOK, "GET /machines?"+query, ""))
		var names []string
		for _, m := range list.Machines {
			names = append(names, m.Name)
		}
		if got := fmt.Sprint(list.Total, names); got != want {
			t.Errorf("%q lists %s, want %s", query, got, want)
		}
	}
}

func TestScreenFollowsTheMachine(t *testing.T) {
	d := testdaemon.Start(t, "[machines.salad]")
	const route = "GET /machines/salad/screen.png?scale=3"
	d.Pipe("salad", "dclr")
	blank := newClient(t, d, "If-None-Match", newClient(t, d).start(route, "").Header.Get("ETag"))
	blank.want(http.StatusNotModified, route, "")

	d.Pipe("salad", saladDot)
	picture, err := png.Decode(strings.NewReader(blank.want(http.StatusOK, route, "")))
	testenv.Must(t, err)
	if picture.Bounds().Dx() != 3*128 || picture.At(14, 14) == picture.At(0, 0) || picture.At(15, 14) != picture.At(0, 0) {
		t.Errorf("the picture, of size %v, does not show the dot at scale 3", picture.Bounds())
	}
}

func TestButtons(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	c := newClient(t, d)
	press := func(button string) {
		c.want(http.StatusNoContent, "POST /machines/rforth/"+button, "")
		d.Log.Expect(`command="` + button + ` rforth"`)
	}
	known := func() []bool {
		return []bool{d.Run("rforth", "kept", "").Status == 0, d.Run("rforth", "dropped", "").Status == 0}
	}
	d.Pipe("rforth", ": kept ;")
	d.Pipe("rforth", ": dropped ;")
	press("undo")
	if got := known(); !slices.Equal(got, []bool{true, false}) {
		t.Errorf("after undo, the two words are known: %v", got)
	}
	press("reset")
	if got := known(); slices.Contains(got, true) {
		t.Errorf("after reset, the two words are known: %v", got)
	}
}

func TestStalledClientsAreCutOff(t *testing.T) {
	d := testdaemon.Start(t, "[limits]\nhandshake = \"200ms\"\nstall = \"200ms\"\n"+oneForth)
	const partOfBody = " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n: half ;\n"
	for name, request := range map[string]string{
		"head":        "GET / HTTP/1.1\r\nHost: localhost\r\n",
		"token":       "POST /session" + partOfBody,
		"file":        "POST /machines/rforth/input" + partOfBody,
		"unread body": "GET /healthz" + partOfBody,
	} {
		t.Run(name, func(t *testing.T) {
			line := testdaemon.NewLine(t, d.Connect(d.HTTP))
			line.Type(request)
			line.Rest()
		})
	}
	t.Run("answer", func(t *testing.T) {
		conn, failed := d.Connect(d.HTTP), testdaemon.NewTranscript(t)
		go func() {
			for err := error(nil); err == nil; {
				_, err = io.WriteString(conn, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
			}
			fmt.Fprint(failed, "cut off")
		}()
		failed.Expect("cut off")
	})
	testenv.Must(t, d.Reload(oneForth)) // a login on a busy host needs more time
	if d.Run("rforth", "half", "").Status == 0 {
		t.Error("part of a file that never arrived was typed")
	}
}
