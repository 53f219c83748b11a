package listen

import (
	"errors"
	"io"
	"net"
	"os"
	"syscall"
	"testing"
	"time"

	"forthbay/internal/testenv"
)

func TestHowAReadEnds(t *testing.T) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	testenv.Must(t, err)
	defer l.Close()
	for name, c := range map[string]struct {
		end  func(ours, theirs *net.TCPConn) error
		want error
	}{
		"the client closes": {func(_, theirs *net.TCPConn) error { return theirs.Close() }, io.EOF},
		"the client resets": {func(_, theirs *net.TCPConn) error { return errors.Join(theirs.SetLinger(0), theirs.Close()) }, syscall.ECONNRESET},
		"the daemon closes": {func(ours, _ *net.TCPConn) error { return ours.Close() }, net.ErrClosed},
		"a deadline passes": {func(ours, _ *net.TCPConn) error { return ours.SetReadDeadline(time.Unix(1, 0)) }, os.ErrDeadlineExceeded},
	} {
		t.Run(name, func(t *testing.T) {
			theirs, err := net.Dial("tcp", l.Addr().String())
			testenv.Must(t, err)
			defer theirs.Close()
			ours, err := l.Accept()
			testenv.Must(t, err)
			defer ours.Close()
			conn, got, ended := &Conn{TCPConn: ours.(*net.TCPConn)}, make([]byte, 4), make(chan error)
			_, err = io.WriteString(theirs, "keys")
			testenv.Must(t, err)
			if _, err := io.ReadFull(conn, got); err != nil || string(got) != "keys" {
				t.Fatalf("it read %q: %v", got, err)
			}
			go func() { ended <- c.end(conn.TCPConn, theirs.(*net.TCPConn)) }()
			n, err := conn.Read(got)
			testenv.Must(t, <-ended)
			if failure, ok := errors.AsType[*net.OpError](err); n != 0 || !errors.Is(err, c.want) || ok && failure.Op != "read" {
				t.Errorf("it read %d bytes: %v", n, err)
			}
		})
	}
}
