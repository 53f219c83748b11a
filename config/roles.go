package config

import (
	"errors"
	"fmt"
	"maps"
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
		if matches(pattern, machine) {
			highest = max(highest, role)
		}
	}
	return highest
}

var namePattern = regexp.MustCompile(`^[A-Za-z0-9._*?\[\]^\\-]+$`)

func (c *Config) checkRoles(d *document, roles Roles, table ...string) {
	for _, pattern := range slices.Sorted(maps.Keys(roles)) {
		key := append(slices.Clip(table), pattern)
		if _, err := path.Match(pattern, ""); err != nil {
			d.fail(err, key...)
		} else if !namePattern.MatchString(pattern) {
			d.fail(errors.New("can match no machine; give one name or pattern for each role"), key...)
		}
		c.roles = append(c.roles, d.find(key))
	}
}

// IdleRoles describes each role that matches no machine, which may be a slip.
// created names the machines that exist beside those in the file.
func (c *Config) IdleRoles(created []string) (warnings []string) {
	machines := slices.AppendSeq(slices.Clone(created), maps.Keys(c.Machines))
	for _, role := range c.roles {
		pattern := role.key[len(role.key)-1]
		if pattern != "*" && !slices.ContainsFunc(machines, func(name string) bool { return matches(pattern, name) }) {
			warnings = append(warnings, mistake{role, errors.New("this role matches no machine")}.in(c.File).Error())
		}
	}
	return warnings
}

func matches(pattern, machine string) bool {
	matched, _ := path.Match(pattern, machine) // checkRoles refuses a bad pattern
	return matched
}
