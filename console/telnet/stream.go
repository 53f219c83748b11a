package telnet

import (
	"bufio"
	"io"
	"sync"
	"sync/atomic"
)

const maxSubnegotiation = 1 << 10

// A stream is the data of a telnet connection, without the protocol. One
// goroutine reads it; any may write.
type stream struct {
	in       *bufio.Reader
	onBreak  func()
	onResize func(columns, rows int)

	ours, theirs side
	// step takes the next byte from the wire, and may return a byte of data.
	step    func(b byte) (data byte, ok bool)
	afterCR bool
	sub     []byte
	broken  bool // a break waits for the data before it to be delivered
	heard   bool // the client speaks telnet
	user    string
	named   bool // the client has said all that it will about its user

	binaryOut atomic.Bool
	writing   sync.Mutex
	out       io.Writer
	sentCR    bool
}

// newStream opens the negotiation: on any port but 23 a client waits for that.
func newStream(wire io.ReadWriter) *stream {
	s := &stream{in: bufio.NewReader(wire), out: wire, onBreak: func() {}, onResize: func(int, int) {}}
	s.step = s.data
	var offers, demands []byte
	s.ours, offers = newSide(will, wont, echo, suppressGoAhead, binary)
	s.theirs, demands = newSide(do, dont, suppressGoAhead, binary, windowSize, newEnviron)
	s.command(append(offers, demands...))
	return s
}

// Read waits for the wire once, so it returns 0 if only commands came.
func (s *stream) Read(p []byte) (n int, err error) {
	for first := true; n < len(p) && !s.broken && (first || s.in.Buffered() > 0); first = false {
		b, err := s.in.ReadByte()
		if err != nil {
			return n, err
		}
		if data, ok := s.step(b); ok {
			p[n] = data
			n++
		}
	}
	if s.broken && n == 0 {
		s.broken = false
		s.onBreak()
	}
	return n, nil
}

func (s *stream) data(b byte) (byte, bool) {
	if b == iac {
		s.step = s.afterIAC
		return 0, false
	}
	padding := s.afterCR && (b == 0 || b == '\n')
	s.afterCR = b == '\r' && s.theirs.state(binary) != on
	return b, !padding
}

func (s *stream) afterIAC(b byte) (byte, bool) {
	s.step = s.data
	switch b {
	case iac:
		s.afterCR = false
		return iac, true
	case ec:
		return '\b', true
	case brk, ip:
		s.broken = true
	case ayt:
		s.command([]byte("\r\n[forthbay: here]\r\n"))
	case sb:
		s.step, s.sub = s.inSubnegotiation, s.sub[:0]
	case will, wont, do, dont:
		s.step = func(option byte) (byte, bool) {
			s.step = s.data
			s.negotiate(b, option)
			return 0, false
		}
	}
	return 0, false
}

func (s *stream) negotiate(verb, option byte) {
	s.heard = true
	if verb == do || verb == dont {
		s.command(s.ours.hear(option, verb == do))
		s.binaryOut.Store(s.ours.state(binary) == on)
		return
	}
	was := s.theirs.state(option)
	s.command(s.theirs.hear(option, verb == will))
	if option == newEnviron && verb == wont {
		s.named = true
	} else if option == newEnviron && was == asked {
		s.command([]byte{iac, sb, newEnviron, environSend, iac, se})
	}
}

func (s *stream) inSubnegotiation(b byte) (byte, bool) {
	if b == iac {
		s.step = s.afterIACInSubnegotiation
	} else if len(s.sub) < maxSubnegotiation {
		s.sub = append(s.sub, b)
	}
	return 0, false
}

func (s *stream) afterIACInSubnegotiation(b byte) (byte, bool) {
	switch b {
	case iac:
		s.step, s.sub = s.inSubnegotiation, append(s.sub[:min(len(s.sub), maxSubnegotiation)], iac)
		return 0, false
	case se:
		if len(s.sub) >= 2 && s.sub[0] == newEnviron && s.sub[1] == environIs && !s.named {
			s.user, s.named = userIn(s.sub[2:]), true
		} else if len(s.sub) == 5 && s.sub[0] == windowSize {
			s.onResize(int(s.sub[1])<<8|int(s.sub[2]), int(s.sub[3])<<8|int(s.sub[4]))
		}
	}
	// Any other command ends a subnegotiation that was left open.
	return s.afterIAC(b)
}

// command sends bytes as they are. A dead wire shows in Read and Write.
func (s *stream) command(p []byte) {
	if len(p) > 0 {
		s.writing.Lock()
		defer s.writing.Unlock()
		_, _ = s.out.Write(p)
	}
}

// Write sends data. A CR goes out at once, so outside binary mode the NUL that
// marks it as a lone one may have to wait for the next Write.
func (s *stream) Write(p []byte) (int, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	wire, padded := make([]byte, 0, len(p)+len(p)/8), !s.binaryOut.Load()
	for _, b := range p {
		if s.sentCR && b != '\n' && padded {
			wire = append(wire, 0)
		}
		if s.sentCR = b == '\r'; b == iac {
			wire = append(wire, iac)
		}
		wire = append(wire, b)
	}
	if _, err := s.out.Write(wire); err != nil {
		return 0, err
	}
	return len(p), nil
}
