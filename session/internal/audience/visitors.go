package audience

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// A Client is whoever is at the far end of a session.
type Client struct {
	User      string
	Transport string // a metric label, such as "ssh"
	Address   string
	Since     time.Time
	// Strict makes a session without a terminal stop at the first error.
	Strict bool
	// Binary asks for a pure line for this one session.
	Binary bool
}

// Describe names a client for someone who has to wait for it.
func Describe(c *Client) string {
	return fmt.Sprintf("%s (%s, since %s)", c.User, c.Transport, c.Since.Format(time.TimeOnly))
}

// Visitors are the clients at a machine, with a viewer or without.
type Visitors struct {
	clients  []*Client
	totals   map[string]uint64
	departed func(*Client)
}

// Arrive counts a client in.
func (vs *Visitors) Arrive(client *Client) {
	if vs.totals == nil {
		vs.totals = map[string]uint64{}
	}
	vs.totals[client.Transport]++
	vs.clients = append(vs.clients, client)
}

// Depart counts a client out, if it is there.
func (vs *Visitors) Depart(client *Client) {
	if i := slices.Index(vs.clients, client); i >= 0 {
		vs.clients = slices.Delete(vs.clients, i, i+1)
		vs.departed(client)
	}
}

// Has reports whether a client is there.
func (vs *Visitors) Has(client *Client) bool { return slices.Contains(vs.clients, client) }

// List returns a copy of the clients, and how many have ever come by each transport.
func (vs *Visitors) List() (clients []Client, totals map[string]uint64) {
	for _, client := range vs.clients {
		clients = append(clients, *client)
	}
	return clients, maps.Clone(vs.totals)
}
