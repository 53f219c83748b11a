package access

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"sync"

	"forthbay/internal/atomicfile"
)

// creators knows who made each machine that the configuration does not name.
type creators struct {
	mu     sync.Mutex
	users  map[string]string // by machine; nil until the file is read
	making map[string]int    // by user
}

func (g *Gate) creatorsFile() string { return filepath.Join(g.Config().State, "creators.json") }

// Create calls create, which adds the named machine, if the caller may have one
// more. If the machine exists, create may replace it, and nothing is charged.
func (c *Caller) Create(name string, create func() error) error {
	g := c.gate
	if g.Host.Machine(name) != nil {
		return create()
	}
	if err := c.beginCreation(); err != nil {
		return c.refused(err)
	}
	defer c.endCreation(name)
	return create()
}

// MayCreate reports whether there is any name under which the caller could make
// a machine. It is for deciding what to offer; [Caller.Allow] is the check.
func (c *Caller) MayCreate() bool {
	return c.known() && (c.isAdmin() || administers(c.gate.Config().AnonymousRoles))
}

// hasRoomFor returns the limit that so many more machines would be beyond.
func (c *Caller) hasRoomFor(machines int) error {
	if limit := c.Limits().Machines; machines > 0 && len(c.gate.Host.Machines())+machines > limit {
		return fmt.Errorf("%w of %d machines leaves no room for %d more (limits.machines)", ErrLimit, limit, machines)
	}
	c.gate.creators.mu.Lock()
	defer c.gate.creators.mu.Unlock()
	return c.mayOwn(machines)
}

func (c *Caller) beginCreation() error {
	made := &c.gate.creators
	made.mu.Lock()
	defer made.mu.Unlock()
	err := c.mayOwn(1)
	if err == nil {
		made.making[c.User]++
	}
	return err
}

// mayOwn is called with the creators' lock.
func (c *Caller) mayOwn(more int) error {
	g, made := c.gate, &c.gate.creators
	if made.users == nil {
		made.users, made.making = g.readCreators(), map[string]int{}
	}
	maps.DeleteFunc(made.users, func(machine, _ string) bool { return g.Host.Machine(machine) == nil })
	own := made.making[c.User]
	for _, user := range made.users {
		if user == c.User {
			own++
		}
	}
	if limit := g.Config().Limits.MachinesPerUser; more > 0 && own+more > limit {
		return fmt.Errorf("%w of %d machines made by one user is reached (limits.machines_per_user)", ErrLimit, limit)
	}
	return nil
}

// endCreation goes by what exists, since a creation that fails while the machine
// boots leaves the machine there.
func (c *Caller) endCreation(name string) {
	g, made := c.gate, &c.gate.creators
	made.mu.Lock()
	defer made.mu.Unlock()
	made.making[c.User]--
	if g.Host.Machine(name) == nil || made.users[name] != "" {
		return
	}
	made.users[name] = c.User
	file, err := json.Marshal(made.users)
	if err == nil {
		err = atomicfile.Write(g.creatorsFile(), file)
	}
	if err != nil {
		g.Log.Error("cannot record who made a machine", "error", err)
	}
}

func (g *Gate) readCreators() map[string]string {
	var users map[string]string
	file, err := os.ReadFile(g.creatorsFile())
	if err == nil {
		err = json.Unmarshal(file, &users)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		g.Log.Error("cannot read who made which machine; the count starts again", "error", err)
	}
	if users == nil {
		return map[string]string{}
	}
	return users
}
