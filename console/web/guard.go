package web

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"

	"forthbay/console/internal/access"
)

// guard keeps other sites' pages out: those that point their own name at this
// address (DNS rebinding), and those that send requests across origins.
func (s *server) guard(next http.Handler) http.Handler {
	ownName, _ := os.Hostname()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var reason string
		if host := hostname(r.Host); !s.knownHost(host, ownName) {
			reason = fmt.Sprintf("%.100q is not a name of this daemon; add it to http_hosts", host)
		} else if origin := r.Header.Get("Origin"); origin != "" && !sameHost(origin, r.Host) {
			reason = fmt.Sprintf("pages from %.100q may not use this daemon", origin)
		} else {
			next.ServeHTTP(w, r)
			return
		}
		s.gate.Log.Warn("refused", "transport", access.Web, "from", r.RemoteAddr, "reason", reason)
		http.Error(w, reason, http.StatusForbidden)
	})
}

func hostname(address string) string { return (&url.URL{Host: address}).Hostname() }

func (s *server) knownHost(host, ownName string) bool {
	if _, err := netip.ParseAddr(host); err == nil {
		return true // an address cannot be rebound
	}
	cfg := s.gate.Config()
	names := append([]string{"localhost", ownName, cfg.HTTP}, cfg.HTTPHosts...)
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(hostname(name), host) })
}

func sameHost(origin, host string) bool {
	parsed, err := url.Parse(origin)
	return err == nil && strings.EqualFold(parsed.Host, host)
}

// admitted wraps a handler that needs to know who is calling.
func (s *server) admitted(handle func(http.ResponseWriter, *http.Request, *access.Caller)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var proof access.Proof
		if token, ok := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); ok {
			proof = access.TokenProof(token)
		}
		caller, err := s.gate.Admit(access.Web, r.RemoteAddr, proof)
		if err != nil {
			w.Header().Set("WWW-Authenticate", `Bearer realm="forthbay"`)
			http.Error(w, err.Error()+"; send the header `Authorization: Bearer TOKEN`", http.StatusUnauthorized)
			return
		}
		handle(w, r, caller)
	})
}
