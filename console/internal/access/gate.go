// Package access is the one check of who may do what, for every way in.
package access

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"

	"forthbay/config"
	"forthbay/console/internal/register"
	"forthbay/session"
)

// Transports, as logs and metrics name them.
const (
	SSH    = "ssh"
	Telnet = "telnet"
	Web    = "web"
)

// A Gate stands between clients and a host's machines.
type Gate struct {
	Host *session.Host
	Log  *slog.Logger
	// Failures counts the clients that were not let in.
	Failures *prometheus.CounterVec

	// Daemon has to be set before the first client comes.
	Daemon Daemon

	policy   atomic.Pointer[policy]
	ruling   sync.Mutex // serialises the changes of policy
	inviting sync.Mutex // keeps the members and their machines in step

	ledger   ledger
	turns    turns
	creators creators

	mu          sync.Mutex
	connections map[*connection]struct{}
	sessions    map[*Session]struct{}
	emptied     *sync.Cond
}

// NewGate returns a gate with the given rules.
func NewGate(host *session.Host, cfg *config.Config, log *slog.Logger) *Gate {
	g := &Gate{Host: host, Log: log, sessions: map[*Session]struct{}{}, connections: map[*connection]struct{}{}}
	g.ledger.byUser = map[account]int64{}
	g.turns.all, g.turns.byUser = make(chan struct{}, maxTurns), map[string]chan struct{}{}
	g.emptied = sync.NewCond(&g.mu)
	g.Failures = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "forthbay_auth_failures_total", Help: "Clients that were refused for not proving who they are.",
	}, []string{"transport"})
	for _, transport := range []string{SSH, Telnet, Web} {
		g.Failures.WithLabelValues(transport)
	}
	g.policy.Store(newPolicy(cfg, &register.Register{}))
	return g
}

// Config returns the configuration in force.
func (g *Gate) Config() *config.Config { return g.policy.Load().config }

// ErrRevoked means that what a client came in with has been taken away.
var ErrRevoked = errors.New("your access was withdrawn")

// Reload changes the rules, and ends the sessions and connections that they no longer allow.
func (g *Gate) Reload(cfg *config.Config) {
	g.ruling.Lock()
	defer g.ruling.Unlock()
	g.adopt(cfg, g.policy.Load().register)
}

func (g *Gate) enforce(p *policy) {
	g.policy.Store(p)

	g.mu.Lock()
	defer g.mu.Unlock()
	for s := range g.sessions {
		if !s.stillAllowed() {
			s.cancel(ErrRevoked)
		}
	}
	for c := range g.connections {
		if !c.known() {
			c.cancel(ErrRevoked)
		}
	}
}

// Knows reports whether a proof would be admitted.
func (g *Gate) Knows(proof Proof) bool { return g.policy.Load().identities[proof.id()].user != "" }

// ErrUnknown means that a client has not proved to be anyone who may come in.
var ErrUnknown = errors.New("this daemon admits only the users that it knows")

// Admit returns who a client is. A refusal is logged and counted.
func (g *Gate) Admit(transport, address string, proof Proof) (*Caller, error) {
	user := g.policy.Load().identities[proof.id()].user
	if user == "" {
		g.Refuse(transport, address)
		return nil, ErrUnknown
	}
	return &Caller{
		User: user, Log: g.Log.With("user", user, "transport", transport, "from", address),
		gate: g, proof: proof, transport: transport, address: address,
	}, nil
}

// Refuse records a client that did not prove who it is.
func (g *Gate) Refuse(transport, address string) {
	g.Failures.WithLabelValues(transport).Inc()
	g.Log.Warn("login refused", "transport", transport, "from", address)
}

// Drain waits until every session has ended, or ctx has.
func (g *Gate) Drain(ctx context.Context) {
	g.mu.Lock()
	defer g.mu.Unlock()
	defer context.AfterFunc(ctx, func() {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.emptied.Broadcast()
	})()
	for len(g.sessions) > 0 && ctx.Err() == nil {
		g.emptied.Wait()
	}
}
