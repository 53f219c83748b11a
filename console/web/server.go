// Package web serves the browser console, screens, health and metrics over HTTP.
package web

import (
	"fmt"
	"log"
	"net"
	"net/http"
	"sync"
	"time"

	"forthbay/config"
	"forthbay/console/internal/access"
)

const (
	idleTime       = 2 * time.Minute
	maxHeaderBytes = 64 << 10
)

type server struct {
	gate    *access.Gate
	signIns signIns
	typing  sync.Map // holds each *session.Machine at which a file is being typed
}

// Serve handles the listener's connections until it is closed.
func Serve(l net.Listener, gate *access.Gate) {
	s := &server{gate: gate}
	_ = (&http.Server{ // it returns only when the listener is closed
		Handler:           s.fromClient(s.bounded(s.guard(s.routes()))),
		ReadHeaderTimeout: time.Duration(gate.Config().Limits.Handshake),
		ConnContext:       withConn,
		ConnState:         noteIdle,
		IdleTimeout:       idleTime,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          log.New(errorLog{gate}, "", 0),
	}).Serve(secured(l, gate))
}

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, "page/index.html") })
	mux.HandleFunc("GET /page/", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, r.URL.Path[1:]) })
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /session", s.whoAmI)
	mux.HandleFunc("POST /session", s.signIn)
	mux.HandleFunc("DELETE /session", s.signOut)
	mux.HandleFunc("POST /join", s.join)
	mux.Handle("POST /link", s.admitted(makeLink))
	mux.Handle("GET /metrics", s.admitted(s.metrics))
	mux.Handle("GET /machines", s.admitted(listMachines))
	mux.Handle("GET /machines/{name}", s.atMachine(config.View, showMachine))
	mux.Handle("GET /machines/{name}/screen.png", s.atMachine(config.View, showScreen))
	mux.Handle("GET /machines/{name}/console", s.atMachine(config.View, s.console))
	mux.Handle("GET /machines/{name}/debug", s.atMachine(config.Use, s.debug))
	mux.Handle("POST /machines/{name}/input", s.atMachine(config.Use, s.typeFile))
	for name, do := range controls {
		mux.Handle("POST /machines/{name}/"+name, s.atMachine(config.Use, s.control(name, do)))
	}
	mux.Handle("GET /types", s.admitted(listTypes))
	mux.Handle("GET /types/{type}/help", s.admitted(showHelp))
	mux.Handle("POST /types/rfo/listing", s.admitted(assemble("text/plain; charset=utf-8", rfoListing)))
	mux.Handle("POST /types/cpm/program", s.admitted(assemble("application/octet-stream", comFile)))
	mux.Handle("GET /previews", s.admitted(listPreviews))

	mux.Handle("GET /machines/{name}/files", s.atMachine(config.Use, listFiles))
	mux.Handle("GET /machines/{name}/files/{path...}", s.atMachine(config.Use, s.staying(getFile)))
	mux.Handle("PUT /machines/{name}/files/{path...}", s.atMachine(config.Use, s.staying(s.putFile)))
	mux.Handle("DELETE /machines/{name}/files/{path...}", s.atMachine(config.Use, s.deleteFile))

	mux.Handle("GET /machines/{name}/history", s.atMachine(config.View, listSteps))
	mux.Handle("GET /machines/{name}/history/{step}", s.atMachine(config.View, showStep))
	mux.Handle("POST /machines/{name}/history/{step}/rewind", s.atMachine(config.Use, s.rewind))
	mux.Handle("POST /machines/{name}/history/{step}/fork", s.command("fork {name} {new} --at {step}"))
	mux.Handle("POST /machines/{name}/redo", s.command("redo {name}"))

	mux.Handle("GET /machines/{name}/snapshots", s.atMachine(config.View, listSnapshots))
	mux.Handle("PUT /machines/{name}/snapshots/{tag}", s.command("snapshot {name} {tag} [--force] [--keep]"))
	mux.Handle("DELETE /machines/{name}/snapshots/{tag}", s.command("forget {name} {tag}"))
	mux.Handle("POST /machines/{name}/snapshots/{tag}/restore", s.command("restore {name} {tag}"))
	mux.Handle("GET /machines/{name}/export", s.admitted(s.export))
	mux.Handle("POST /machines/{name}/import", s.command("import {name}"))
	mux.Handle("POST /machines/{name}/fork", s.command("fork {name} {new}"))
	mux.Handle("PUT /machines/{name}", s.command("create {name} {type}"))
	mux.Handle("DELETE /machines/{name}", s.command("delete {name}"))
	return mux
}

// bounded cuts off a client that stalls in its request's body or in the answer.
func (s *server) bounded(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ContentLength != 0 {
			s.renewRead(w)
		}
		s.renewWrite(w)
		next.ServeHTTP(w, r)
	})
}

// renewRead and renewWrite give the client limits.stall from now. They fail only
// on a dead connection, which the next read or write reports.
func (s *server) renewRead(w http.ResponseWriter) {
	_ = http.NewResponseController(w).SetReadDeadline(s.stallDeadline())
}

func (s *server) renewWrite(w http.ResponseWriter) {
	_ = http.NewResponseController(w).SetWriteDeadline(s.stallDeadline())
}

func (s *server) stallDeadline() time.Time {
	return time.Now().Add(time.Duration(s.gate.Config().Limits.Stall))
}

// Refusal returns what tells a client why it is not served.
func Refusal(reason string) []byte {
	return []byte("HTTP/1.1 503 Service Unavailable\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\n" + reason + "\n")
}
