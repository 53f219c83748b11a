package files

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"
)

// Packet types of SFTP version 3.
const (
	packetInit     = 1
	packetClose    = 4
	packetLstat    = 7
	packetOpenDir  = 11
	packetReadDir  = 12
	packetRealPath = 16
)

// maxPacket is the most that OpenSSH and pkg/sftp allow.
const maxPacket = 256 << 10

// A lockstep hands pkg/sftp the next request only once it has answered the last.
// Left alone it works on several at once, so appends and truncations would swap
// places. The client still sends ahead, so this costs no round trip.
type lockstep struct {
	line     io.ReadWriter
	answered chan struct{}

	request []byte // the one in hand, with its length
	unread  []byte // the part of it that is not passed on yet
	unsent  int    // of the answer

	version  uint32 // that the client has asked for
	patterns patterns
}

func newLockstep(line io.ReadWriter) *lockstep {
	l := &lockstep{line: line, answered: make(chan struct{}, 1)}
	l.answered <- struct{}{}
	return l
}

func (l *lockstep) Read(p []byte) (int, error) {
	if len(l.unread) == 0 {
		<-l.answered
		if err := l.readRequest(); err != nil {
			return 0, err
		}
	}
	n := copy(p, l.unread)
	l.unread = l.unread[n:]
	return n, nil
}

func (l *lockstep) readRequest() error {
	var head [4]byte
	if _, err := io.ReadFull(l.line, head[:]); err != nil {
		return err
	}
	size := binary.BigEndian.Uint32(head[:])
	if size == 0 || size > maxPacket {
		return errors.New("the client does not speak SFTP")
	}
	l.request = slices.Grow(append(l.request[:0], head[:]...), int(size))[:4+size]
	if _, err := io.ReadFull(l.line, l.request[4:]); err != nil {
		return fmt.Errorf("a request was cut short: %v", err) //nolint:errorlint // it must not pass for the session's end
	}
	l.unread = l.request
	var start struct {
		ID   uint32 // or, in the greeting, the version
		Path string
		Rest []byte `ssh:"rest"`
	}
	_ = ssh.Unmarshal(l.request[5:], &start) // pkg/sftp refuses what is malformed
	if kind := l.request[4]; kind == packetInit {
		l.version = start.ID
	} else {
		l.patterns.note(request{kind, start.Path}, l.version)
	}
	return nil
}

// pathEndsInSlash tells what pkg/sftp has cleaned off the path of the request in hand.
func (l *lockstep) pathEndsInSlash() bool { return strings.HasSuffix(l.patterns.now.path, "/") }

// Write relies on an answer's first piece holding its length.
func (l *lockstep) Write(p []byte) (int, error) {
	if l.unsent == 0 {
		l.unsent = 4 + int(binary.BigEndian.Uint32(p))
	}
	n, err := l.line.Write(p)
	if l.unsent -= len(p); l.unsent == 0 || err != nil {
		l.unsent = 0
		l.answered <- struct{}{}
	}
	return n, err
}

// Close leaves the line open for the exit status, without which a good scp fails.
func (*lockstep) Close() error { return nil }
