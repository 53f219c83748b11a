package access

import (
	"crypto/rand"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"forthbay/console/internal/register"
	"forthbay/console/internal/roster"
)

var (
	// ErrDeadLink means that a code lets nobody in.
	ErrDeadLink = errors.New("this link has been used, or has expired; whoever sent it can renew it")
	// ErrAnonymous means that a caller is nobody whom a link could sign in.
	ErrAnonymous = errors.New("you came in as anonymous, which needs no link")
	// ErrOtherUser means that a link is not for the one who is signed in.
	ErrOtherUser = errors.New("this link is for another user than the one who is signed in")
)

var codeForm = regexp.MustCompile(`^(?:\S*/#/join/)?([a-zA-Z2-7]{26})$`)

// CodeIn returns the code in a link or in a bare code, or "" for any other text.
func CodeIn(text string) string {
	if found := codeForm.FindStringSubmatch(text); found != nil {
		return strings.ToLower(found[1])
	}
	return ""
}

// addLink returns the code of a new link for some users.
func addLink(r *register.Register, life time.Duration, via string, users ...string) (code string) {
	code = strings.ToLower(rand.Text())
	for _, user := range users {
		r.Add(register.Pass{User: user, Kind: register.Link, ID: hashOf(code), Via: via, Expires: time.Now().Add(life).UTC()})
	}
	return code
}

// NewLink returns a code that lets one more browser in as the caller. For an
// invited user, it can enrol a key instead.
func (c *Caller) NewLink(life time.Duration) (code string, err error) {
	switch {
	case c.proof == Proof{}:
		return "", c.refused(ErrAnonymous)
	case !c.MayHaveTerminal():
		return "", c.refused(fmt.Errorf("%w: this key may have no terminal, and a browser has one", ErrDenied))
	}
	err = c.gate.amend(func(r *register.Register) error {
		switch who := c.identity(); {
		case !c.known():
			return c.refused(ErrRevoked)
		case who.root != "":
			code = addLink(r, life, who.root, who.user)
		default:
			code = addLink(r, life, "", who.members...)
		}
		return nil
	})
	return code, err
}

// linkOf returns the rows of a link that is alive.
func (p *policy) linkOf(code string) (rows []register.Pass) {
	id := hashOf(code)
	for _, pass := range p.register.Passes {
		if pass.Kind == register.Link && pass.ID == id && p.honours(pass) {
			rows = append(rows, pass)
		}
	}
	return rows
}

// IsAlive reports whether a code has yet to be used.
func (g *Gate) IsAlive(code string) bool { return g.policy.Load().linkOf(code) != nil }

// redeem uses a link up, and gives its users the pass that exchange returns.
func (g *Gate) redeem(code string, exchange func(p *policy, link register.Pass) (register.Kind, Proof, error)) error {
	return g.amend(func(r *register.Register) error {
		p := g.policy.Load()
		rows := p.linkOf(code)
		if rows == nil {
			return ErrDeadLink
		}
		kind, proof, err := exchange(p, rows[0])
		if err != nil {
			return err
		}
		for _, link := range rows {
			// Someone who was invited twice has two links, and needs only one.
			invited := link.Via == "" && !r.HasJoined(link.User)
			r.Drop(func(other register.Pass) bool { return other == link || invited && other.User == link.User })
			r.Add(register.Pass{User: link.User, Kind: kind, ID: proof.id(), Via: link.Via})
		}
		return nil
	})
}

// A Browser is what is known of one that opens a link.
type Browser struct {
	Proof  Proof  // that it has now
	Secret string // from an earlier link, if that is its proof
	// Replace lets the link sign another user out.
	Replace bool
}

// JoinBrowser uses a link up, and returns the secret that the browser has to keep.
// Someone who joins a second class stays in the first.
func (g *Gate) JoinBrowser(code string, b Browser) (secret string, err error) {
	secret = rand.Text()
	err = g.redeem(code, func(p *policy, link register.Pass) (register.Kind, Proof, error) {
		who, invited := p.identities[b.Proof.id()], p.members[link.User]
		isSame := func(user string) bool {
			m := p.members[user]
			return user == link.User || m.Group != invited.Group && roster.SameName(m.Person, invited.Person)
		}
		switch {
		case b.Secret != "" && slices.ContainsFunc(who.members, isSame):
			secret = b.Secret
		case !b.Replace && b.Proof != Proof{} && who.user != "" && who.user != link.User:
			return "", Proof{}, ErrOtherUser
		}
		return register.Browser, TokenProof(secret), nil
	})
	return secret, err
}

// MayEnrol returns why a link cannot enrol a key, if it cannot.
func (g *Gate) MayEnrol(code string, key Proof) error {
	p := g.policy.Load()
	rows := p.linkOf(code)
	if rows == nil {
		return ErrDeadLink
	}
	return p.mayEnrol(rows[0], key)
}

func (p *policy) mayEnrol(link register.Pass, key Proof) error {
	switch who := p.identities[key.id()]; {
	case link.Via != "":
		return errors.New("this link is for a browser only, since its user's keys come from the configuration")
	case who.root != "":
		return fmt.Errorf("this key is %s's already, so it was not enrolled; choose another with ssh -i", who.user)
	}
	return nil
}

// Enrol uses a link up, and lets a key in from then on.
func (g *Gate) Enrol(code string, key Proof) error {
	return g.redeem(code, func(p *policy, link register.Pass) (register.Kind, Proof, error) {
		return register.Key, key, p.mayEnrol(link, key)
	})
}

// SignOut ends what [Gate.JoinBrowser] has begun.
func (g *Gate) SignOut(secret string) error {
	return g.amend(func(r *register.Register) error {
		r.Drop(func(p register.Pass) bool { return p.Kind == register.Browser && p.ID == hashOf(secret) })
		return nil
	})
}
