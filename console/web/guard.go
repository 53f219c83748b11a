package web

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/session"
)

// safetyHeaders go with every answer. Inline styles are allowed because xterm.js
// writes its own; with no other host to load from, they can leak nothing.
var safetyHeaders = map[string]string{
	"Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; " +
		"img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
		"require-trusted-types-for 'script'",
	"Cache-Control":                "no-store",
	"Cross-Origin-Resource-Policy": "same-origin",
	"Referrer-Policy":              "same-origin",
	"X-Content-Type-Options":       "nosniff",
	"X-Frame-Options":              "DENY",
}

// guard keeps other sites' pages out: those that point their own name at this
// address (DNS rebinding), and those that send requests across origins.
func (s *server) guard(next http.Handler) http.Handler {
	ownName, _ := os.Hostname()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range safetyHeaders {
			w.Header().Set(name, value)
		}
		var reason string
		if host := hostname(r.Host); !s.knownHost(host, ownName) {
			reason = fmt.Sprintf("%.100q is not a name of this daemon; add it to http_hosts", host)
		} else if origin := r.Header.Get("Origin"); origin != "" && !sameHost(origin, r.Host) {
			reason = fmt.Sprintf("pages from %.100q may not use this daemon", origin)
		} else if embeddedElsewhere(r) {
			reason = "pages from other origins may not use this daemon"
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
	if public, err := url.Parse(cfg.URL); err == nil && public.Host != "" {
		names = append(names, public.Host)
	}
	if cfg.Certificate != nil && cfg.Certificate.Leaf.VerifyHostname(host) == nil {
		return true
	}
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(hostname(name), host) })
}

func sameHost(origin, host string) bool {
	parsed, err := url.Parse(origin)
	return err == nil && strings.EqualFold(parsed.Host, host)
}

// embeddedElsewhere recognises what another origin's page loads with no Origin
// header, such as an image. Following a link is allowed.
func embeddedElsewhere(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	followsLink := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document"
	return (site == "cross-site" || site == "same-site") && !followsLink
}

// admitted wraps a handler that needs to know who is calling.
func (s *server) admitted(handle func(http.ResponseWriter, *http.Request, *access.Caller)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		caller, err := s.gate.Admit(access.Web, r.RemoteAddr, s.proof(r))
		if err != nil {
			challenge(w, err.Error()+"; sign in, or send the header `Authorization: Bearer TOKEN`")
			return
		}
		leave, err := chargeConn(r, caller)
		if err != nil {
			w.Header().Set("Connection", "close")
			fail(w, err)
			return
		}
		defer leave()
		handle(w, r, caller)
	})
}

func challenge(w http.ResponseWriter, message string) {
	w.Header().Set("WWW-Authenticate", `Bearer realm="forthbay"`)
	http.Error(w, message, http.StatusUnauthorized)
}

type machineHandler func(http.ResponseWriter, *http.Request, *access.Caller, *session.Machine)

// atMachine wraps a handler that needs a role on the machine in the path.
func (s *server) atMachine(need config.Role, handle machineHandler) http.Handler {
	return s.admitted(func(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
		m, err := caller.Machine(r.PathValue("name"), need)
		if err != nil {
			fail(w, err)
			return
		}
		handle(w, r, caller, m)
	})
}
