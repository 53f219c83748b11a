package web_test

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const webFailures = `forthbay_auth_failures_total{transport="web"}`

func TestRoles(t *testing.T) {
	d := testdaemon.Start(t, strings.NewReplacer(`salad = "view"`, `salad = "view", cpm = "view"`, `salad = "use"`, `salad = "use", cpm = "use"`).
		Replace(class)+"[machines.cpm]")
	clients := []client{
		newClient(t, d), asUser(t, d, "stranger"), asUser(t, d, "viewer"), signedIn(t, d, "viewer"), signedIn(t, d, "user"), asUser(t, d, "admin"),
	}
	untried := servedRoutes(t)
	routes := http.NewServeMux()
	for route := range untried {
		routes.Handle(route, http.NotFoundHandler())
	}
	for _, tt := range []struct {
		route    string
		statuses [6]int
	}{
		{"GET /", [...]int{200, 200, 200, 200, 200, 200}},
		{"GET /page/main.js", [...]int{200, 200, 200, 200, 200, 200}},
		{"GET /session", [...]int{200, 200, 200, 200, 200, 200}},
		{"POST /session", [...]int{401, 401, 401, 401, 401, 401}},
		{"GET /healthz", [...]int{200, 200, 200, 200, 200, 200}},
		{"GET /metrics", [...]int{401, 200, 200, 200, 200, 200}},
		{"POST /join", [...]int{410, 410, 410, 410, 410, 410}},
		{"POST /link", [...]int{401, 200, 200, 200, 200, 200}},
		{"GET /machines", [...]int{401, 200, 200, 200, 200, 200}},
		{"GET /machines/salad", [...]int{401, 404, 200, 200, 200, 200}},
		{"GET /machines/salad/screen.png", [...]int{401, 404, 200, 200, 200, 200}},
		{"GET /machines/salad/console", [...]int{401, 404, 101, 101, 101, 101}},
		{"GET /machines/rforth/debug", [...]int{401, 404, 403, 403, 101, 101}},
		{"POST /machines/salad/input", [...]int{401, 404, 403, 403, 200, 200}},
		{"POST /machines/salad/break", [...]int{401, 404, 403, 403, 204, 204}},
		{"POST /machines/salad/stop", [...]int{401, 404, 403, 403, 204, 204}},
		{"POST /machines/salad/reset", [...]int{401, 404, 403, 403, 204, 204}},
		{"POST /machines/salad/undo", [...]int{401, 404, 403, 403, 204, 204}},
		{"POST /machines/salad/redo", [...]int{401, 404, 403, 403, 204, 204}},
		{"GET /machines/salad/history", [...]int{401, 404, 200, 200, 200, 200}},
		{"GET /machines/salad/history/1", [...]int{401, 404, 200, 200, 200, 200}},
		{"POST /machines/salad/history/1/rewind", [...]int{401, 404, 403, 403, 204, 204}},
		{"POST /machines/salad/history/1/fork?new=past", [...]int{401, 404, 403, 403, 403, 204}},
		{"GET /types", [...]int{401, 200, 200, 200, 200, 200}},
		{"GET /types/salad/help", [...]int{401, 200, 200, 200, 200, 200}},
		{"POST /types/rfo/listing", [...]int{401, 422, 422, 422, 422, 422}},
		{"POST /types/cpm/program", [...]int{401, 422, 422, 422, 422, 422}},
		{"GET /previews", [...]int{401, 200, 200, 200, 200, 200}},
		{"GET /machines/cpm/files", [...]int{401, 404, 403, 403, 200, 200}},
		{"PUT /machines/cpm/files/A.TXT", [...]int{401, 404, 403, 403, 204, 204}},
		{"GET /machines/cpm/files/A.TXT", [...]int{401, 404, 403, 403, 200, 200}},
		{"DELETE /machines/cpm/files/A.TXT", [...]int{401, 404, 403, 403, 204, 404}},
		{"GET /machines/salad/snapshots", [...]int{401, 404, 200, 200, 200, 200}},
		{"PUT /machines/salad/snapshots/a?force", [...]int{401, 404, 403, 403, 204, 204}},
		{"POST /machines/salad/snapshots/a/restore", [...]int{401, 404, 403, 403, 204, 204}},
		{"DELETE /machines/salad/snapshots/a", [...]int{401, 404, 403, 403, 204, 409}},
		{"PUT /machines/salad/snapshots/b?keep", [...]int{401, 404, 403, 403, 403, 204}},
		{"PUT /machines/salad/snapshots/b?force", [...]int{401, 404, 403, 403, 409, 204}},
		{"DELETE /machines/salad/snapshots/b", [...]int{401, 404, 403, 403, 409, 204}},
		{"GET /machines/salad/export", [...]int{401, 404, 403, 403, 200, 200}},
		{"POST /machines/salad/import", [...]int{401, 403, 403, 403, 403, 409}},
		{"POST /machines/salad/fork?new=copy", [...]int{401, 404, 403, 403, 403, 204}},
		{"PUT /machines/new?type=rfo", [...]int{401, 403, 403, 403, 403, 204}},
		{"DELETE /machines/new", [...]int{401, 404, 404, 404, 404, 204}},
		{"DELETE /machines/salad", [...]int{401, 404, 403, 403, 403, 409}},
		{"DELETE /session", [...]int{204, 204, 204, 204, 204, 204}},
	} {
		method, target, _ := strings.Cut(tt.route, " ")
		_, route := routes.Handler(httptest.NewRequest(method, target, nil))
		delete(untried, route)
		for i, c := range clients {
			if want := tt.statuses[i]; tt.statuses[5] != http.StatusSwitchingProtocols {
				c.want(want, tt.route, "")
			} else if _, got := c.dial(strings.TrimPrefix(tt.route, "GET ")); got != want {
				t.Errorf("%s: client %d gets status %d, want %d", tt.route, i, got, want)
			}
		}
	}
	for route := range untried {
		t.Errorf("this test does not try %s", route)
	}
}

// servedRoutes reads the source, since a ServeMux cannot list its patterns.
func servedRoutes(t *testing.T) map[string]bool {
	routes := map[string]bool{}
	for _, found := range regexp.MustCompile(`mux\.Handle(?:Func)?\("([^"]+)",`).FindAllStringSubmatch(testenv.Text(t, "server.go"), -1) {
		routes[found[1]] = true
	}
	if len(routes) == 0 {
		t.Fatal("server.go has no routes")
	}
	return routes
}

func TestHiddenMachineLooksAbsent(t *testing.T) {
	user := asUser(t, testdaemon.Start(t, class), "user")
	for _, route := range []string{"GET /machines", "GET /machines?match=secret", "GET /previews", "GET /metrics"} {
		if body := user.want(http.StatusOK, route, ""); strings.Contains(body, `"secret"`) || strings.Contains(body, `"total":3`) || strings.Contains(body, `"total":1`) {
			t.Errorf("%s gives the machine away: %.300s", route, body)
		}
	}
	for _, route := range []string{
		"GET /machines/*", "GET /machines/*/screen.png", "GET /machines/*/console", "POST /machines/*/input", "POST /machines/*/reset",
		"GET /machines/*/files", "GET /machines/*/history", "GET /machines/*/snapshots", "GET /machines/*/export", "DELETE /machines/*",
	} {
		answer := func(name string) string {
			return strings.ReplaceAll(user.want(http.StatusNotFound, strings.Replace(route, "*", name, 1), ""), name, "*")
		}
		if hidden, absent := answer("secret"), answer("absent"); hidden != absent {
			t.Errorf("%s: %q differs from %q", route, hidden, absent)
		}
	}
}

func TestViewerOnlyWatches(t *testing.T) {
	d := testdaemon.Start(t, class)
	user, viewer := asUser(t, d, "user").attach("rforth"), asUser(t, d, "viewer").attach("rforth")
	viewer.events.Expect(`"role":"view"`)
	user.Type(": kept 6 7 * . ;\r")
	viewer.Expect("kept")
	viewer.Type("intrusion\r\x03")
	viewer.Expect("you may only watch")
	for _, keys := range []string{"b", "u", "ry"} {
		viewer.Type(menu + keys)
		viewer.Expect("permission denied")
	}
	user.Type("kept\r")
	if seen := user.Expect("42  ok"); strings.Contains(seen, "intrusion") {
		t.Errorf("the viewer typed: %q", seen)
	}
}

func TestOtherOriginsAndHostsAreRefused(t *testing.T) {
	d := testdaemon.Start(t, "http_hosts = [\"bay.example\"]\n"+oneForth)
	for name, tt := range map[string]struct {
		headers []string
		allowed bool
	}{
		"own origin":     {[]string{"Origin", "http://" + d.HTTP, "Sec-Fetch-Site", "same-origin"}, true},
		"localhost":      {[]string{"Host", "localhost:2280", "Origin", "http://localhost:2280"}, true},
		"behind a proxy": {[]string{"Host", "bay.example", "Origin", "https://bay.example"}, true},
		"other site":     {[]string{"Origin", "http://other.example"}, false},
		"other port":     {[]string{"Origin", "http://127.0.0.1:1"}, false},
		"opaque origin":  {[]string{"Origin", "null"}, false},
		"rebound name":   {[]string{"Host", "other.example", "Origin", "http://other.example"}, false},
		"image":          {[]string{"Sec-Fetch-Site", "same-site", "Sec-Fetch-Dest", "image"}, false},
		"frame":          {[]string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "iframe"}, false},
	} {
		t.Run(name, func(t *testing.T) {
			c := newClient(t, d, tt.headers...)
			for route, status := range map[string]int{
				"GET /": 200, "GET /machines": 200, "DELETE /session": 204, "POST /machines/rforth/input": 200, "POST /machines/rforth/reset": 204,
			} {
				if !tt.allowed {
					status = http.StatusForbidden
				}
				c.want(status, route, "")
			}
			if conn, status := c.dial("/machines/rforth/console"); (conn != nil) != tt.allowed {
				t.Errorf("attaching gives status %d", status)
			}
		})
	}
	link := newClient(t, d, "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document")
	link.want(http.StatusOK, "GET /", "")
	link.want(http.StatusForbidden, "POST /machines/rforth/reset", "")
}

func TestSignIn(t *testing.T) {
	d := testdaemon.Start(t, class)
	nobody := newClient(t, d)
	if got, want := nobody.want(http.StatusOK, "GET /session", ""), `{"user":"","signedIn":false,"canSignIn":true}`+"\n"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	nobody.want(http.StatusUnauthorized, "POST /session", "wrong-0123456789")
	d.Log.Expect(`msg="login refused" transport=web`)
	if got := d.Metric(webFailures, "Authorization", "Bearer "+tokens["admin"]); got != 1 {
		t.Errorf("%v refusals were counted, want 1", got)
	}
	nobody.want(http.StatusUnauthorized, "GET /machines?token="+tokens["user"], "")

	cookie := nobody.start("POST /session", " "+tokens["user"]+"\n").Cookies()[0]
	d.Log.Expect("msg=login user=user transport=web")
	if !cookie.HttpOnly || cookie.SameSite != http.SameSiteStrictMode || cookie.Secure || strings.Contains(cookie.Value+d.Log.String(), tokens["user"]) {
		t.Errorf("the cookie is %v, or the log holds the token", cookie)
	}
	if overTLS := newClient(t, d, "Origin", "https://"+d.HTTP).start("POST /session", tokens["user"]).Cookies()[0]; !overTLS.Secure {
		t.Errorf("behind TLS, the cookie is %v", overTLS)
	}
}

func TestSignOutEndsOnlyThatSignIn(t *testing.T) {
	d := testdaemon.Start(t, class)
	leaving, staying := signedIn(t, d, "user"), signedIn(t, d, "user")
	left, stayed := leaving.attach("rforth"), staying.attach("rforth")
	left.Expect(" ok")
	if cookie := leaving.start("DELETE /session", "").Cookies()[0]; cookie.MaxAge >= 0 {
		t.Errorf("the browser is left with %v", cookie)
	}
	left.Expect("you have signed out")
	leaving.want(http.StatusUnauthorized, "GET /machines", "")
	staying.want(http.StatusOK, "GET /machines", "")
	stayed.Type("6 7 * .\r")
	stayed.Expect("42")
}

func TestNewTokenEndsSignIns(t *testing.T) {
	d := testdaemon.Start(t, class)
	user := signedIn(t, d, "user")
	line := user.attach("rforth")
	line.Expect(" ok")
	testenv.Must(t, d.Reload(strings.Replace(class, tokens["user"], "another-0123456789", 1)))
	if got := line.closed(); got.Code != websocket.StatusGoingAway || got.Reason != "your access was withdrawn" {
		t.Errorf("the console ended with %v", got)
	}
	user.want(http.StatusUnauthorized, "GET /machines", "")
}
