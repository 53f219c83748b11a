package ctl

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"forthbay/config"
	"forthbay/console/internal/access"
)

type userRow struct {
	User     string    `json:"user"`
	State    string    `json:"state"`
	Keys     int       `json:"keys"`
	Browsers int       `json:"browsers"`
	Expires  time.Time `json:"link_expires,omitzero"`
	Name     string    `json:"name,omitempty"`
	Group    string    `json:"group,omitempty"`
	Email    string    `json:"email,omitempty"`
	ID       string    `json:"id,omitempty"`
}

func (r userRow) cells() []string {
	expires, name := "-", r.Name
	if !r.Expires.IsZero() {
		expires = r.Expires.Local().Format(time.DateTime)
	}
	if mark := cmp.Or(r.Email, r.ID); mark != "" {
		name += " (" + mark + ")"
	}
	return []string{r.User, r.State, strconv.Itoa(r.Keys), strconv.Itoa(r.Browsers), expires, name}
}

func stateOf(u access.User) string {
	switch {
	case u.Configured():
		return "configured"
	case u.Revoked:
		return "revoked"
	case u.Keys+u.Browsers > 0:
		return "joined"
	case u.LinkExpires.IsZero():
		return "expired"
	}
	return "invited"
}

func userName(u access.User) string { return u.User }

func users(_ context.Context, c *call) error {
	found, err := matching(c.args[0], c.Caller.Users(), userName)
	if err != nil {
		return err
	}
	if len(found) == 0 && c.args[0] != "" {
		return fmt.Errorf("there is no user that matches %.80q; `users` lists them", c.args[0])
	}
	var rows []userRow
	for _, u := range found {
		rows = append(rows, userRow{u.User, stateOf(u), u.Keys, u.Browsers, u.LinkExpires, u.Name, u.Group, u.Email, u.ID})
	}
	return show(c, "USER STATE KEYS BROWSERS EXPIRES NAME", rows)
}

// chosenUsers takes a name, or a pattern, which matches only invited users.
func (c *call) chosenUsers(verb string) ([]access.User, error) {
	name := c.args[0]
	found, err := matching(name, c.Caller.Users(), userName)
	if err != nil {
		return nil, err
	}
	if isPattern(name) {
		found = slices.DeleteFunc(found, access.User.Configured)
	} else if len(found) == 0 {
		if err := c.Caller.Allow(name, config.Admin); err != nil {
			return nil, cmp.Or(c.suggestUser(name), err)
		}
	}
	if len(found) == 0 {
		return nil, cmp.Or(c.suggestUser(name), fmt.Errorf("there is no invited user %.80q; `users` lists them", name))
	}
	return found, needForce(c, verb, "user", found, userName)
}

// suggestUser returns nil unless the text is a part of what is known of some users.
func (c *call) suggestUser(text string) error {
	const most = 4
	var similar []string
	for _, u := range c.Caller.Users() {
		if strings.Contains(strings.ToLower(u.User+" "+u.Name+" "+u.Email), strings.ToLower(text)) {
			similar = append(similar, u.User)
		}
	}
	if len(similar) == 0 {
		return nil
	} else if len(similar) > most {
		similar = append(similar[:most-1], "another that `users` lists")
	}
	return fmt.Errorf("there is no invited user %.80q; did you mean %s?", text, strings.Join(similar, " or "))
}

func revoke(_ context.Context, c *call) error {
	chosen, err := c.chosenUsers("revoke")
	if err != nil {
		return err
	}
	if u := chosen[0]; u.Configured() {
		return c.done(c.Caller.SignOutBrowsers(u.User), "signed out the browsers that "+u.User+" has linked; that user's keys and token stay in the configuration")
	}
	var report []string
	for _, u := range chosen {
		report = append(report, "revoked "+u.User+"; the machine stays")
	}
	return c.done(c.Caller.Revoke(chosen), strings.Join(report, "\n"))
}

func renew(_ context.Context, c *call) error {
	life, err := c.duration(expiresFlag, invitationLife)
	if err != nil {
		return err
	}
	chosen, err := c.chosenUsers("renew")
	if err != nil {
		return err
	}
	invitations, err := c.Caller.Renew(chosen, life)
	if err != nil {
		return err
	}
	return c.sendLinks(invitations, life)
}
