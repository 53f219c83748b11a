package config

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"forthbay/internal/lazy"
	"forthbay/internal/text"
)

// AnonymousName stands for a client that has not proved who it is.
const AnonymousName = "anonymous"

// A User is someone who can prove who they are.
type User struct {
	Keys           []string `toml:"keys"`
	AuthorizedKeys string   `toml:"authorized_keys"`
	Token          string   `toml:"token"`
	Roles          Roles    `toml:"roles"`

	// Fingerprints are those of the keys in Keys and AuthorizedKeys.
	Fingerprints []string `toml:"-"`
	// NoTerminal are the fingerprints of those keys whose options forbid a terminal.
	NoTerminal []string `toml:"-"`
}

// validToken is long enough not to be guessed, and fits a header or a cookie.
var validToken = lazy.Regexp(`^[A-Za-z0-9._~+/=-]{16,}$`)

func (c *Config) loadUsers(d *document) {
	owners := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(c.Users)) {
		u := c.Users[name]
		u.load(d, name)
		c.checkRoles(d, u.Roles, "users", name, "roles")
		c.Users[name] = u
		for _, proof := range append(slices.Clip(u.Fingerprints), u.Token) {
			if other := owners[proof]; proof != "" && other != "" && other != name {
				d.fail(fmt.Errorf("has the same key or token as %s, so the two could not be told apart", other), "users", name)
			}
			owners[proof] = name
		}
	}
	if c.overrides.Admin != "" {
		c.addAdmin(d, expandHome(c.overrides.Admin))
	}

	c.checkRoles(d, c.AnonymousRoles, "anonymous_roles")
	switch given := d.has("anonymous_roles"); {
	case len(c.Users) > 0 && !c.AllowAnonymous && given:
		d.fail(errors.New("has no effect beside users unless allow_anonymous = true"), "anonymous_roles")
	case len(c.Users) == 0 && !given:
		c.AnonymousRoles, c.open = Roles{"*": Admin}, true
	case c.AllowAnonymous && !given:
		c.AnonymousRoles = Roles{"*": View}
	}
}

func (u *User) load(d *document, name string) {
	if err := CheckName(name); err != nil {
		d.fail(err, "users", name)
	} else if name == AnonymousName {
		d.fail(errors.New("this name is kept for clients with no key; see anonymous_roles"), "users", name)
	}
	if len(u.Keys) == 0 && u.AuthorizedKeys == "" && u.Token == "" {
		d.fail(errors.New("could never log in; give keys, authorized_keys or token"), "users", name)
	}
	if u.Token != "" && !validToken().MatchString(u.Token) {
		d.fail(errors.New("must be 16 or more letters, digits or . _ ~ + / = -; `openssl rand -hex 16` makes one"), "users", name, "token")
	}
	for i, key := range u.Keys {
		if strings.TrimSpace(key) == "" {
			d.fail(fmt.Errorf("key %d is empty", i+1), "users", name, "keys")
		}
		u.addKeys(key, func(_ int, why error) { d.fail(fmt.Errorf("key %d: %w", i+1, why), "users", name, "keys") })
	}
	if u.AuthorizedKeys == "" {
		return
	}
	path := d.resolve(u.AuthorizedKeys)
	content, err := text.ReadFile(path)
	if err != nil {
		d.fail(err, "users", name, "authorized_keys")
	}
	u.addKeys(string(content), func(line int, why error) {
		d.fail(fmt.Errorf("%s: line %d: %w", path, line, why), "users", name, "authorized_keys")
	})
}
