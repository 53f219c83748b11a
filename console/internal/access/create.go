package access

import (
	"maps"
	"slices"

	"forthbay/config"
)

// MayCreate reports whether there is any name under which the caller could make
// a machine. It is for deciding what to offer; [Caller.Allow] is the check.
func (c *Caller) MayCreate() bool {
	cfg := c.gate.Config()
	hasAdmin := func(roles config.Roles) bool {
		return slices.Contains(slices.Collect(maps.Values(roles)), config.Admin)
	}
	return c.known() && (hasAdmin(cfg.Users[c.User].Roles) || hasAdmin(cfg.AnonymousRoles))
}
