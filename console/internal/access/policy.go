package access

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"

	"forthbay/config"
	"forthbay/console/internal/register"
)

// A Proof is what a client has shown. The zero Proof is anonymous.
type Proof struct {
	Fingerprint string // of an SSH key whose private half has signed
	secretHash  string
}

// TokenProof returns the proof for an HTTP token, or for the secret that a link
// has given a browser. They are looked up by hash, so the time that takes says
// nothing about them.
func TokenProof(token string) Proof { return Proof{secretHash: hashOf(token)} }

func hashOf(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// id is the proof as a [register.Pass] has it.
func (p Proof) id() string { return p.Fingerprint + p.secretHash }

// An identity is whom a proof stands for. The zero one is nobody.
type identity struct {
	user  string
	roles config.Roles
	// members are the invited users among them. Someone in two classes is two.
	members []string
	// root is the key or token of a configured user that the proof is, or goes back to.
	root string
}

// A policy is the rules in force. It is replaced, never changed.
type policy struct {
	config     *config.Config
	register   *register.Register
	identities map[string]identity // by a proof's id
	members    map[string]register.Member
	hasAdmin   bool
}

func newPolicy(cfg *config.Config, r *register.Register) *policy {
	p := &policy{config: cfg, register: r, identities: map[string]identity{}, members: map[string]register.Member{}}
	if len(cfg.Users) == 0 || cfg.AllowAnonymous {
		p.identities[Proof{}.id()] = identity{user: config.AnonymousName}
	}
	for name, user := range cfg.Users {
		p.hasAdmin = p.hasAdmin || administers(user.Roles)
		ids := user.Fingerprints
		if user.Token != "" {
			ids = append(slices.Clip(ids), hashOf(user.Token))
		}
		for _, id := range ids {
			p.identities[id] = identity{user: name, roles: user.Roles, root: id}
		}
	}
	for _, m := range r.Members {
		if _, shadowed := cfg.Users[m.User]; !shadowed {
			p.members[m.User] = m
		}
	}
	for _, pass := range r.Passes {
		if pass.Kind != register.Link && p.honours(pass) {
			p.admit(pass)
		}
	}
	return p
}

// honours reports whether what a pass was given for still stands.
func (p *policy) honours(pass register.Pass) bool {
	if pass.Via != "" {
		return !pass.Expired() && p.identities[pass.Via].user == pass.User
	}
	_, isMember := p.members[pass.User]
	return !pass.Expired() && isMember
}

func (p *policy) admit(pass register.Pass) {
	switch who := p.identities[pass.ID]; {
	case who.root != "": // the configuration has the last word on a key
	case pass.Via != "":
		p.identities[pass.ID] = p.identities[pass.Via]
	case who.user == "":
		p.identities[pass.ID] = identity{user: pass.User, roles: config.Roles{pass.User: config.Use}, members: []string{pass.User}}
	default:
		who.roles[pass.User], who.members = config.Use, append(who.members, pass.User)
		p.identities[pass.ID] = who
	}
}

func administers(roles config.Roles) bool {
	return slices.Contains(slices.Collect(maps.Values(roles)), config.Admin)
}
