// Package ssh serves consoles, control commands and drives over SSH.
package ssh

import (
	"encoding/binary"
	"net"
	"sync"
	"sync/atomic"
	"time"

	glider "github.com/gliderlabs/ssh"
	"golang.org/x/crypto/ssh"

	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
)

const (
	softwareName = "forthbay"
	// An agent offers all its keys, and each one that is unknown counts as a try.
	maxAuthTries = 32
	// A peer that is silent for this many keepalive periods is dead.
	missedKeepalives = 4
	keepaliveRequest = "keepalive@openssh.com"
	fingerprintField = "fingerprint"
)

// Serve handles the listener's connections until it is closed.
func Serve(l net.Listener, gate *access.Gate, hostKey ssh.Signer) {
	listen.Serve(l, gate.Log, func(socket *listen.Conn) {
		c := &connection{Conn: socket, gate: gate}
		// gliderlabs' own session handler changes line ends, and can be stalled
		// or crashed by a client, so ours works on the raw channel.
		server := &glider.Server{
			Version: softwareName, HostSigners: []glider.Signer{hostKey},
			ConnCallback:         c.accepted,
			ServerConfigCallback: c.authentication,
			PublicKeyHandler:     c.offered,
			ChannelHandlers:      map[string]glider.ChannelHandler{"session": c.serveChannel},
		}
		server.HandleConn(c)
		if c.triedLogin && !c.loggedIn {
			gate.Refuse(access.SSH, socket.RemoteAddr().String())
		}
	})
}

// A connection is one client's socket, and what is known about the client.
type connection struct {
	*listen.Conn
	gate    *access.Gate
	heardAt atomic.Int64 // in Unix nanoseconds

	// These belong to the handshake.
	triedLogin, loggedIn bool

	admit  sync.Once
	caller atomic.Pointer[access.Caller]
	jobs   atomic.Int64 // the channels that are at work
}

func (c *connection) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	c.heardAt.Store(time.Now().UnixNano())
	return n, err
}

func (c *connection) accepted(ctx glider.Context, conn net.Conn) net.Conn {
	go c.watch(ctx)
	return conn
}

// watch closes the connection if the handshake takes too long or the peer dies.
func (c *connection) watch(ctx glider.Context) {
	limits := c.gate.Config().Limits
	handshake := time.After(time.Duration(limits.Handshake))
	period := time.Duration(limits.Keepalive)
	var asking atomic.Bool
	for ticks := time.Tick(period); ; {
		overdue := false
		select {
		case <-ctx.Done():
			return
		case <-handshake:
			overdue = true
		case <-ticks:
		}
		conn, established := ctx.Value(glider.ContextKeyConn).(*ssh.ServerConn)
		switch {
		case !established && overdue:
			c.drop("the handshake took too long (limits.handshake)")
		case !established:
		case time.Since(time.Unix(0, c.heardAt.Load())) > missedKeepalives*period:
			c.drop("the peer does not answer (limits.keepalive)")
		case asking.CompareAndSwap(false, true):
			go func() {
				defer asking.Store(false)
				_, _, _ = conn.SendRequest(keepaliveRequest, true, nil) // any answer counts, in Read
			}()
		}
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

// offered says whether a key is worth proving. That alone grants nothing.
func (c *connection) offered(_ glider.Context, key glider.PublicKey) bool {
	return c.gate.Knows(access.Proof{Fingerprint: ssh.FingerprintSHA256(key)})
}

func (c *connection) authentication(glider.Context) *ssh.ServerConfig {
	// Each way in returns permissions of its own: gliderlabs shares one value
	// among all attempts, so a key that was only offered would leave its mark.
	cfg := &ssh.ServerConfig{
		MaxAuthTries: maxAuthTries,
		VerifiedPublicKeyCallback: func(_ ssh.ConnMetadata, key ssh.PublicKey, _ *ssh.Permissions, _ string) (*ssh.Permissions, error) {
			return &ssh.Permissions{Extensions: map[string]string{fingerprintField: ssh.FingerprintSHA256(key)}}, nil
		},
		AuthLogCallback: func(_ ssh.ConnMetadata, _ string, err error) { c.triedLogin, c.loggedIn = true, err == nil },
	}
	switch {
	case len(c.gate.Config().Users) == 0:
		cfg.NoClientAuth = true
	case c.gate.Knows(access.Proof{}):
		// Clients try "none" first, so to accept that would make every user
		// anonymous. This method they try after their keys, and it asks nothing.
		cfg.KeyboardInteractiveCallback = func(ssh.ConnMetadata, ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
			return &ssh.Permissions{}, nil
		}
	}
	return cfg
}

// identify returns who has logged in.
func (c *connection) identify(conn *ssh.ServerConn) (*access.Caller, error) {
	c.admit.Do(func() {
		var proof access.Proof
		if conn.Permissions != nil {
			proof.Fingerprint = conn.Permissions.Extensions[fingerprintField]
		}
		if caller, err := c.gate.Admit(access.SSH, c.RemoteAddr().String(), proof); err == nil {
			caller.Log.Info("login", "key", proof.Fingerprint)
			c.caller.Store(caller)
		}
	})
	if caller := c.caller.Load(); caller != nil {
		return caller, nil
	}
	return nil, access.ErrRevoked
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
	packet := binary.BigEndian.AppendUint32([]byte("SSH-2.0-"+softwareName+"\r\n"), uint32(1+len(message)+padding))
	return append(append(append(packet, byte(padding)), message...), make([]byte, padding)...)
}
