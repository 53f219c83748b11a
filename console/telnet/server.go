// Package telnet serves consoles over telnet. The protocol proves nobody's
// identity, so its clients are anonymous.
package telnet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
	"forthbay/console/internal/terminal"
	"forthbay/session"
)

const (
	// How long a client has to send a name by itself: one that has not spoken
	// telnet yet, and one that has.
	silentWait      = 500 * time.Millisecond
	negotiationWait = 3 * time.Second
	maxTypeAhead    = 4 << 20
	maxName         = 80
	probePeriod     = time.Second
)

// Serve handles the listener's connections until it is closed.
func Serve(l net.Listener, gate *access.Gate) {
	listen.Serve(l, gate.Log, func(conn *listen.Conn) {
		keepUrgentDataInline(conn)
		c := &client{conn: conn, stream: newStream(conn)}
		if err := c.serve(gate); err != nil {
			_ = conn.SetWriteDeadline(time.Now().Add(probePeriod)) // if this fails, so does the write
			c.say("forthbay: " + err.Error() + "\n")
		}
		conn.Linger()
	})
}

// Refusal returns what tells a client why it is not served.
func Refusal(reason string) []byte { return []byte("forthbay: " + reason + "\r\n") }

// keepUrgentDataInline keeps the IAC of a Synch, without which its second byte
// would arrive as a key. It can fail only on a dead connection.
func keepUrgentDataInline(conn *listen.Conn) {
	if raw, err := conn.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_OOBINLINE, 1) })
	}
}

type client struct {
	conn   *listen.Conn
	stream *stream
	early  bytes.Buffer // typed before there was a machine to take it
	probe  *time.Timer
}

// serve returns what the client has yet to be told.
func (c *client) serve(gate *access.Gate) error {
	caller, err := gate.Admit(access.Telnet, c.conn.RemoteAddr().String(), access.Proof{})
	if err != nil {
		return fmt.Errorf("%w, and telnet cannot tell who you are; use SSH", err)
	}
	caller.Log.Info("login")
	alive, died := context.WithCancel(context.Background())
	defer died()
	ctx, s, err := caller.Begin(alive)
	if err != nil {
		return err
	}
	defer s.End()
	m, err := c.chooseMachine(s, time.Now().Add(time.Duration(gate.Config().Limits.Handshake)))
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return errors.New("no machine was chosen in time (limits.handshake)")
	} else if err != nil {
		return err
	}

	c.stream.onBreak = func() {
		if err := s.Break(); err != nil {
			c.say("\n[forthbay: " + err.Error() + "]\n")
		}
	}
	c.startProbe(alive, died)
	_ = (&terminal.Terminal{Machine: m, Operator: s, Line: c}).Run(ctx) // it has told the client
	return nil
}

// startProbe looks out for a client that leaves while nobody reads its socket,
// after the end of its input or while the machine's queue is full.
func (c *client) startProbe(alive context.Context, died func()) {
	c.probe = time.AfterFunc(time.Hour, func() {
		if _, err := c.conn.Write([]byte{iac, nop}); err != nil {
			died()
		} else if alive.Err() == nil {
			c.probe.Reset(probePeriod)
		}
	})
	c.probe.Stop()
}

func (c *client) Read(p []byte) (int, error) {
	c.probe.Stop()
	defer c.probe.Reset(probePeriod)
	return c.read(p)
}

func (c *client) read(p []byte) (int, error) {
	if c.early.Len() > 0 {
		return c.early.Read(p)
	}
	return c.stream.Read(p)
}

func (c *client) Write(p []byte) (int, error) { return c.stream.Write(p) }

// say sends the host's own text. A dead connection shows in the next read.
func (c *client) say(text string) { _, _ = io.WriteString(c, strings.ReplaceAll(text, "\n", "\r\n")) }

func (c *client) chooseMachine(s *access.Session, deadline time.Time) (*session.Machine, error) {
	if err := c.conn.SetWriteDeadline(deadline); err != nil {
		return nil, err
	}
	name := c.awaitName()
	if err := c.conn.SetReadDeadline(deadline); err != nil {
		return nil, err
	}
	for {
		if name != "" {
			m, err := s.Enter(name, config.View)
			if err == nil {
				return m, c.conn.SetDeadline(time.Time{})
			}
			c.say("forthbay: " + err.Error() + ". ")
		}
		c.say(s.Directory() + "Which machine? ")
		var err error
		if name, err = c.readName(); err != nil {
			return nil, err
		}
	}
}

// awaitName returns what `telnet -l` sends, or "".
func (c *client) awaitName() string {
	started, piece := time.Now(), make([]byte, 4<<10)
	for !c.stream.named && c.early.Len() < maxTypeAhead {
		wait := silentWait
		if c.stream.heard || c.early.Len() > maxName {
			wait = negotiationWait
		}
		if c.conn.SetReadDeadline(started.Add(wait)) != nil {
			break
		}
		n, err := c.stream.Read(piece)
		c.early.Write(piece[:n])
		if err != nil {
			break
		}
	}
	return c.stream.user
}

// readName is a small line editor, since the client has left the echo to us.
func (c *client) readName() (string, error) {
	const ctrlC, ctrlD, del = 3, 4, 0x7F
	var name []byte
	for key := []byte{0}; ; {
		n, err := c.read(key)
		switch b := key[0]; {
		case err != nil && !errors.Is(err, io.EOF):
			return "", err
		case err != nil, n > 0 && (b == ctrlC || b == ctrlD):
			c.say("\n")
			return "", errors.New("no machine was chosen")
		case n == 0:
		case b == '\r' || b == '\n':
			c.say("\n")
			return string(name), nil
		case (b == '\b' || b == del) && len(name) > 0:
			name = name[:len(name)-1]
			c.say("\b \b")
		case b > ' ' && b < del && len(name) < maxName:
			name = append(name, b)
			c.say(string(rune(b)))
		}
	}
}
