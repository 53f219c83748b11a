package web_test

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/coder/websocket"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const (
	oneForth = "[machines.rforth]\n"
	// class has a user of each role on rforth and salad, and a machine that only the admin sees.
	class = `
[machines.rforth]
[machines.salad]
[machines.secret]
type = "salad"
[users.viewer]
token = "viewer-0123456789"
roles = { rforth = "view", salad = "view" }
[users.user]
token = "user-0123456789ab"
roles = { rforth = "use", salad = "use" }
[users.admin]
token = "admin-0123456789a"
roles = { "*" = "admin" }
[users.stranger]
token = "stranger-01234567"
roles = { other = "admin" }
`
)

var tokens = map[string]string{
	"viewer": "viewer-0123456789", "user": "user-0123456789ab", "admin": "admin-0123456789a", "stranger": "stranger-01234567",
}

// Guest programs.
const (
	rfoEcho = ":L readc emit &L jmp\n.\n"
	// spinForth prints "spinning" once it no longer reads.
	spinForth = ": spin 'spin .str 'ning .str BEGIN 1 AGAIN? ; spin\r"
	// saladDot lights the pixel at 4,4.
	saladDot = "2 1 dbla 1 stb"
	menu     = "\x14"
)

func parse[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.200q", err, text)
	}
	return value
}

// A client sends the same headers with everything.
type client struct {
	t      *testing.T
	site   *testdaemon.Site
	header http.Header
}

// newClient takes the headers' names and values in turn.
func newClient(t *testing.T, d *testdaemon.Daemon, headers ...string) client {
	c := client{t, d.Site, http.Header{}}
	for i := 0; i < len(headers); i += 2 {
		c.header.Set(headers[i], headers[i+1])
	}
	return c
}

func asUser(t *testing.T, d *testdaemon.Daemon, user string) client {
	return newClient(t, d, "Authorization", "Bearer "+tokens[user])
}

func signedIn(t *testing.T, d *testdaemon.Daemon, user string) client {
	t.Helper()
	cookie := newClient(t, d).start("POST /session", tokens[user]).Cookies()[0]
	return newClient(t, d, "Cookie", cookie.Name+"="+cookie.Value)
}

// start returns once the answer to a route, such as "GET /", has begun.
func (c client) start(route, body string) *http.Response {
	c.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequest(method, "http://"+c.site.HTTP+path, strings.NewReader(body))
	testenv.Must(c.t, err)
	request.Header, request.Host = c.header, c.header.Get("Host")
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	testenv.Must(c.t, err)
	c.t.Cleanup(func() { response.Body.Close() })
	return response
}

// want checks the status of the answer, and returns its body.
func (c client) want(status int, route, body string) string {
	c.t.Helper()
	response := c.start(route, body)
	answer, err := io.ReadAll(response.Body)
	testenv.Must(c.t, err)
	if response.StatusCode != status {
		c.t.Errorf("%s: got %s and %.200q, want %d", route, response.Status, answer, status)
	}
	return string(answer)
}

type machine struct {
	Name, Type, State, Role string
	Cycles                  uint64
	Viewers                 int
	Screen                  bool
}

func (c client) machine(name string) machine {
	c.t.Helper()
	return parse[machine](c.t, c.want(http.StatusOK, "GET /machines/"+name, ""))
}

func (c client) awaitViewers(name string, want int) {
	c.t.Helper()
	testdaemon.Eventually(c.t, "the viewers are as many as expected", func() bool { return c.machine(name).Viewers == want })
}

// dial returns a nil connection and the status, if it is refused.
func (c client) dial(path string) (*websocket.Conn, int) {
	c.t.Helper()
	conn, response, err := websocket.Dial(c.t.Context(), "ws://"+c.site.HTTP+path,
		&websocket.DialOptions{HTTPHeader: c.header, Host: c.header.Get("Host")})
	if response == nil {
		c.t.Fatal(err)
	}
	if conn != nil {
		conn.SetReadLimit(-1)
		c.t.Cleanup(func() { _ = conn.CloseNow() })
	}
	return conn, response.StatusCode
}

// A console is an attached WebSocket.
type console struct {
	*testdaemon.Line
	conn   *websocket.Conn
	events *testdaemon.Transcript
	closed func() websocket.CloseError // waits
}

func (c client) attach(name string) *console {
	c.t.Helper()
	return c.open("/machines/" + name + "/console")
}

func (c client) open(path string) *console {
	c.t.Helper()
	conn, status := c.dial(path)
	if conn == nil {
		c.t.Fatalf("cannot open %s: status %d", path, status)
	}
	output, feed := io.Pipe()
	events, ended := testdaemon.NewTranscript(c.t), make(chan error, 1)
	go func() {
		defer feed.Close()
		for {
			kind, message, err := conn.Read(context.Background())
			if err != nil {
				ended <- err
				return
			} else if kind == websocket.MessageText {
				_, _ = events.Write(append(message, '\n'))
			} else {
				_, _ = feed.Write(message)
			}
		}
	}()
	line := &testdaemon.Line{Transcript: testdaemon.Record(c.t, output), Keys: keys{conn}}
	return &console{line, conn, events, sync.OnceValue(func() websocket.CloseError {
		line.Rest()
		closing, _ := errors.AsType[websocket.CloseError](<-ended)
		return closing
	})}
}

type keys struct{ conn *websocket.Conn }

func (k keys) Write(p []byte) (int, error) {
	return len(p), k.conn.Write(context.Background(), websocket.MessageBinary, p)
}

type progress struct {
	Typed, Total   int
	Done, Reported bool
	Error          string
}

// An upload is a file that is being typed.
type upload struct {
	t      *testing.T
	lines  *bufio.Scanner
	cancel func() error
}

func (c client) upload(name, file string) upload {
	c.t.Helper()
	response := c.start("POST /machines/"+name+"/input", file)
	if response.StatusCode != http.StatusOK {
		c.t.Fatalf("the file was refused with %s", response.Status)
	}
	return upload{c.t, bufio.NewScanner(response.Body), response.Body.Close}
}

// until returns the first line of the answer that is the last, or has typed so much.
func (u upload) until(typed int) progress {
	u.t.Helper()
	for u.lines.Scan() {
		if p := parse[progress](u.t, u.lines.Text()); p.Typed >= typed || p.Done || p.Error != "" {
			return p
		}
	}
	u.t.Fatalf("the answer has no last line: %v", u.lines.Err())
	return progress{}
}

func (u upload) outcome() progress {
	u.t.Helper()
	return u.until(math.MaxInt)
}
