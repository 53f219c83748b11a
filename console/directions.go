package console

import (
	"fmt"
	"net"
	"os"
	"strconv"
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
	listed := machines[:min(len(machines), maxListed)]
	if d.ssh != nil {
		host, port := reachable(d.ssh)
		for _, m := range listed {
			fmt.Fprintf(&text, "  ssh -p %s %s@%s\n", port, m.Name(), host)
		}
		fmt.Fprintf(&text, "  ssh -p %s %s@%s help\n", port, config.ControlName, host)
	}
	if d.telnet != nil && len(machines) > 0 && d.gate.Knows(access.Proof{}) {
		host, port := reachable(d.telnet)
		fmt.Fprintf(&text, "  telnet -l %s %s %s\n", machines[0].Name(), host, port)
	}
	for _, m := range listed {
		if m.Settings().PTY {
			fmt.Fprintf(&text, "  picocom %s\n", d.ports.Path(m.Name()))
		}
	}
	if d.http != nil {
		fmt.Fprintf(&text, "  http://%s/\n", net.JoinHostPort(reachable(d.http)))
	}
	return text.String()
}

// reachable returns what a client should type to reach a listener.
func reachable(l net.Listener) (host, port string) {
	address := l.Addr().(*net.TCPAddr)
	host = address.IP.String()
	if name, err := os.Hostname(); err == nil && address.IP.IsUnspecified() {
		host = name
	} else if host == "127.0.0.1" {
		host = "localhost"
	}
	return host, strconv.Itoa(address.Port)
}
