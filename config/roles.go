package config

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
)

// A Role is what someone may do to a machine. Each includes those before it.
type Role int

const (
	NoRole Role = iota // the machine does not exist for them
	View               // watch
	Use                // type, and change what the machine holds
	Admin              // make, remove and pause machines
)

var roleNames = []string{"none", "view", "use", "admin"}

func (r Role) String() string { return roleNames[r] }

// UnmarshalText reads "view", "use" or "admin".
func (r *Role) UnmarshalText(text []byte) error {
	if *r = Role(slices.Index(roleNames, string(text))); *r <= NoRole {
		return fmt.Errorf(`%q is not a role; write "view", "use" or "admin"`, text)
	}
	return nil
}

// Roles gives a role for each machine name or pattern, such as "class-*".
type Roles map[string]Role

// On returns the highest role whose pattern matches the machine's name.
func (roles Roles) On(machine string) Role {
	highest := NoRole
	for pattern, role := range roles {
		if matched, _ := path.Match(pattern, machine); matched {
			highest = max(highest, role)
		}
	}
	return highest
}

var namePattern = regexp.MustCompile(`^[A-Za-z0-9._*?\[\]^\\-]+$`)

func (roles Roles) check(d *document, table ...string) {
	for pattern := range roles {
		if _, err := path.Match(pattern, ""); err != nil {
			d.fail(err, append(slices.Clip(table), pattern)...)
		} else if !namePattern.MatchString(pattern) {
			d.fail(errors.New("can match no machine; give one name or pattern for each role"), append(slices.Clip(table), pattern)...)
		}
	}
}
