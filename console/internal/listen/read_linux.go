package listen

import (
	"io"
	"net"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Read is that of [net.TCPConn], but does not announce its system call, which never
// blocks. That would wake the runtime's monitor thread in an idle daemon, and the
// monitor then competes with a key's echo.
func (c *Conn) Read(p []byte) (int, error) {
	socket, err := c.SyscallConn()
	if err != nil || len(p) == 0 {
		return c.TCPConn.Read(p)
	}
	var n uintptr
	var failure unix.Errno
	switch err := socket.Read(func(fd uintptr) (done bool) {
		n, _, failure = unix.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(&p[0])), uintptr(len(p)))
		return failure != unix.EAGAIN
	}); {
	case err != nil, failure == unix.EINTR:
		return c.TCPConn.Read(p) // which words a timeout or a closed socket as callers expect
	case failure != 0:
		return 0, &net.OpError{Op: "read", Net: "tcp", Source: c.LocalAddr(), Addr: c.RemoteAddr(), Err: os.NewSyscallError("read", failure)}
	case n == 0:
		return 0, io.EOF
	}
	return int(n), nil
}
