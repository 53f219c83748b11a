package access

import (
	"fmt"
	"net"

	"github.com/prometheus/client_golang/prometheus"

	"forthbay/config"
)

// A Daemon is what callers need of the one that the gate belongs to.
type Daemon interface {
	// Reread loads the configuration again, and applies it.
	Reread() (warnings []string, err error)
	// Entrances is for a client that has reached the daemon at the given address.
	Entrances(reached net.Addr) Entrances
	Metrics() []prometheus.Collector
}

// Entrances say where other people can reach the daemon.
type Entrances struct {
	Web              string // such as "http://bay:2280"; empty without HTTP
	SSHHost, SSHPort string // empty without SSH
	// Doubt, unless it is empty, says why they may not be reachable there.
	Doubt string
}

// Link returns the link for a code. The code follows "#", so that no server logs
// it and no preview of a mail uses it up.
func (e Entrances) Link(code string) string {
	if e.Web == "" {
		return "ssh://" + code + "@" + net.JoinHostPort(e.SSHHost, e.SSHPort)
	}
	return e.Web + "/#/join/" + code
}

// Command returns what enrols an SSH key with a code, or "" without SSH.
func (e Entrances) Command(code string) string {
	if e.SSHHost == "" {
		return ""
	}
	return fmt.Sprintf("ssh -p %s %s@%s", e.SSHPort, code, e.SSHHost)
}

// Entrances is [Daemon.Entrances].
func (c *Caller) Entrances(reached net.Addr) Entrances { return c.gate.Daemon.Entrances(reached) }

// Reread is [Daemon.Reread] for an admin of everything.
func (c *Caller) Reread() (warnings []string, err error) {
	if !c.rulesAll() {
		return nil, c.refused(fmt.Errorf(`%w: that needs the role admin on "*"`, ErrDenied))
	}
	return c.gate.Daemon.Reread()
}

func (c *Caller) rulesAll() bool {
	return c.known() && max(c.identity().roles["*"], c.gate.Config().AnonymousRoles["*"]) == config.Admin
}

// IsOpen is [config.Config.Open].
func (c *Caller) IsOpen() bool { return c.gate.Config().Open() }
