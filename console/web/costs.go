package web

import (
	"context"
	"net"
	"net/http"

	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
)

type connKey struct{}

// counted returns the connection that the limits count, which one for TLS wraps.
func counted(conn net.Conn) *listen.Conn {
	if wrapper, ok := conn.(interface{ NetConn() net.Conn }); ok {
		conn = wrapper.NetConn()
	}
	return conn.(*listen.Conn)
}

func withConn(ctx context.Context, conn net.Conn) context.Context {
	return context.WithValue(ctx, connKey{}, counted(conn))
}

func noteIdle(conn net.Conn, state http.ConnState) { counted(conn).SetIdle(state == http.StateIdle) }

// chargeConn charges a connection to its caller for one request only, since a
// proxy may send another user's request next.
func chargeConn(r *http.Request, caller *access.Caller) (leave func(), err error) {
	_, leave, err = caller.Connect(r.Context(), r.Context().Value(connKey{}).(*listen.Conn))
	return leave, err
}

// hold charges the caller with an answer until the request ends.
func hold(r *http.Request, caller *access.Caller, answer []byte) error {
	release, err := caller.Hold(len(answer))
	context.AfterFunc(r.Context(), release)
	return err
}
