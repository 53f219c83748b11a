package ssh

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"time"

	"golang.org/x/crypto/ssh"
)

const (
	// maxOpening holds a client's version line and its list of algorithms.
	maxOpening = 8 << 10
	// A client that has not sent that list by then is waiting for ours.
	proposalWait = time.Second
)

var errForeign = errors.New("the client speaks another protocol")

// A greetedConn has exchanged version lines, but looks to the SSH library as if
// it had not.
type greetedConn struct {
	net.Conn
	in          *bufio.Reader
	version     string // the client's line
	versionSent bool   // the library has written its own
}

// greet refuses a client whose first words are not SSH. The library would skip
// them, and so let a web page's request through to the handshake.
func greet(conn net.Conn) (*greetedConn, error) {
	if _, err := io.WriteString(conn, versionLine); err != nil {
		return nil, err
	}
	const prefix, maxLine = "SSH-", 255
	g := &greetedConn{Conn: conn, in: bufio.NewReaderSize(conn, maxOpening)}
	for !strings.HasSuffix(g.version, "\n") {
		line, err := g.in.Peek(len(g.version) + 1)
		if err != nil {
			return nil, err
		}
		if g.version = string(line); len(line) == len(prefix) && g.version != prefix || len(line) > maxLine {
			return nil, errForeign
		}
	}
	if !strings.HasPrefix(g.version, prefix) {
		return nil, errForeign
	}
	return g, nil
}

func (g *greetedConn) Read(p []byte) (int, error) { return g.in.Read(p) }

func (g *greetedConn) Write(p []byte) (int, error) {
	if !g.versionSent {
		g.versionSent = true
		if bytes.Equal(p, []byte(versionLine)) {
			return len(p), nil
		}
	}
	return g.Conn.Write(p)
}

// accepts reports whether the client is known to take host keys of that type.
func (g *greetedConn) accepts(keyType string) bool {
	// A deadline fails only on a dead connection, and so does the handshake.
	_ = g.SetReadDeadline(time.Now().Add(proposalWait))
	defer func() { _ = g.SetReadDeadline(time.Time{}) }()
	const headerSize = 5 // the packet's length, and that of its padding
	start := len(g.version)
	opening, err := g.in.Peek(start + headerSize)
	if err == nil {
		opening, err = g.in.Peek(start + 4 + int(min(binary.BigEndian.Uint32(opening[start:]), maxOpening)))
	}
	var proposal struct { // RFC 4253, 7.1
		Cookie         [16]byte `sshtype:"20"`
		Exchange, Keys []string
		Rest           []byte `ssh:"rest"`
	}
	return err == nil && len(opening) > start+headerSize &&
		ssh.Unmarshal(opening[start+headerSize:], &proposal) == nil && slices.Contains(proposal.Keys, keyType)
}

func isOpenSSH(version string) bool { return strings.HasPrefix(version, "SSH-2.0-OpenSSH") }
