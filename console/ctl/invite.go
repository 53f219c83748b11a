package ctl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"forthbay/console/internal/access"
	"forthbay/console/internal/roster"
	"forthbay/emulator/catalog"
	"forthbay/session"
)

const (
	day            = 24 * time.Hour
	invitationLife = 14 * day
	// LinkLife is how long a link waits that users have made for themselves.
	LinkLife  = time.Hour
	usualType = "antforth"
)

// duration reads a flag such as "30s" or "7d".
func (c *call) duration(f flag, otherwise time.Duration) (time.Duration, error) {
	if !c.has(f) {
		return otherwise, nil
	}
	d, err := time.ParseDuration(c.option(f))
	if days, inDays := strings.CutSuffix(c.option(f), "d"); inDays {
		var n uint64
		n, err = strconv.ParseUint(days, 10, 12)
		d = time.Duration(n) * day
	}
	if err != nil || d <= 0 {
		return 0, fmt.Errorf("%s: %.40q is not a time; write it like 30s, 12h or 7d", f.name, c.option(f))
	}
	return d, nil
}

func invite(ctx context.Context, c *call) error {
	group := c.args[0]
	life, err := c.duration(expiresFlag, invitationLife)
	if err = cmp.Or(c.Caller.AllowGroup(group), err); err != nil {
		return err
	}
	plan, origin, err := c.planForGroup(ctx, group)
	if err != nil {
		return err
	}
	people, err := c.readRoster(ctx)
	if err != nil {
		return fmt.Errorf("nobody was invited, because of the roster: %w", err)
	}
	invitations, err := c.Caller.Invite(group, people, life, func(machine string) error {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		return c.Host.CreateAs(ctx, machine, plan)
	})
	if err != nil {
		return fmt.Errorf("nobody was invited: %w", err)
	}
	c.sumUp(invitations, origin)
	return c.sendLinks(invitations, life)
}

// planForGroup also says in words what the machines are made of.
func (c *call) planForGroup(ctx context.Context, group string) (plan session.Plan, origin string, err error) {
	if err := takeTemplate(ctx, c); err != nil {
		return plan, "", err
	}
	typeName := c.option(typeFlag)
	origin = "a copy of " + c.option(templateFlag)
	if c.template == nil && typeName == "" {
		typeName = usualType
		if m := c.machineOf(group); m != nil {
			typeName, origin = m.Type(), "a copy of the group's template"
			if c.template, err = m.Template(); err != nil {
				return plan, "", fmt.Errorf("%s: %w", m.Name(), err)
			}
		}
	}
	if c.template == nil {
		origin = "a new machine of type " + typeName
	}
	if plan, err = c.plan(typeName); err == nil {
		_, err = catalog.Find(plan.Type)
	}
	plan.Transcribed = true
	return plan, origin, err
}

// machineOf returns a machine of the group, or nil.
func (c *call) machineOf(group string) *session.Machine {
	for _, u := range c.Caller.Users() {
		if m := c.Host.Machine(u.User); u.Group == group && m != nil {
			return m
		}
	}
	return nil
}

func (c *call) readRoster(ctx context.Context) ([]roster.Person, error) {
	release, err := c.receive()
	defer release()
	if err != nil {
		return nil, err
	}
	done, err := c.Caller.Turn(ctx)
	if err != nil {
		return nil, err
	}
	defer done()
	r, err := roster.Read(c.received, c.option(encodingFlag))
	if done(); err != nil {
		return nil, err
	}
	for _, note := range r.Notes {
		c.remark("%s", note)
	}
	return r.People, nil
}

func (c *call) sumUp(invitations []access.Invitation, origin string) {
	var fresh, waiting, joined int
	for at, i := range invitations {
		switch {
		case i.New:
			fresh++
		case i.Revoked:
			c.remark("%s stays revoked; `renew %[1]s` lets them in again", i.User)
		case i.Code == "":
			joined++
		default:
			waiting++
		}
		isNamesake := func(other access.Invitation) bool { return other.Name == i.Name }
		if first := slices.IndexFunc(invitations[:at], isNamesake); i.New && first >= 0 {
			c.remark("line %d has the same name as line %d, and was taken for another person: %s", i.Line, invitations[first].Line, i.User)
		} else if i.Taken != "" {
			c.remark("line %d was taken for a new person, although there is a %s already; if they are the same, `delete %s`", i.Line, i.Taken, i.User)
		}
	}
	if fresh > 0 {
		c.remark("made %s, each with %s", counted(fresh, "user"), origin)
	}
	if waiting > 0 {
		c.remark("invited before, and not joined yet: %d; either their earlier link or this one works", waiting)
	}
	if joined > 0 {
		c.remark("joined already, and so without a link: %d; `renew USER` gives one", joined)
	}
}

func (c *call) sendLinks(invitations []access.Invitation, life time.Duration) error {
	entrances := c.Caller.Entrances(c.Reached)
	rows := [][]string{{"name", "machine", "link"}}
	for _, i := range invitations {
		row := []string{i.Name, i.User, ""}
		if i.Code != "" {
			row[2] = entrances.Link(i.Code)
		}
		rows = append(rows, row)
	}
	c.explainLinks(entrances, life, "CODE")
	return c.send(encodeCSV(rows), nil)
}

// explainLinks says nothing of SSH if code is empty.
func (c *call) explainLinks(entrances access.Entrances, life time.Duration, code string) {
	c.remark("a link works once, until %s", time.Now().Add(life).Format("2006-01-02 15:04 MST"))
	if command := entrances.Command(code); code != "" && command != "" {
		c.remark("the code at its end can enrol an SSH key instead: %s", command)
	}
	if entrances.Doubt != "" {
		c.remark("%s", entrances.Doubt)
	}
	if c.Caller.IsOpen() {
		c.remark("this daemon has no admin of its own, so everyone who reaches it controls every machine; serve with --admin")
	}
}

func link(_ context.Context, c *call) error {
	life, err := c.duration(expiresFlag, LinkLife)
	if err != nil {
		return err
	}
	entrances := c.Caller.Entrances(c.Reached)
	if entrances.Web == "" && c.Caller.Home() == "" {
		return errors.New("this daemon has HTTP turned off, so there is no page to sign in to")
	}
	code, err := c.Caller.NewLink(life)
	if errors.Is(err, access.ErrAnonymous) {
		return fmt.Errorf("%w; just open %s/", err, entrances.Web)
	} else if err != nil {
		return err
	}
	if c.Caller.Home() == "" {
		c.explainLinks(entrances, life, "")
	} else {
		c.explainLinks(entrances, life, code)
	}
	return c.done(nil, entrances.Link(code))
}
