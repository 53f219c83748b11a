package web

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"strings"
	"time"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/session"
)

const maxTokenSize = 4 << 10

// cookie is named after the port, since browsers share cookies between the
// ports of a host, and two daemons there must not sign each other's users out.
func cookie(r *http.Request, value string) *http.Cookie {
	return &http.Cookie{
		Name: "forthbay" + (&url.URL{Host: r.Host}).Port(), Value: value, Path: "/",
		HttpOnly: true, SameSite: http.SameSiteStrictMode,
		Secure: r.TLS != nil || strings.HasPrefix(r.Header.Get("Origin"), "https:"),
	}
}

// ticket returns the zero ticket if the request has none that holds.
func (s *server) ticket(r *http.Request) (t ticket, token string) {
	sent, err := r.Cookie(cookie(r, "").Name)
	if err != nil {
		return ticket{}, ""
	}
	t, token, ok := unseal(sent.Value, s.gate.Config(), time.Now())
	if !ok || s.signIns.void(t) {
		return ticket{}, ""
	}
	return t, token
}

func (s *server) proof(r *http.Request) access.Proof {
	if token, ok := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); ok {
		return access.TokenProof(token)
	}
	if _, token := s.ticket(r); token != "" {
		return access.TokenProof(token)
	}
	// A browser that was shut out is anonymous again.
	if proof := access.TokenProof(linkSecret(r)); linkSecret(r) != "" && s.gate.Knows(proof) {
		return proof
	}
	return access.Proof{}
}

// An identity tells the page whether to offer signing in or out.
type identity struct {
	User      string `json:"user"` // empty if the client is not admitted
	SignedIn  bool   `json:"signedIn"`
	CanSignIn bool   `json:"canSignIn"`
	// ByLink says that it would take a new link to sign in again.
	ByLink bool `json:"byLink,omitempty"`
	// Home and Person are an invited user's machine and name.
	Home   string `json:"home,omitempty"`
	Person string `json:"person,omitempty"`
}

// whoAmI is no attempt to get in, so it counts no refusal.
func (s *server) whoAmI(w http.ResponseWriter, r *http.Request) {
	who := identity{CanSignIn: len(s.gate.Config().Users) > 0 || s.gate.HasMembers()}
	if proof := s.proof(r); s.gate.Knows(proof) {
		if caller, err := s.gate.Admit(access.Web, r.RemoteAddr, proof); err == nil {
			who.User, who.SignedIn = caller.User, proof != access.Proof{}
			who.Home, who.Person = caller.Home(), caller.Person(caller.Home())
		}
		if who.ByLink = proof == access.TokenProof(linkSecret(r)); who.ByLink {
			keepLinkSecret(w, r, linkSecret(r))
		}
	}
	sendJSON(w, who)
}

func (s *server) signIn(w http.ResponseWriter, r *http.Request) {
	token, ok := readSecret(w, r)
	if !ok {
		return
	}
	if code := access.CodeIn(token); code != "" && !s.gate.Knows(access.TokenProof(token)) {
		s.redeem(w, r, code, true)
		return
	}
	caller, err := s.gate.Admit(access.Web, r.RemoteAddr, access.TokenProof(token))
	if err != nil {
		challenge(w, "no user has that token")
		return
	}
	caller.Log.Info("login")
	http.SetCookie(w, cookie(r, ticket{caller.User, time.Now().UnixNano()}.seal(token)))
	w.WriteHeader(http.StatusNoContent)
}

func (s *server) signOut(w http.ResponseWriter, r *http.Request) {
	if t, token := s.ticket(r); token != "" {
		s.signIns.end(t)
		s.gate.Log.Info("logout", "user", t.user, "transport", access.Web, "from", r.RemoteAddr)
	}
	if secret := linkSecret(r); secret != "" && s.gate.Knows(access.TokenProof(secret)) {
		caller, err := s.gate.Admit(access.Web, r.RemoteAddr, access.TokenProof(secret))
		if err = cmp.Or(err, s.gate.SignOut(secret)); err != nil {
			fail(w, err)
			return
		}
		caller.Log.Info("logout")
	}
	expired := cookie(r, "")
	expired.MaxAge = -1
	http.SetCookie(w, expired)
	w.WriteHeader(http.StatusNoContent)
}

// A stay is a session at a machine, which also ends if its browser signs out.
type stay struct {
	*access.Session
	release func()
}

func (s *server) beginStay(r *http.Request, caller *access.Caller, need config.Role) (context.Context, stay, error) {
	ctx, begun, err := caller.Begin(r.Context())
	if err != nil {
		return nil, stay{}, err
	}
	if _, err := begun.Enter(r.PathValue("name"), need); err != nil {
		begun.End()
		return nil, stay{}, err
	}
	t, _ := s.ticket(r)
	ctx, release := s.signIns.during(ctx, t)
	return ctx, stay{begun, release}, nil
}

func (s stay) end() {
	s.release()
	s.End()
}

// staying wraps a handler that holds a whole file in memory, so that it counts as a session.
func (s *server) staying(handle machineHandler) machineHandler {
	return func(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
		ctx, stay, err := s.beginStay(r, caller, config.Use)
		if err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		defer stay.end()
		handle(w, r.WithContext(ctx), caller, m)
	}
}
