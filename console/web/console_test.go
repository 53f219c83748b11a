package web_test

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// The queue is far smaller than the pastes, so the client has to be held back.
const smallQueue = "[limits]\ninput_queue = \"16KiB\"\n"

func TestEveryByteIsExact(t *testing.T) {
	random := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random)
	paste := "\xff\xfe\r\n\r\x00\x1b[200~\u00a0\x14q\x03" + string(random)
	for name, send := range map[string]func(client, *console){
		"keys": func(_ client, line *console) { line.Type(paste) },
		"file": func(c client, _ *console) { c.upload("rfo", paste).outcome() },
	} {
		t.Run(name, func(t *testing.T) {
			c := newClient(t, testdaemon.Start(t, smallQueue+"[machines.rfo]\nbinary = true"))
			line := c.attach("rfo")
			line.Type(rfoEcho + "ready")
			line.Expect("ready")
			if send(c, line); line.Next(len(paste)) != paste {
				t.Error("the echo differs from what was sent")
			}
		})
	}
}

func TestConsoleIsSharedWithSSH(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	d.Pipe("rforth", "111 2 * .")
	browser := newClient(t, d).attach("rforth")
	browser.Expect("222")
	terminal, _ := d.Login("rforth").Attach()
	terminal.Type("111 3 * .\r")
	browser.Expect("333")
	browser.Type("111 4 * .\r")
	terminal.Expect("444")
	browser.events.Expect(`"viewers":2`)
	if got := d.Metric(`forthbay_sessions_active{machine="rforth",transport="web"}`); got != 1 {
		t.Errorf("%v web sessions are counted, want 1", got)
	}
}

func TestScreenIsPushed(t *testing.T) {
	d := testdaemon.Start(t, "[machines.salad]")
	d.Pipe("salad", "dclr")
	line := newClient(t, d).attach("salad")
	nextShowsDot := func() bool {
		line.events.Expect(`"png":`)
		picture, err := png.Decode(bytes.NewReader(parse[[]byte](t, strings.TrimSuffix(line.events.Expect("}"), "}"))))
		testenv.Must(t, err)
		return picture.At(4, 4) != picture.At(0, 0)
	}
	if nextShowsDot() {
		t.Error("the first picture is not blank")
	}
	if d.Pipe("salad", saladDot); !nextShowsDot() {
		t.Error("the second picture has no dot")
	}
}

func TestBreakOvertakesBlockedPaste(t *testing.T) {
	d := testdaemon.Start(t, smallQueue+oneForth)
	c := newClient(t, d)
	line := c.attach("rforth")
	line.Type(": kept 6 7 * . ;\r")
	pasted := make(chan error, 1)
	go func() {
		_, err := io.WriteString(line.Keys, spinForth+strings.Repeat("'discar .str 'ded .str\r", 50_000))
		pasted <- err
	}()
	line.Expect("spinning")
	testdaemon.Eventually(t, "the queue has had time to fill", func() bool { return c.machine("rforth").Cycles > 20e6 })
	c.want(http.StatusNoContent, "POST /machines/rforth/break", "")
	line.Expect(" ok")
	testenv.Must(t, <-pasted)
	if out := d.Pipe("rforth", "kept"); !strings.Contains(out, "42") || strings.Contains(line.String(), "discarded") {
		t.Errorf("after the break, got %.200q", out)
	}
}

func TestCloseCodes(t *testing.T) {
	for name, tt := range map[string]struct {
		end    func(*testdaemon.Daemon, *console) error
		code   websocket.StatusCode
		reason string
	}{
		"leaving": {
			func(_ *testdaemon.Daemon, c *console) error { c.Type(menu + "q"); return nil },
			websocket.StatusNormalClosure, "",
		},
		"daemon stops": {
			func(d *testdaemon.Daemon, _ *console) error { d.Stop(); return nil },
			websocket.StatusGoingAway, "the daemon is stopping",
		},
		"keys as text": {
			func(_ *testdaemon.Daemon, c *console) error {
				return c.conn.Write(context.Background(), websocket.MessageText, []byte("words\r"))
			},
			websocket.StatusUnsupportedData, "binary messages",
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := testdaemon.Start(t, oneForth)
			line := newClient(t, d).attach("rforth")
			line.Expect(" ok")
			testenv.Must(t, tt.end(d, line))
			if got := line.closed(); got.Code != tt.code || !strings.Contains(got.Reason, tt.reason) {
				t.Errorf("got %v, want %v and %q", got, tt.code, tt.reason)
			}
		})
	}
}

func TestSessionLimit(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, "[limits]\nsessions = 1\n"+oneForth))
	c.attach("rforth").Expect(" ok")
	if got := c.attach("rforth").closed(); got.Code != websocket.StatusTryAgainLater || !strings.Contains(got.Reason, "limits.sessions") {
		t.Errorf("got %v", got)
	}
	c.want(http.StatusServiceUnavailable, "POST /machines/rforth/input", "")
}

func TestOnlyDeadPeersAreDropped(t *testing.T) {
	d := testdaemon.Start(t, smallQueue+"keepalive = \"200ms\"\nstall = \"800ms\"\n"+oneForth)
	c := newClient(t, d)
	quiet, heldBack := c.attach("rforth"), c.attach("rforth")
	go func() { _, _ = io.WriteString(heldBack.Keys, spinForth+strings.Repeat("1 drop\r", 100_000)) }()
	quiet.Expect("spinning")
	c.dial("/machines/rforth/console") // it never reads, so it answers no ping
	d.Log.Expect("limits.keepalive")
	c.awaitViewers("rforth", 2)

	testenv.Must(t, heldBack.conn.CloseNow())
	c.awaitViewers("rforth", 1)
	c.want(http.StatusNoContent, "POST /machines/rforth/break", "")
	quiet.Expect(" ok")
}

func TestPacedClientIsNotFlooded(t *testing.T) {
	const window, slack = 128 << 10, 64 << 10
	d := testdaemon.Start(t, "[limits]\nkeepalive = \"300ms\"\n[machines.rfo]")
	conn, _ := newClient(t, d).dial("/machines/rfo/console?paced")
	ctx, cancel := context.WithTimeout(t.Context(), testdaemon.Patience)
	defer cancel()
	testenv.Must(t, conn.Write(ctx, websocket.MessageBinary, []byte(":L #42 emit &L jmp\n.\n")))
	for range 2 {
		// Events go on while output waits, so two of them show that it does.
		unshown := 0
		for events := 0; events < 2; {
			kind, message, err := conn.Read(ctx)
			testenv.Must(t, err)
			if kind == websocket.MessageBinary {
				unshown += len(message)
			} else if unshown >= window {
				events++
			}
			if unshown > window+slack {
				t.Fatalf("%d bytes came unacknowledged", unshown)
			}
		}
		testenv.Must(t, conn.Write(ctx, websocket.MessageText, fmt.Appendf(nil, `{"shown": %d}`, unshown)))
	}
}
