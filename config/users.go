package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"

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
}

// validToken is long enough not to be guessed, and fits a header or a cookie.
var validToken = regexp.MustCompile(`^[A-Za-z0-9._~+/=-]{16,}$`)

func (c *Config) loadUsers(d *document) {
	owners := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(c.Users)) {
		u := c.Users[name]
		u.load(d, name)
		c.Users[name] = u
		for _, proof := range append(slices.Clip(u.Fingerprints), u.Token) {
			if other := owners[proof]; proof != "" && other != "" && other != name {
				d.fail(fmt.Errorf("has the same key or token as %s, so the two could not be told apart", other), "users", name)
			}
			owners[proof] = name
		}
	}

	c.AnonymousRoles.check(d, "anonymous_roles")
	switch given := d.has("anonymous_roles"); {
	case len(c.Users) > 0 && !c.AllowAnonymous && given:
		d.fail(errors.New("has no effect beside users unless allow_anonymous = true"), "anonymous_roles")
	case len(c.Users) == 0 && !given:
		c.AnonymousRoles = Roles{"*": Admin}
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
	if u.Token != "" && !validToken.MatchString(u.Token) {
		d.fail(errors.New("must be 16 or more letters, digits or . _ ~ + / = -; `openssl rand -hex 16` makes one"), "users", name, "token")
	}
	u.Roles.check(d, "users", name, "roles")
	for i, key := range u.Keys {
		if strings.TrimSpace(key) == "" {
			d.fail(fmt.Errorf("key %d is empty", i+1), "users", name, "keys")
		} else if _, err := u.addKeys(key); err != nil {
			d.fail(fmt.Errorf("key %d: %w", i+1, err), "users", name, "keys")
		}
	}
	if u.AuthorizedKeys != "" {
		if err := u.addKeyFile(d.resolve(u.AuthorizedKeys)); err != nil {
			d.fail(err, "users", name, "authorized_keys")
		}
	}
}

func (u *User) addKeyFile(path string) error {
	content, err := text.ReadFile(path)
	if err != nil {
		return err
	}
	if line, err := u.addKeys(string(content)); err != nil {
		return fmt.Errorf("%s: line %d: %w", path, line, err)
	}
	return nil
}

// harmlessOption matches the options of authorized_keys that concern only what
// forthbay never offers. To ignore any other would grant more than was meant.
var harmlessOption = regexp.MustCompile(`(?i)^(restrict|(no-)?(pty|user-rc|(agent|port|x11)-forwarding))$`)

// keyText finds a key where `cat` has joined it to a file with no final line end.
var keyText = regexp.MustCompile(` AAAA[A-Za-z0-9+/]{60}`)

// addKeys goes line by line, because the library skips lines that it cannot read.
func (u *User) addKeys(lines string) (badLine int, err error) {
	for i, line := range strings.Split(lines, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		key, comment, options, _, err := ssh.ParseAuthorizedKey([]byte(line))
		switch {
		case err != nil && strings.Contains(line, "PRIVATE KEY"):
			return i + 1, errors.New("this is a private key; give the .pub file beside it")
		case err != nil && strings.Contains(line, "BEGIN SSH2 PUBLIC KEY"):
			return i + 1, errors.New("this key is in the form that PuTTY saves; `ssh-keygen -i -f FILE` converts it")
		case err != nil && strings.HasSuffix(line, ".pub"):
			return i + 1, errors.New("this is the name of a file; give that as authorized_keys")
		case err != nil:
			return i + 1, errors.New(`this is not a public key such as "ssh-ed25519 AAAA...", whole and on one line`)
		case keyText.MatchString(comment):
			return i + 1, errors.New("a second key follows on the same line, and would count as a comment")
		}
		for _, option := range options {
			if !harmlessOption.MatchString(option) {
				return i + 1, fmt.Errorf("forthbay cannot honour the option %q", option)
			}
		}
		u.Fingerprints = append(u.Fingerprints, ssh.FingerprintSHA256(key))
	}
	return 0, nil
}
