package config

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"forthbay/internal/text"
)

// adminName is the user of the keys that --admin gives.
const adminName = "admin"

// addAdmin makes the owner of the keys in a file an admin of everything. A key
// that a user has already stays that user's.
func (c *Config) addAdmin(d *document, path string) {
	var keys User
	content, err := text.ReadFile(path)
	keys.addKeys(string(content), func(line int, why error) {
		err = errors.Join(err, fmt.Errorf("%s: line %d: %w", path, line, why))
	})
	if err == nil && len(keys.Fingerprints) == 0 {
		err = fmt.Errorf("%s holds no public key", path)
	}
	if err != nil {
		d.mistakes = append(d.mistakes, mistake{why: fmt.Errorf("--admin: %w", err)})
	}

	users := map[string]User{}
	for name, u := range c.Users {
		own := func(fingerprint string) bool { return slices.Contains(u.Fingerprints, fingerprint) }
		if slices.ContainsFunc(keys.Fingerprints, own) {
			keys.Fingerprints = slices.DeleteFunc(keys.Fingerprints, own)
			u.Roles = Roles{"*": Admin}
		}
		users[name] = u
	}
	if len(keys.Fingerprints) > 0 || len(users) == 0 {
		name := adminName
		for n := 2; slices.Contains(slices.Collect(maps.Keys(users)), name); n++ {
			name = fmt.Sprintf("%s-%d", adminName, n)
		}
		keys.Roles = Roles{"*": Admin}
		users[name] = keys
	}
	c.Users = users
}
