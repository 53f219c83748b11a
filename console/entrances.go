package console

import (
	"cmp"
	"net"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"

	"forthbay/config"
	"forthbay/console/internal/access"
)

func (b backstage) Entrances(reached net.Addr) access.Entrances {
	var ssh, http net.Addr
	if b.ssh != nil {
		ssh = b.ssh.Addr()
	}
	if b.http != nil {
		http = b.http.Addr()
	}
	return entrances(b.gate.Config(), ssh, http, outwardHost(reached))
}

// entrances takes nil for a listener that is off. guess is the host to give if
// the configuration names none.
func entrances(cfg *config.Config, ssh, http net.Addr, guess string) (e access.Entrances) {
	named := configuredHost(cfg)
	if ssh != nil {
		e.SSHHost, e.SSHPort = reachable(ssh, cmp.Or(named, guess))
	}
	listener := cmp.Or(http, ssh)
	if http != nil && cfg.URL != "" {
		e.Web = cfg.URL
		return e
	} else if listener == nil {
		return e
	}

	host, port := reachable(listener, cmp.Or(named, guess))
	if http != nil && cfg.Certificate != nil {
		e.Web = "https://" + net.JoinHostPort(cmp.Or(named, host), port)
	} else if http != nil {
		e.Web = "http://" + net.JoinHostPort(host, port)
	}
	switch ip := listener.(*net.TCPAddr).IP; {
	case ip.IsLoopback():
		e.Doubt = "the daemon listens on loopback, so links work only on its own host; serve with --ssh :2222 --http :2280, or set --url to a proxy's address"
	case ip.IsUnspecified() && named == "":
		e.Doubt = "links name this host as " + host + "; if others reach it by another name, serve with --url"
	}
	return e
}

// configuredHost returns the name that the configuration gives this host, or "".
func configuredHost(cfg *config.Config) string {
	if u, err := url.Parse(cfg.URL); err == nil && u.Hostname() != "" {
		return u.Hostname()
	}
	names := cfg.HTTPHosts
	if cfg.Certificate != nil {
		names = slices.Concat(names, cfg.Certificate.Leaf.DNSNames)
	}
	if at := slices.IndexFunc(names, func(name string) bool { return !strings.Contains(name, "*") }); at >= 0 {
		return (&url.URL{Host: names[at]}).Hostname()
	}
	return ""
}

// reachable returns what a client should type to reach a listener. One that
// listens on every address gets the name anywhere.
func reachable(listener net.Addr, anywhere string) (host, port string) {
	address := listener.(*net.TCPAddr)
	switch host = address.IP.String(); {
	case address.IP.IsUnspecified():
		host = anywhere
	case host == "127.0.0.1":
		host = "localhost"
	}
	return host, strconv.Itoa(address.Port)
}

// outwardHost guesses how other hosts reach this one. An address at which one
// has done so is best. The host's name is last, since few networks resolve it.
func outwardHost(reached net.Addr) string {
	if address, ok := reached.(*net.TCPAddr); ok && address.IP.IsGlobalUnicast() {
		return address.IP.String()
	}
	interfaces, _ := net.Interfaces() // without them there is still the name
	for _, i := range interfaces {
		addresses, _ := i.Addrs()
		for _, address := range addresses {
			if own, ok := address.(*net.IPNet); ok && i.Flags&net.FlagRunning != 0 && own.IP.To4() != nil && own.IP.IsGlobalUnicast() {
				return own.IP.String()
			}
		}
	}
	name, _ := os.Hostname()
	return cmp.Or(name, "localhost")
}
