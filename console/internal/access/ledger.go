package access

import (
	"fmt"
	"math"
	"sync"

	"forthbay/config"
	"forthbay/console/internal/listen"
)

// ErrLimit means that a limit is reached.
var ErrLimit = listen.ErrLimit

// A resource is something that users take from the daemon, and give back.
type resource int

const (
	connections resource = iota
	spareConnections
	sessions
	transferBytes
)

// adminRoom is how many connections and sessions an admin may have on a daemon
// that is full.
const adminRoom = 8

// A quota says how much there is of a resource.
type quota struct {
	key            string // of the setting for all users
	all, one       int64
	adminRoom      int64 // beyond all
	describeAmount func(int64) string
}

func quotaOf(r resource, l config.Limits) quota {
	counted := func(noun string) func(int64) string {
		return func(n int64) string { return fmt.Sprintf("%d %s", n, noun) }
	}
	// The listeners count all connections, since not each has a user.
	const unbounded = math.MaxInt32
	switch r {
	case connections:
		return quota{"connections", unbounded, int64(l.ConnectionsPerUser), 0, counted("connections")}
	case spareConnections:
		return quota{"connections", unbounded, adminRoom, 0, counted("connections")}
	case sessions:
		return quota{"sessions", int64(l.Sessions), int64(l.SessionsPerUser), adminRoom, counted("sessions")}
	}
	return quota{"transfers", int64(l.Transfers), int64(l.TransfersPerUser), int64(l.DriveSize), func(n int64) string {
		return config.Size(n).String() + " for transfers"
	}}
}

// A ledger knows how much each user holds of each resource.
type ledger struct {
	mu     sync.Mutex
	total  [transferBytes + 1]int64
	byUser map[account]int64
}

type account struct {
	user string
	resource
}

// take charges the caller with n of a resource.
func (c *Caller) take(r resource, n int64) error {
	l, q := &c.gate.ledger, quotaOf(r, c.gate.Config().Limits)
	l.mu.Lock()
	defer l.mu.Unlock()
	own, total := l.byUser[account{c.User, r}]+n, l.total[r]+n
	// Admins share the room beyond the limit, but none can take another's away.
	inAdminRoom := total <= q.all+q.adminRoom || own <= q.adminRoom
	switch {
	case total > q.all && (!inAdminRoom || !c.isAdmin()):
		return fmt.Errorf("%w of %s is reached (limits.%s)", ErrLimit, q.describeAmount(q.all), q.key)
	case own > q.one:
		return fmt.Errorf("%w of %s of one user is reached (limits.%s_per_user)", ErrLimit, q.describeAmount(q.one), q.key)
	}
	l.byUser[account{c.User, r}], l.total[r] = own, total
	return nil
}

func (c *Caller) giveBack(r resource, n int64) {
	l, a := &c.gate.ledger, account{c.User, r}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.total[r] -= n
	if l.byUser[a] -= n; l.byUser[a] == 0 {
		delete(l.byUser, a)
	}
}

// isAdmin reports whether the caller is a known user who is the admin of something.
func (c *Caller) isAdmin() bool { return administers(c.identity().roles) }
