package access

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"forthbay/config"
	"forthbay/console/internal/register"
	"forthbay/console/internal/roster"
)

const (
	maxGroupLength = 32
	// maxStem leaves room in a machine's name for a number that tells namesakes apart.
	maxStem = 58
)

// An Invitation is what has become of a row of a roster.
type Invitation struct {
	register.Member
	New bool
	// Taken is the name that a new person would have got, if something else has it.
	Taken string
	// Code is empty for someone who has joined, or was revoked.
	Code string
}

// AllowGroup returns why the caller cannot invite people to a group, if they cannot.
func (c *Caller) AllowGroup(group string) error {
	if err := config.CheckName(group); err != nil {
		return err
	} else if len(group) > maxGroupLength {
		return fmt.Errorf("a group's name has at most %d characters, to leave room for people's", maxGroupLength)
	}
	if c.Role(group+"-") < config.Admin {
		return c.refused(fmt.Errorf("%w: that needs the role admin on %q", ErrDenied, group+"-*"))
	}
	return nil
}

// Invite makes a user for each person who is new to the group, and has create
// make each machine that is missing. On an error, it leaves nothing behind.
func (c *Caller) Invite(group string, people []roster.Person, life time.Duration, create func(machine string) error) ([]Invitation, error) {
	g := c.gate
	g.inviting.Lock()
	defer g.inviting.Unlock()
	invitations, err := c.planInvitations(group, people)
	if err != nil {
		return nil, err
	}
	// The users come first, so that inviting again completes what a crash has cut short.
	if err := g.amend(func(r *register.Register) error {
		for _, i := range invitations {
			if i.New {
				r.Members = append(r.Members, i.Member)
			}
		}
		return nil
	}); err != nil {
		return nil, err
	}
	var made []string
	for _, i := range invitations {
		if err == nil && g.lacksMachine(i) {
			made, err = append(made, i.User), c.Create(i.User, func() error { return create(i.User) })
		}
	}
	if err == nil {
		err = g.amend(func(r *register.Register) error { return giveLinks(r, invitations, life) })
	}
	if err != nil {
		return nil, errors.Join(err, g.withdraw(invitations, made))
	}
	return invitations, nil
}

func (g *Gate) lacksMachine(i Invitation) bool { return !i.Revoked && g.Host.Machine(i.User) == nil }

func (c *Caller) planInvitations(group string, people []roster.Person) ([]Invitation, error) {
	g, p := c.gate, c.gate.policy.Load()
	taken := g.takenNames()
	var members []register.Member
	var known []roster.Person
	for _, m := range p.register.Members {
		if m.Group == group {
			members, known = append(members, m), append(known, m.Person)
		} else if strings.EqualFold(m.Group, group) {
			return nil, fmt.Errorf("there is a group %s already, which differs only in case", m.Group)
		}
	}
	places, err := roster.Match(known, people)
	if err != nil {
		return nil, err
	}
	invitations, missing := make([]Invitation, len(people)), 0
	for i, person := range people {
		if places[i] == roster.New {
			wanted := group + "-" + person.Slug(maxStem-len(group)-1)
			invitations[i] = Invitation{Member: register.Member{User: taken.claim(wanted), Group: group}, New: true}
			if invitations[i].User != wanted && c.Role(wanted) != config.NoRole {
				invitations[i].Taken = wanted
			}
		} else {
			invitations[i].Member = members[places[i]]
		}
		invitations[i].Person = person
		if err := c.Allow(invitations[i].User, config.Admin); err != nil {
			return nil, err
		}
		if g.lacksMachine(invitations[i]) {
			missing++
		}
	}
	return invitations, c.hasRoomFor(missing)
}

// names holds those that users and machines have, in lower case.
type names map[string]bool

func (g *Gate) takenNames() names {
	p, taken := g.policy.Load(), names{}
	for _, m := range g.Host.Machines() {
		taken[strings.ToLower(m.Name())] = true
	}
	for user := range p.config.Users {
		taken[strings.ToLower(user)] = true
	}
	for _, m := range p.register.Members {
		taken[strings.ToLower(m.User)] = true
	}
	return taken
}

func (taken names) claim(stem string) string {
	name := stem
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s-%d", stem, n)
	}
	taken[strings.ToLower(name)] = true
	return name
}

// giveLinks leaves earlier links alive, since they may have been sent.
func giveLinks(r *register.Register, invitations []Invitation, life time.Duration) error {
	for at, i := range invitations {
		m := r.Member(i.User)
		if m == nil {
			return fmt.Errorf("%s was deleted meanwhile", i.User)
		}
		m.Person = roster.Person{Name: i.Name, Email: cmp.Or(i.Email, m.Email), ID: cmp.Or(i.ID, m.ID)}
		if !m.Revoked && !r.HasJoined(m.User) {
			invitations[at].Code = addLink(r, life, "", m.User)
		}
	}
	return nil
}

func (g *Gate) withdraw(invitations []Invitation, machines []string) (err error) {
	for _, name := range machines {
		if m := g.Host.Machine(name); m != nil {
			err = errors.Join(err, g.Host.Delete(m))
		}
	}
	return errors.Join(err, g.amend(func(r *register.Register) error {
		for _, i := range invitations {
			if i.New {
				r.Remove(i.User)
			}
		}
		return nil
	}))
}
