package console_test

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// prints returns a line that prints text with the word p, and whose echo does not hold it.
func prints(text string) string {
	var line strings.Builder
	for _, b := range []byte(text) {
		fmt.Fprintf(&line, "%d p ", b)
	}
	return line.String() + "\r"
}

func TestGuestsCodesAreFiltered(t *testing.T) {
	const defineP = ": p printc ;\r"
	const codes = "<\x1b]52;c;eA==\a\x1b[>q\x1b[1m\x1b[6n>"
	onEachTerminal(t, oneForth, "rforth", func(t *testing.T, d *testdaemon.Daemon, typist *testdaemon.Line) {
		watcher := attachSSH(t, d, "rforth")
		watcher.Expect(" ok")
		typist.Type(defineP + prints(codes))
		typist.Expect("<\x1b[1m\x1b[6n>")
		watcher.Expect("<\x1b[1m>") // or the guest would get two answers
		attachSSH(t, d, "rforth").Expect("<\x1b[1m>")
		wantResult(t, d.Run("rforth", prints(codes), ""), 0, codes)

		log, session := command(t, d.Login("ctl"), "log rforth")
		if shown := log.Rest(); strings.Contains(shown, "eA==") || !strings.HasSuffix(shown, "\x1b[0m") || session() != 0 {
			t.Errorf("the log at a terminal is %q", shown)
		}
	})
}

// command is `ssh -t LOGIN@host LINE`. status waits for the end.
func command(t *testing.T, client *testdaemon.Client, line string) (_ *testdaemon.Line, status func() int) {
	session, err := client.NewSession()
	testenv.Must(t, err)
	out, outErr := session.StdoutPipe()
	keys, keysErr := session.StdinPipe()
	testenv.Must(t, errors.Join(outErr, keysErr, session.RequestPty("xterm", 24, 80, nil), session.Start(line)))
	return &testdaemon.Line{Transcript: testdaemon.Record(t, out), Keys: keys}, func() int { return testdaemon.Status(session.Wait()) }
}

func TestCommandAtATerminalGetsTheKeys(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	d.Pipe("rforth", ": ask 'key? .str readc . ; : spin 'spinning .str BEGIN 1 AGAIN? ;")
	for _, tt := range []struct {
		line, await, keys, want string
		status                  int
	}{
		{"6 7 * .", "", "", "42", 0},
		{"nonsense", "", "", "nonsense", 1},
		{"ask", "key?", "A", "65", 0},
		{"spin", "spinning", "\x03", "", 1},
		{"ask", "key?", menu + "q", "", 0},
	} {
		line, status := command(t, d.Login("rforth"), tt.line)
		line.Expect(tt.await)
		line.Type(tt.keys)
		if rest, got := line.Rest(), status(); got != tt.status || !strings.Contains(rest, tt.want) || strings.Contains(rest, "BEGIN") {
			t.Errorf("%s with %q: status %d, %q", tt.line, tt.keys, got, rest)
		}
	}
}

func TestSessionsChooseTheirLine(t *testing.T) {
	d := testdaemon.Start(t, "[machines.rfo]")
	d.Pipe("rfo", rfoEcho)
	for _, tt := range []struct{ variable, value, keys, want string }{
		{"FORTHBAY_BINARY", "1", "\x14q\x1b]0;x\a\r\x00!", "\x14q\x1b]0;x\a\r\x00!"},
		{"FORTHBAY_MENU_KEY", "ctrl-]", "\x14a\x1dw", "here are"},
		{"LANG", "C", menu + "oy" + menu + "q!", menu + "q!"},
		{"FORTHBAY_STRICT", "maybe", "", `FORTHBAY_STRICT: "maybe" is neither 1 nor 0`},
	} {
		client := d.OpenSSH("ssh", "-tt", "-e", "none", "-o", "SetEnv="+tt.variable+"="+tt.value, "rfo@127.0.0.1")
		client.Stdin = strings.NewReader(tt.keys)
		if output, _ := client.CombinedOutput(); !strings.Contains(string(output), tt.want) {
			t.Errorf("%s: got %q, want %q", tt.variable, output, tt.want)
		}
	}
}

func TestErrorsQuoteNoControlCodes(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	if r := d.Run("rforth", "", "a\x1b]0;b\n"); r.Status != 1 || r.Err == "" || strings.Contains(r.Err, "\x1b") {
		t.Errorf("got %+v", r)
	}
}

// A window is tmux at 80 by 24, with a client running in it.
type window struct {
	t      *testing.T
	socket string
}

func openWindow(t *testing.T, client *exec.Cmd) window {
	dir, err := os.MkdirTemp("", "tmux") // the path of a socket must be short
	testenv.Must(t, err)
	w := window{t, filepath.Join(dir, "socket")}
	t.Cleanup(func() {
		w.tmux("kill-server")
		os.RemoveAll(dir)
	})
	w.tmux(append([]string{"new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", `"$@"; echo left; cat`, "sh"}, client.Args...)...)
	return w
}

func (w window) tmux(arguments ...string) string {
	w.t.Helper()
	command := exec.Command(testenv.Program(w.t, "tmux"), append([]string{"-u", "-f", os.DevNull, "-S", w.socket}, arguments...)...)
	output, err := command.CombinedOutput()
	if err != nil {
		w.t.Fatalf("tmux %v: %v: %s", arguments, err, output)
	}
	return string(output)
}

// await returns the window's rows and modes, once they hold each of the texts.
func (w window) await(texts ...string) (shown string) {
	w.t.Helper()
	defer func() {
		if w.t.Failed() {
			w.t.Log(shown)
		}
	}()
	for _, text := range texts {
		testdaemon.Eventually(w.t, "the window shows "+text, func() bool {
			shown = w.tmux("capture-pane", "-p", "-e", ";", "display", "-p",
				"at #{cursor_x},#{cursor_y} alternate=#{alternate_on} cursor=#{cursor_flag} mouse=#{mouse_any_flag}")
			return strings.Contains(shown, text)
		})
	}
	return shown
}

func TestFullScreenProgramIsRedrawnAndLeavesNothing(t *testing.T) {
	d := testdaemon.Start(t, "[limits]\nscrollback = \"1KiB\"\n[machines.antforth]")
	d.Pipe("antforth", `: csi 27 EMIT ." [" ;
: play csi ." ?1049h" csi ." ?25l" csi ." ?1000h" 30 2 AT-XY csi ." 31m" ." TITLE"
  2000 0 DO I 20 MOD I 9 MOD 5 + AT-XY I . LOOP 5 20 AT-XY ." DONE" KEY DROP ;`)
	first := openWindow(t, d.OpenSSH("ssh", "antforth@127.0.0.1"))
	first.await("ok")
	first.tmux("send-keys", "play", "Enter")
	want := first.await("TITLE", "at 9,20 alternate=1 cursor=0 mouse=1")

	first.tmux("send-keys", "C-t", "?")
	first.await("who is here")
	first.tmux("send-keys", "C-t")
	first.await(want)
	first.tmux("send-keys", "q")
	if shown := first.await("left", "alternate=0 cursor=1 mouse=0"); strings.Contains(shown, "\x1b[") {
		t.Errorf("a colour stays:\n%q", shown)
	}

	d.Stop()
	openWindow(t, d.Start().OpenSSH("ssh", "antforth@127.0.0.1")).await(want)
}

func TestPictureFitsTheWindow(t *testing.T) {
	d := testdaemon.Start(t, "[machines.salad]")
	host, port, _ := net.SplitHostPort(d.Telnet)
	for _, client := range []*exec.Cmd{
		d.OpenSSH("ssh", "salad@127.0.0.1"), exec.Command(testenv.Program(t, "telnet"), "-l", "salad", host, port),
	} {
		w := openWindow(t, client)
		w.await("saladforth")
		w.tmux("send-keys", "C-t", "s", saladDot, "Enter", "6 7 mul .", "Enter")
		w.await("┌ salad: Ctrl-T s hides this ────┐\n│⠀⠄", "└"+strings.Repeat("─", 32)+"┘", "42")
		w.tmux("resize-window", "-x", "80", "-y", "40")
		w.await("\n│⠀⠀⠁", "└"+strings.Repeat("─", 64)+"┘", "42")
	}
}
