package console

import (
	"fmt"
	"strings"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/internal/version"
)

// maxListed keeps a large fleet from scrolling the rest away.
const maxListed = 8

// Directions returns the lines to paste to reach the daemon.
func (d *Daemon) Directions() string {
	var text strings.Builder
	machines := d.host.Machines()
	fmt.Fprintf(&text, "forthbay %s is up, and keeps its machines in %s\n\n", version.String(), d.gate.Config().State)
	entrances := backstage{d}.Entrances(nil)
	listed := machines[:min(len(machines), maxListed)]
	if d.ssh != nil {
		host, port := entrances.SSHHost, entrances.SSHPort
		for _, m := range listed {
			fmt.Fprintf(&text, "  ssh -p %s %s@%s\n", port, m.Name(), host)
		}
		fmt.Fprintf(&text, "  ssh -p %s %s@%s help\n", port, config.ControlName, host)
	}
	if d.telnet != nil && len(machines) > 0 && d.gate.Knows(access.Proof{}) {
		host, port := reachable(d.telnet.Addr(), outwardHost(nil))
		fmt.Fprintf(&text, "  telnet -l %s %s %s\n", machines[0].Name(), host, port)
	}
	for _, m := range listed {
		if m.Settings().PTY {
			fmt.Fprintf(&text, "  picocom %s\n", d.ports.Path(m.Name()))
		}
	}
	if d.http != nil {
		fmt.Fprintf(&text, "  %s/\n", entrances.Web)
		if d.ssh != nil && !d.gate.Knows(access.Proof{}) {
			fmt.Fprintf(&text, "\nTo sign a browser in: ssh -p %s %s@%s link\n", entrances.SSHPort, config.ControlName, entrances.SSHHost)
		}
	}
	return text.String()
}
