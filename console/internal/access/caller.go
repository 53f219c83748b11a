package access

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"forthbay/config"
	"forthbay/session"
)

var (
	// ErrNoMachine means that a machine does not exist, or not for this caller.
	ErrNoMachine = errors.New("there is no machine")
	// ErrDenied means that the caller's role is too low.
	ErrDenied = errors.New("permission denied")
)

// A Caller is a client that was admitted. Each check uses the present rules.
type Caller struct {
	User string
	Log  *slog.Logger // names the caller

	gate               *Gate
	proof              Proof
	transport, address string
}

// Client describes the caller to a machine, as of now.
func (c *Caller) Client() *session.Client {
	return &session.Client{User: c.User, Transport: c.transport, Address: c.address, Since: time.Now()}
}

// known reports whether the caller's proof still stands for the same user.
func (c *Caller) known() bool { return c.identity().user == c.User }

func (c *Caller) identity() identity { return c.gate.policy.Load().identities[c.proof.id()] }

// Role returns the caller's role on a machine of that name, existing or not.
func (c *Caller) Role(machine string) config.Role {
	p := c.gate.policy.Load()
	who := p.identities[c.proof.id()]
	if who.user != c.User {
		return config.NoRole
	}
	return max(who.roles.On(machine), p.config.AnonymousRoles.On(machine))
}

// Limits returns the limits in force.
func (c *Caller) Limits() config.Limits { return c.gate.Config().Limits }

// MayHaveTerminal reports whether the options of the caller's key allow one.
func (c *Caller) MayHaveTerminal() bool {
	return !slices.Contains(c.gate.Config().Users[c.User].NoTerminal, c.proof.Fingerprint)
}

// Allow checks the caller's role. Its answer does not depend on whether the
// machine exists, so it gives nothing away.
func (c *Caller) Allow(machine string, need config.Role) error {
	if c.Role(machine) >= need {
		return nil
	}
	return c.refused(fmt.Errorf("%w: that needs the role %v on %.80q", ErrDenied, need, machine))
}

// Machine returns a machine on which the caller has the needed role.
func (c *Caller) Machine(name string, need config.Role) (*session.Machine, error) {
	m := c.visible(name)
	if m == nil {
		return nil, c.refused(fmt.Errorf("%w %.80q", ErrNoMachine, name))
	}
	if err := c.Allow(name, need); err != nil {
		return nil, err
	}
	return m, nil
}

// Sees reports whether there is such a machine for the caller.
func (c *Caller) Sees(name string) bool { return c.visible(name) != nil }

func (c *Caller) visible(name string) *session.Machine {
	if c.Role(name) == config.NoRole {
		return nil
	}
	return c.gate.Host.Machine(name)
}

func (c *Caller) refused(why error) error {
	c.Log.Warn("refused", "reason", why)
	return why
}

// Machines returns the machines that the caller may see, sorted by name.
func (c *Caller) Machines() []*session.Machine {
	return slices.DeleteFunc(c.gate.Host.Machines(), func(m *session.Machine) bool {
		return c.Role(m.Name()) == config.NoRole
	})
}

// Directory lists those machines for someone who has to choose one.
func (c *Caller) Directory() string {
	machines := c.Machines()
	if len(machines) == 0 {
		return "No machine is open to you.\n"
	}
	width := 0
	for _, m := range machines {
		width = max(width, len(m.Name()))
	}
	var list strings.Builder
	list.WriteString("Machines:\n")
	for _, m := range machines {
		fmt.Fprintf(&list, "  %-*s  (%s)\n", width, m.Name(), m.Type())
	}
	return list.String()
}

// Audit logs a control command and its outcome.
func (c *Caller) Audit(command string, err error) {
	if err != nil {
		c.Log.Warn("control command failed", "command", command, "error", err)
	} else {
		c.Log.Info("control command", "command", command)
	}
}
