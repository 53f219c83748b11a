package web

import (
	"errors"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"forthbay/console/ctl"
	"forthbay/console/internal/access"
)

const (
	// linkPrefix tells a cookie that a link has given from one that holds a ticket.
	linkPrefix = "link."
	// longestCookie is the most that browsers grant. Each visit starts it anew.
	longestCookie = 400 * 24 * time.Hour
)

// linkSecret returns "" unless a link has signed the browser in.
func linkSecret(r *http.Request) string {
	if sent, err := r.Cookie(cookie(r, "").Name); err == nil && strings.HasPrefix(sent.Value, linkPrefix) {
		return sent.Value[len(linkPrefix):]
	}
	return ""
}

func keepLinkSecret(w http.ResponseWriter, r *http.Request, secret string) {
	lasting := cookie(r, linkPrefix+secret)
	lasting.MaxAge = int(longestCookie.Seconds())
	http.SetCookie(w, lasting)
}

func readSecret(w http.ResponseWriter, r *http.Request) (secret string, ok bool) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxTokenSize))
	if err != nil {
		http.Error(w, "cannot read the token: "+err.Error(), http.StatusBadRequest)
	}
	return strings.TrimSpace(string(body)), err == nil
}

func (s *server) join(w http.ResponseWriter, r *http.Request) {
	if text, ok := readSecret(w, r); ok {
		s.redeem(w, r, access.CodeIn(text), r.URL.Query().Has("replace"))
	}
}

func (s *server) redeem(w http.ResponseWriter, r *http.Request, code string, replace bool) {
	secret, err := s.gate.JoinBrowser(code, access.Browser{Proof: s.proof(r), Secret: linkSecret(r), Replace: replace})
	var caller *access.Caller
	if errors.Is(err, access.ErrDeadLink) {
		s.gate.Refuse(access.Web, r.RemoteAddr)
		err = refusal{err, http.StatusGone}
	} else if err == nil {
		caller, err = s.gate.Admit(access.Web, r.RemoteAddr, access.TokenProof(secret))
	}
	if err == nil {
		caller.Log.Info("login", "by", "link")
		keepLinkSecret(w, r, secret)
	}
	s.finish(w, err)
}

// A newLink signs one more browser in. Its JSON names are part of the interface.
type newLink struct {
	Link string `json:"link"`
	Code string `json:"code"`
	SSH  string `json:"ssh,omitempty"` // the command with which an invited user enrols a key instead
}

func makeLink(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
	code, err := caller.NewLink(ctl.LinkLife)
	caller.Audit("link", err)
	reached, _ := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
	entrances := caller.Entrances(reached)
	made := newLink{Link: entrances.Link(code), Code: code}
	if caller.Home() != "" {
		made.SSH = entrances.Command(code)
	}
	answer(w, made, err)
}
