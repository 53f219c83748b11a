package web

import (
	"crypto/tls"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"forthbay/config"
	"forthbay/console/internal/access"
)

// secured returns l with TLS, if there is a certificate. Each connection gets the one in force.
func secured(l net.Listener, gate *access.Gate) net.Listener {
	if gate.Config().Certificate == nil {
		return l
	}
	return tls.NewListener(l, &tls.Config{
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return gate.Config().Certificate, nil },
	})
}

// ErrorMessage is the log's message for a client that fails at TLS or HTTP.
const ErrorMessage = "HTTP client failed"

// An errorLog gives those one message, so that a flood of them can be thinned.
type errorLog struct{ gate *access.Gate }

func (l errorLog) Write(line []byte) (int, error) {
	l.gate.Log.Warn(ErrorMessage, "reason", strings.TrimSpace(string(line)))
	return len(line), nil
}

// fromClient puts the client's address in place of a trusted proxy's.
func (s *server) fromClient(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r = r.WithContext(r.Context()) // a handler must not change the server's own
		r.RemoteAddr = clientAddress(s.gate.Config(), r.RemoteAddr, r.Header.Values("X-Forwarded-For"))
		s.gate.Log.Debug("request", "method", r.Method, "path", r.URL.Path, "from", r.RemoteAddr)
		next.ServeHTTP(w, r)
	})
}

// clientAddress goes back through the hops for as long as a trusted proxy vouches
// for the one before it. Anything further back is the client's own claim.
func clientAddress(cfg *config.Config, peer string, forwardedFor []string) string {
	for _, hop := range slices.Backward(strings.Split(strings.Join(forwardedFor, ","), ",")) {
		before := parseHop(strings.TrimSpace(hop))
		if !cfg.Trusts(parseHop(peer)) || !before.IsValid() {
			break
		}
		peer = before.String()
	}
	return peer
}

// parseHop returns the zero address for what is none, with or without a port.
func parseHop(hop string) netip.Addr {
	if withPort, err := netip.ParseAddrPort(hop); err == nil {
		hop = withPort.Addr().String()
	}
	address, _ := netip.ParseAddr(hop)
	return address.Unmap().WithZone("")
}
