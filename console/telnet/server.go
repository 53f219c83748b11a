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
		c := &client{conn: conn, stream: newStream(&guardedWire{ReadWriter: conn})}
		c.stream.onResize = c.terminal.Resize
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
	conn     *listen.Conn
	stream   *stream
	early    bytes.Buffer // typed before there was a machine to take it
	probe    *time.Timer
	terminal terminal.Terminal
}

// serve returns what the client has yet to be told.
func (c *client) serve(gate *access.Gate) error {
	caller, err := gate.Admit(access.Telnet, c.conn.RemoteAddr().String(), access.Proof{})
	if err != nil {
		return fmt.Errorf("%w, and telnet cannot tell who you are; use SSH", err)
	}
	alive, died, err := caller.Connect(context.Background(), c.conn)
	if err != nil {
		return err
	}
	defer died()
	caller.Log.Info("login")
	ctx, s, err := caller.Begin(alive)
	if err != nil {
		return err
	}
	defer s.End()
	m, err := c.chooseMachine(s, time.Now().Add(time.Duration(gate.Config().Limits.Handshake)))
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return errors.New("no machine was chosen in time (limits.handshake)")
	} else if err != nil {
		if errors.Is(err, errForeign) {
			caller.Log.Warn("refused", "reason", err)
		}
		return err
	}

	c.stream.onBreak = func() {
		if err := s.Break(); err != nil {
			c.say("\n[forthbay: " + err.Error() + "]\n")
		}
	}
	c.startProbe(alive, died)
	c.terminal.Machine, c.terminal.Operator, c.terminal.Line = m, s, c
	_ = c.terminal.Run(ctx) // it has told the client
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
	m, err := terminal.Chooser{
		Line: unprobed{c}, Directory: s.Directory, TypedAhead: c.typedAhead,
		Enter: func(name string) (*session.Machine, error) { return s.Enter(name, config.View) },
	}.Choose(name)
	if err != nil {
		return nil, err
	}
	return m, c.conn.SetDeadline(time.Time{})
}

// unprobed is the client's line before there is a probe.
type unprobed struct{ *client }

func (c unprobed) Read(p []byte) (int, error) { return c.read(p) }

func (c *client) typedAhead() bool {
	arrived, _ := c.stream.in.Peek(c.stream.in.Buffered()) // they are there
	const lineEnds = "\r\n\x00"
	return len(bytes.Trim(c.early.Bytes(), lineEnds))+len(bytes.Trim(arrived, lineEnds)) > 0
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
