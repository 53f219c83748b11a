package ssh

import (
	"bytes"
	"io"
	"net"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"
)

// A recordedConn is a client that has said all that it will.
type recordedConn struct {
	net.Conn
	said io.Reader
}

func (c recordedConn) Read(p []byte) (int, error)    { return c.said.Read(p) }
func (recordedConn) Write(p []byte) (int, error)     { return len(p), nil }
func (recordedConn) SetReadDeadline(time.Time) error { return nil }

func FuzzGreeting(f *testing.F) {
	f.Add([]byte("SSH-2.0-x\r\n\x00\x00\x00\x25\x00\x140123456789abcdef\x00\x00\x00\x00\x00\x00\x00\x0bssh-ed25519"))
	f.Add([]byte("POST / HTTP/1.1\r\n\r\nSSH-2.0-x\r\n"))
	f.Fuzz(func(t *testing.T, wire []byte) {
		g, err := greet(recordedConn{said: bytes.NewReader(wire)})
		if err != nil {
			return
		}
		if g.accepts(ssh.KeyAlgoED25519) && !bytes.Contains(wire, []byte(ssh.KeyAlgoED25519)) {
			t.Error("it accepts a type of key that it never named")
		}
		if passed, _ := io.ReadAll(g); !bytes.Equal(passed, wire) || !bytes.HasPrefix(wire, []byte("SSH-")) {
			t.Errorf("%q was let through as %q", wire, passed)
		}
	})
}
