// Package register keeps the invited users, and all that links have let in.
// It holds secrets only as hashes.
package register

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"forthbay/console/internal/roster"
	"forthbay/internal/atomicfile"
)

const (
	format = 1
	// maxPasses is how many of one kind a user keeps. The oldest go first.
	maxPasses = 16
)

// A Register is a stored format.
type Register struct {
	Format  int      `json:"format"`
	Members []Member `json:"members"` // in the order of their invitation
	Passes  []Pass   `json:"passes"`  // oldest first
}

// A Member is an invited user, who may use the machine of the same name.
type Member struct {
	User  string `json:"user"`
	Group string `json:"group"`
	roster.Person
	Revoked bool `json:"revoked,omitempty"`
}

// A Kind says how a pass is shown.
type Kind string

// The kinds of pass.
const (
	Link    Kind = "link" // a code, which is exchanged once for one of the others
	Browser Kind = "browser"
	Key     Kind = "key"
)

// A Pass lets its holder in as a user. One that several members share has a row for each.
type Pass struct {
	User string `json:"user"`
	Kind Kind   `json:"kind"`
	// ID is a key's fingerprint, or the SHA-256 of a secret.
	ID string `json:"id"`
	// Via is the ID of the key or token with which a configured user made the pass.
	// It holds only while that does.
	Via     string    `json:"via,omitempty"`
	Expires time.Time `json:"expires,omitzero"`
}

// Expired reports whether the pass is a link whose time is over.
func (p Pass) Expired() bool { return p.Kind == Link && time.Now().After(p.Expires) }

// Load returns an empty register if there is no file.
func Load(path string) (*Register, error) {
	r := &Register{}
	file, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return r, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the invited users: %w", err)
	}
	if err := json.Unmarshal(file, r); err != nil {
		return nil, fmt.Errorf("%s is damaged (%w); restore it, or move it away to start without the invited users", path, err)
	}
	if r.Format > format {
		return nil, fmt.Errorf("%s was written by a newer forthbay", path)
	}
	return r, nil
}

// Save replaces the file.
func (r *Register) Save(path string) error {
	r.Format = format
	file, err := json.MarshalIndent(r, "", "\t")
	if err == nil {
		err = atomicfile.Write(path, append(file, '\n'))
	}
	if err != nil {
		return fmt.Errorf("cannot store the invited users: %w", err)
	}
	return nil
}

// Clone returns a register that can be changed apart from r.
func (r *Register) Clone() *Register {
	return &Register{Members: slices.Clone(r.Members), Passes: slices.Clone(r.Passes)}
}

// Member returns nil if there is no such member.
func (r *Register) Member(user string) *Member {
	if at := slices.IndexFunc(r.Members, func(m Member) bool { return m.User == user }); at >= 0 {
		return &r.Members[at]
	}
	return nil
}

// Held returns a user's passes of one kind, but for those that have expired.
func (r *Register) Held(user string, kind Kind) (held []Pass) {
	for _, p := range r.Passes {
		if p.User == user && p.Kind == kind && !p.Expired() {
			held = append(held, p)
		}
	}
	return held
}

// HasJoined reports whether a user has a browser or a key.
func (r *Register) HasJoined(user string) bool {
	return slices.ContainsFunc(r.Passes, func(p Pass) bool { return p.User == user && p.Kind != Link })
}

// Add gives a user one more pass, unless they have it.
func (r *Register) Add(p Pass) {
	held := r.Held(p.User, p.Kind)
	if slices.Contains(held, p) {
		return
	}
	if len(held) >= maxPasses {
		r.Drop(func(other Pass) bool { return other == held[0] })
	}
	r.Passes = append(r.Passes, p)
}

// Drop removes the passes that match.
func (r *Register) Drop(matches func(Pass) bool) { r.Passes = slices.DeleteFunc(r.Passes, matches) }

// Remove forgets a member.
func (r *Register) Remove(user string) {
	r.Members = slices.DeleteFunc(r.Members, func(m Member) bool { return m.User == user })
	r.Drop(func(p Pass) bool { return p.User == user && p.Via == "" })
}
