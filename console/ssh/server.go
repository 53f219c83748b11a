// Package ssh serves consoles, control commands and drives over SSH.
package ssh

import (
	"context"
	"encoding/binary"
	"errors"
	"net"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/ssh"

	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
)

const (
	softwareName     = "forthbay"
	versionLine      = "SSH-2.0-" + softwareName + "\r\n"
	keepaliveRequest = "keepalive@openssh.com"
	// partingTime is how long the sessions of a removed user have to say so.
	partingTime = time.Second
)

// Serve is [Keys.Serve] for a single host key.
func Serve(l net.Listener, gate *access.Gate, hostKey ssh.Signer) { Keys{hostKey}.Serve(l, gate) }

// Serve handles the listener's connections until it is closed.
func (keys Keys) Serve(l net.Listener, gate *access.Gate) {
	listen.Serve(l, gate.Log, func(socket *listen.Conn) {
		(&connection{Conn: socket, gate: gate}).serve(keys)
	})
}

// A connection is one client's socket, and what is known about the client.
type connection struct {
	*listen.Conn
	gate    *access.Gate
	pulse   listen.Pulse
	caller  *access.Caller
	login   string // the name of a machine, or of the control commands
	openSSH bool   // the client is one of its programs
	backlog backlog
	jobs    atomic.Int64 // the channels that are at work
}

func (c *connection) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	c.pulse.Heard()
	if overdrawn := c.backlog.arrived(n); overdrawn != nil {
		c.drop(overdrawn.Error())
		return 0, overdrawn
	}
	return n, err
}

func (c *connection) serve(keys Keys) {
	l := &login{gate: c.gate, socket: c.Conn}
	defer l.end()
	conn, channels, requests, err := c.handshake(keys, l)
	if err != nil {
		return
	}
	defer conn.Close()
	c.caller, c.openSSH = l.caller, isOpenSSH(string(conn.ClientVersion()))
	c.login = l.destination(conn)
	c.backlog.chargeTo(c.caller)
	defer c.backlog.release()
	go ssh.DiscardRequests(requests)
	go c.watch(l.stay, conn)
	for offer := range channels {
		c.openChannel(offer)
	}
}

func (c *connection) handshake(keys Keys, l *login) (*ssh.ServerConn, <-chan ssh.NewChannel, <-chan *ssh.Request, error) {
	limit := time.Duration(c.gate.Config().Limits.Handshake)
	defer time.AfterFunc(limit, func() { c.drop("the handshake took too long (limits.handshake)") }).Stop()
	greeted, err := greet(c)
	if err != nil {
		if errors.Is(err, errForeign) {
			c.drop(err.Error())
		}
		return nil, nil, nil, err
	}
	cfg := l.methods()
	for _, key := range keys.offeredTo(greeted) {
		cfg.AddHostKey(key)
	}
	return ssh.NewServerConn(greeted, cfg)
}

// watch closes the connection if its peer dies or its user is removed.
func (c *connection) watch(stay context.Context, conn *ssh.ServerConn) {
	var asking atomic.Bool
	if err := c.pulse.Watch(stay, time.Duration(c.gate.Config().Limits.Keepalive), func() {
		if asking.CompareAndSwap(false, true) {
			go func() {
				defer asking.Store(false)
				_, _, _ = conn.SendRequest(keepaliveRequest, true, nil) // any answer counts, in Read
			}()
		}
	}); err != nil {
		c.drop(err.Error())
	} else if why := context.Cause(stay); errors.Is(why, access.ErrRevoked) {
		time.Sleep(partingTime)
		c.drop(why.Error())
	}
}

func (c *connection) drop(reason string) {
	c.gate.Log.Warn("connection closed", "transport", access.SSH, "from", c.RemoteAddr().String(), "reason", reason)
	c.Close()
}

// dropUnless frees a write that waits for the client, which closing its channel
// does not. It spares a connection for as long as other sessions share it.
func (c *connection) dropUnless(written <-chan struct{}, reason string) {
	for ticks := time.Tick(answerTime); ; {
		select {
		case <-written:
			return
		case <-ticks:
		}
		if c.jobs.Load() == 0 {
			c.drop(reason)
			return
		}
	}
}

// Refusal returns what makes an SSH client show a reason and give up: a version
// line, and a disconnect message before any key exchange (RFC 4253, 11.1).
func Refusal(reason string) []byte {
	const tooManyConnections, blockSize, minPadding = 12, 8, 4
	message := ssh.Marshal(struct {
		Code           uint32 `sshtype:"1"`
		Text, Language string
	}{tooManyConnections, reason, ""})
	padding := minPadding + (blockSize-(5+len(message)+minPadding)%blockSize)%blockSize
	packet := binary.BigEndian.AppendUint32([]byte(versionLine), uint32(1+len(message)+padding))
	return append(append(append(packet, byte(padding)), message...), make([]byte, padding)...)
}
