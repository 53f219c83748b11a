package access

import (
	"context"
	"time"

	"forthbay/config"
	"forthbay/session"
)

// A Session is a caller's lasting stay, which counts against the limit and is
// ended if the caller loses their access.
type Session struct {
	*Caller
	client *session.Client
	cancel context.CancelCauseFunc

	// Set by Enter, under the gate's lock.
	machine *session.Machine
	need    config.Role
}

// Begin starts a session. The context ends with ctx, with End, or when the
// access is withdrawn.
func (c *Caller) Begin(ctx context.Context) (context.Context, *Session, error) {
	g := c.gate
	g.mu.Lock()
	defer g.mu.Unlock()
	if !c.known() {
		return nil, nil, c.refused(ErrRevoked)
	}
	if err := c.take(sessions, 1); err != nil {
		return nil, nil, c.refused(err)
	}
	s := &Session{Caller: c, client: c.Client()}
	ctx, s.cancel = context.WithCancelCause(ctx)
	g.sessions[s] = struct{}{}
	return ctx, s, nil
}

// Enter ties the session to a machine, for as long as it has the needed role.
func (s *Session) Enter(name string, need config.Role) (*session.Machine, error) {
	s.gate.mu.Lock()
	defer s.gate.mu.Unlock()
	m, err := s.Machine(name, need)
	if err == nil {
		s.machine, s.need = m, need
		s.Log.Info("session opened", "machine", name)
	}
	return m, err
}

func (s *Session) stillAllowed() bool {
	if s.machine == nil {
		return s.known()
	}
	return s.Role(s.machine.Name()) >= s.need
}

// End must follow Begin.
func (s *Session) End() {
	s.cancel(nil)
	g := s.gate
	g.mu.Lock()
	defer g.mu.Unlock()
	if _, open := g.sessions[s]; open {
		s.giveBack(sessions, 1)
		if s.machine != nil {
			s.Log.Info("session closed", "machine", s.machine.Name(), "seconds", time.Since(s.client.Since).Round(time.Millisecond).Seconds())
		}
	}
	if delete(g.sessions, s); len(g.sessions) == 0 {
		g.emptied.Broadcast()
	}
}

// Client describes this session to a machine.
func (s *Session) Client() *session.Client { return s.client }

// MayType reports whether the session may type at the machine that it entered.
func (s *Session) MayType() bool { return s.Role(s.machine.Name()) >= config.Use }

// Control does something to the machine that the session entered, if the
// session may use that machine, and logs it as the given command.
func (s *Session) Control(command string, do func() error) error {
	err := s.Allow(s.machine.Name(), config.Use)
	if err == nil {
		err = do()
		s.Audit(command+" "+s.machine.Name(), err)
	}
	return err
}

// Break is what a transport calls when its client sends a break.
func (s *Session) Break() error {
	return s.Control("break", func() error { return s.machine.Break(s.client) })
}
