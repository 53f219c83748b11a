package files

import (
	"bytes"
	"io"
	"testing"
)

func FuzzLockstep(f *testing.F) {
	f.Add([]byte("\x00\x00\x00\x05\x01\x00\x00\x00\x03\x00\x00\x00\x0b\x03\x00\x00\x00\x01\x00\x00\x00\x02a/"))
	f.Fuzz(func(t *testing.T, wire []byte) {
		l := newLockstep(struct {
			io.Reader
			io.Writer
		}{bytes.NewReader(wire), io.Discard})
		var passed []byte
		for request := make([]byte, 4+maxPacket); ; {
			n, err := l.Read(request)
			if err != nil {
				break
			}
			passed = append(passed, request[:n]...)
			if l.pathEndsInSlash() && !bytes.Contains(passed, []byte("/")) {
				t.Errorf("a slash was found in %q", request[:n])
			}
			if _, err := l.Write([]byte("\x00\x00\x00\x01x")); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.HasPrefix(wire, passed) {
			t.Errorf("%q was passed on as %q", wire, passed)
		}
	})
}
