// Package web serves the browser console, screens, health and metrics over HTTP.
package web

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"forthbay/console/internal/access"
	"forthbay/session"
)

const idleTime = 2 * time.Minute

type server struct {
	gate *access.Gate
}

// Serve handles the listener's connections until it is closed.
func Serve(l net.Listener, gate *access.Gate) {
	s := &server{gate: gate}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.Handle("GET /metrics", s.admitted(s.metrics))
	mux.Handle("GET /machines/{name}/screen.png", s.admitted(s.screen))

	limits := gate.Config().Limits
	_ = (&http.Server{ // it returns only when the listener is closed
		Handler:           s.guard(mux),
		ReadHeaderTimeout: time.Duration(limits.Handshake),
		IdleTimeout:       idleTime,
		ErrorLog:          slog.NewLogLogger(gate.Log.Handler(), slog.LevelWarn),
	}).Serve(l)
}

// Refusal returns what tells a client why it is not served.
func Refusal(reason string) []byte {
	return []byte("HTTP/1.1 503 Service Unavailable\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\n" + reason + "\n")
}

// fail answers with an error's text, and the status that suits it.
func fail(w http.ResponseWriter, err error) {
	status := http.StatusConflict
	switch {
	case errors.Is(err, access.ErrNoMachine), errors.Is(err, session.ErrNoDevice):
		status = http.StatusNotFound
	case errors.Is(err, access.ErrDenied):
		status = http.StatusForbidden
	case errors.Is(err, session.ErrStopping):
		status = http.StatusServiceUnavailable
	}
	http.Error(w, err.Error(), status)
}
