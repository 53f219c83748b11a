package telnet

import (
	"bytes"
	"errors"
	"io"
	"regexp"
)

var errForeign = errors.New("this port serves telnet, and the client speaks another protocol")

// openingSize is how much of a connection's start is enough to tell its protocol.
const openingSize = 512

// requestLine matches the start of HTTP and its kin, and of SSH. A known method
// is enough, since a web page can make the address as long as it likes.
var requestLine = regexp.MustCompile(`^(?:(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|TRACE) (?:/|https?:)|` +
	`[A-Z_-]+ \S+ (?:HTTP|RTSP|SIP)/\d|SSH-\d\.)`)

func isForeign(opening []byte) bool {
	const tlsHandshake, stunCookie = "\x16\x03", "\x21\x12\xa4\x42" // WebRTC sends STUN, framed or not
	return requestLine.Match(opening) || bytes.HasPrefix(opening, []byte(tlsHandshake)) ||
		bytes.Contains(opening[:min(len(opening), 10)], []byte(stunCookie))
}

// A guardedWire fails every read once the client has opened as another protocol
// does. A web page can send such a request to any port, with a body of its
// choice, and to telnet that would be typing.
type guardedWire struct {
	io.ReadWriter
	opening []byte
	foreign bool
}

func (w *guardedWire) Read(p []byte) (int, error) {
	if w.foreign {
		return 0, errForeign
	}
	n, err := w.ReadWriter.Read(p)
	if room := openingSize - len(w.opening); room > 0 {
		w.opening = append(w.opening, p[:min(n, room)]...)
		if w.foreign = isForeign(w.opening); w.foreign {
			return 0, errForeign
		}
	}
	return n, err
}
