package web

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/coder/websocket"

	"forthbay/console/internal/listen"
	"forthbay/internal/panics"
)

const (
	// Input is read ahead by this much, so that acknowledgements and pongs get
	// past a few keys that wait for the guest.
	pieceSize   = 4 << 10
	piecesAhead = 64
	// A client that acknowledges output is sent no more while this much is unshown.
	outputWindow = 128 << 10
	// A ping has this many keepalive periods to be written and answered.
	pingPeriods    = 4
	maxCloseReason = 123
	// A message costs a browser far more than its bytes do. Once this many short ones
	// have come in one period, output is left to gather for the rest of it.
	messagesAtOnce = 4
	gatherPeriod   = 25 * time.Millisecond
)

// A socket is a WebSocket as a terminal's line. Binary messages are the line's
// bytes; text messages are JSON about it.
type socket struct {
	conn *websocket.Conn
	// open ends with the connection. The library closes that when the context
	// of a read or write ends, so a session's context will not do.
	open context.Context
	drop context.CancelFunc

	pieces chan []byte
	unread []byte
	resize func(columns, rows int)

	paced   bool // the client acknowledges output
	unshown atomic.Int64
	shown   chan struct{}

	periodEnd time.Time
	messages  int // short ones, in this period

	pulse    listen.Pulse
	heldBack atomic.Bool // nothing is read, so nothing can be heard
}

// accept has answered the request if it fails.
func accept(w http.ResponseWriter, r *http.Request, resize func(columns, rows int)) (*socket, error) {
	s := &socket{
		pieces: make(chan []byte, piecesAhead), resize: resize,
		shown: make(chan struct{}, 1), paced: r.URL.Query().Has("paced"),
	}
	var err error
	s.conn, err = websocket.Accept(w, r, &websocket.AcceptOptions{
		OnPongReceived: func(context.Context, []byte) { s.pulse.Heard() },
	})
	if err != nil {
		return nil, err
	}
	s.conn.SetReadLimit(-1) // messages are read in pieces
	s.open, s.drop = context.WithCancel(context.Background())
	go func() {
		defer close(s.pieces)
		for panics.Catch(s.receive) == nil {
			s.pulse.Heard()
		}
	}()
	return s, nil
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// receive handles one message.
func (s *socket) receive() error {
	kind, message, err := s.conn.Reader(s.open)
	if err != nil {
		return err
	}
	for {
		piece, err := io.ReadAll(io.LimitReader(message, pieceSize))
		if err != nil {
			return err
		}
		if kind == websocket.MessageText {
			return s.obey(piece)
		}
		if err := s.pass(piece); err != nil || len(piece) < pieceSize {
			return err
		}
	}
}

// obey handles a text message.
func (s *socket) obey(message []byte) error {
	var said struct {
		Shown         uint32
		Columns, Rows uint16
	}
	switch err := json.Unmarshal(message, &said); {
	case err == nil && said.Shown > 0:
		s.unshown.Add(-int64(said.Shown))
		signal(s.shown)
	case err == nil && said.Columns > 0 && said.Rows > 0:
		s.resize(int(said.Columns), int(said.Rows))
	default:
		s.close(websocket.StatusUnsupportedData, `send keys as binary messages; a text message is {"shown": BYTES} or {"columns": N, "rows": N}`)
		return net.ErrClosed
	}
	return nil
}

func (s *socket) pass(piece []byte) error {
	s.heldBack.Store(true)
	defer s.heldBack.Store(false)
	select {
	case s.pieces <- piece:
		s.pulse.Heard()
		return nil
	case <-s.open.Done():
		return net.ErrClosed
	}
}

// Read never returns [io.EOF], since a WebSocket has no half close.
func (s *socket) Read(p []byte) (int, error) {
	for len(s.unread) == 0 {
		piece, ok := <-s.pieces
		if !ok {
			return 0, net.ErrClosed
		}
		s.unread = piece
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

// Write waits for a paced client, since browsers take messages without limit
// however far behind their page is.
func (s *socket) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	for s.paced && s.unshown.Load() >= outputWindow {
		select {
		case <-s.shown:
		case <-s.open.Done():
			return 0, net.ErrClosed
		}
	}
	s.unshown.Add(int64(len(p)))
	if err := s.conn.Write(s.open, websocket.MessageBinary, p); err != nil {
		return 0, err
	}
	if s.paced && len(p) < pieceSize {
		s.gather()
	}
	return len(p), nil
}

func (s *socket) gather() {
	if now := time.Now(); now.After(s.periodEnd) {
		s.periodEnd, s.messages = now.Add(gatherPeriod), 0
	}
	if s.messages++; s.messages >= messagesAtOnce {
		time.Sleep(time.Until(s.periodEnd))
	}
}

func sendText[T any](s *socket, value T) error {
	message, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return s.conn.Write(s.open, websocket.MessageText, message)
}

// keepAlive pings the peer, and returns once the socket is closed or the peer is
// dead. A peer that is held back is left to TCP's own checks.
func (s *socket) keepAlive(period time.Duration) error {
	return s.pulse.Watch(s.open, period, func() {
		if s.heldBack.Load() {
			s.pulse.Heard()
		}
		go func() {
			ctx, cancel := context.WithTimeout(s.open, pingPeriods*period)
			defer cancel()
			_ = s.conn.Ping(ctx) // any answer counts, as a pong
		}()
	})
}

func (s *socket) close(code websocket.StatusCode, reason string) {
	// It fails only if the peer is gone.
	_ = s.conn.Close(code, strings.ToValidUTF8(reason[:min(len(reason), maxCloseReason)], ""))
	s.drop()
}

// abort is close for a peer that would not answer.
func (s *socket) abort() {
	s.drop()
	_ = s.conn.CloseNow() // it may be closed already
}
