package files

import (
	"encoding/binary"
	"io"
)

// Packet types of SFTP version 3.
const (
	packetInit    = 1
	packetOpenDir = 11
)

// A lockstep hands pkg/sftp the next request only once it has answered the last.
// Left alone it works on several at once, so appends and truncations would swap
// places. The client still sends ahead, so this costs no round trip.
type lockstep struct {
	line     io.ReadWriter
	answered chan struct{}

	head   []byte // what has been read of the request, and not passed on
	unread int64  // the rest of it
	unsent int    // of the answer

	requests int  // so far, without the greeting
	first    byte // the type of the first of them
}

func newLockstep(line io.ReadWriter) *lockstep {
	l := &lockstep{line: line, answered: make(chan struct{}, 1)}
	l.answered <- struct{}{}
	return l
}

func (l *lockstep) Read(p []byte) (n int, err error) {
	if len(l.head) == 0 && l.unread <= 0 {
		<-l.answered
		head := make([]byte, 5) // the length and the type
		if _, err := io.ReadFull(l.line, head); err != nil {
			return 0, err
		}
		l.head, l.unread = head, int64(binary.BigEndian.Uint32(head))-1
		if kind := head[4]; kind != packetInit {
			if l.requests++; l.requests == 1 {
				l.first = kind
			}
		}
	}
	if len(l.head) > 0 {
		n = copy(p, l.head)
		l.head = l.head[n:]
		return n, nil
	}
	n, err = l.line.Read(p[:min(int64(len(p)), l.unread)])
	l.unread -= int64(n)
	return n, err
}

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
