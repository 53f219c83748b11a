package access

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"forthbay/config"
	"forthbay/console/internal/register"
	"forthbay/session"
)

func registerFile(cfg *config.Config) string { return filepath.Join(cfg.State, "users.json") }

// LoadRegister reads the invited users from the state folder.
func (g *Gate) LoadRegister() error {
	r, err := register.Load(registerFile(g.Config()))
	if err == nil {
		g.ruling.Lock()
		defer g.ruling.Unlock()
		g.adopt(g.Config(), r)
	}
	return err
}

// amend changes the register, and the rules with it, once that is on disk.
func (g *Gate) amend(change func(*register.Register) error) error {
	g.ruling.Lock()
	defer g.ruling.Unlock()
	p := g.policy.Load()
	r := p.register.Clone()
	if err := change(r); err != nil {
		return err
	}
	r.Drop(register.Pass.Expired)
	if err := r.Save(registerFile(p.config)); err != nil {
		return err
	}
	g.enforce(newPolicy(p.config, r))
	return nil
}

// adopt forgets the browsers of keys that the configuration has lost, so that they
// do not come back with the key. The caller holds ruling.
func (g *Gate) adopt(cfg *config.Config, r *register.Register) {
	p, kept := newPolicy(cfg, r), r.Clone()
	kept.Drop(func(pass register.Pass) bool { return pass.Via != "" && !p.honours(pass) })
	if p.register = kept; len(kept.Passes) < len(r.Passes) {
		if err := kept.Save(registerFile(cfg)); err != nil {
			g.Log.Error("cannot forget the browsers of removed keys", "error", err)
		}
	}
	for _, m := range r.Members {
		if _, shadowed := cfg.Users[m.User]; shadowed {
			g.Log.Warn("an invited user is shut out by a configured one of the same name", "user", m.User)
		}
	}
	g.enforce(p)
}

// HasMembers reports whether anyone has been invited.
func (g *Gate) HasMembers() bool { return len(g.policy.Load().members) > 0 }

// Home returns the machine that the caller was last invited to, or "".
func (c *Caller) Home() string {
	if members := c.identity().members; members != nil {
		return members[len(members)-1]
	}
	return ""
}

// Person returns the name in the roster of a machine's invited user, if the caller may use that machine.
func (c *Caller) Person(machine string) string {
	if c.Role(machine) < config.Use {
		return ""
	}
	return c.gate.policy.Load().members[machine].Name
}

// A User is someone who can, or once could, prove who they are.
type User struct {
	register.Member // for a configured user, only User is set
	Keys, Browsers  int
	LinkExpires     time.Time // zero without a link that is alive
}

// Configured reports whether the user was not invited.
func (u User) Configured() bool { return u.Group == "" }

// Users returns the caller and the users whom they look after, sorted by name.
func (c *Caller) Users() (users []User) {
	p, self := c.gate.policy.Load(), c.identity()
	byName := map[string]*User{}
	for name, u := range p.config.Users {
		if name == self.user || c.rulesAll() {
			byName[name] = &User{Member: register.Member{User: name}, Keys: len(u.Fingerprints)}
		}
	}
	for name, m := range p.members {
		if slices.Contains(self.members, name) || c.Role(name) == config.Admin {
			byName[name] = &User{Member: m}
		}
	}
	for _, pass := range p.register.Passes {
		switch u := byName[pass.User]; {
		case u == nil || !p.honours(pass):
		case pass.Kind == register.Key:
			u.Keys++
		case pass.Kind == register.Browser:
			u.Browsers++
		default:
			u.LinkExpires = pass.Expires
		}
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		users = append(users, *byName[name])
	}
	return users
}

// amendMembers is amend for an admin of each member's machine.
func (c *Caller) amendMembers(users []User, change func(*register.Register, *register.Member)) error {
	return c.gate.amend(func(r *register.Register) error {
		for _, u := range users {
			m := r.Member(u.User)
			if u.Configured() || m == nil {
				return fmt.Errorf("%s was not invited; its keys and token are in the configuration", u.User)
			} else if err := c.Allow(u.User, config.Admin); err != nil {
				return err
			}
			change(r, m)
		}
		return nil
	})
}

// Revoke ends the links, browsers, keys and sessions of invited users. Their machines stay.
func (c *Caller) Revoke(users []User) error {
	return c.amendMembers(users, func(r *register.Register, m *register.Member) {
		m.Revoked = true
		r.Drop(func(p register.Pass) bool { return p.User == m.User })
	})
}

// SignOutBrowsers ends what the links of a configured user have let in.
func (c *Caller) SignOutBrowsers(user string) error {
	if user != c.User && !c.rulesAll() {
		return c.refused(ErrDenied)
	}
	return c.gate.amend(func(r *register.Register) error {
		r.Drop(func(p register.Pass) bool { return p.User == user && p.Via != "" })
		return nil
	})
}

// Renew gives invited users a link in place of those that they have not used.
func (c *Caller) Renew(users []User, life time.Duration) (invitations []Invitation, err error) {
	err = c.amendMembers(users, func(r *register.Register, m *register.Member) {
		m.Revoked = false
		r.Drop(func(p register.Pass) bool { return p.User == m.User && p.Kind == register.Link })
		invitations = append(invitations, Invitation{Member: *m, Code: addLink(r, life, "", m.User)})
	})
	return invitations, err
}

// Delete removes a machine, and reports whether it had an invited user. That user
// goes too, or they would get the next machine of that name.
func (c *Caller) Delete(m *session.Machine) (hadUser bool, err error) {
	g := c.gate
	g.inviting.Lock()
	defer g.inviting.Unlock()
	if err = g.Host.Delete(m); g.Host.Machine(m.Name()) != nil || g.policy.Load().register.Member(m.Name()) == nil {
		return false, err
	}
	return true, errors.Join(err, g.amend(func(r *register.Register) error {
		r.Remove(m.Name())
		return nil
	}))
}
