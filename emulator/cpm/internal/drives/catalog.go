package drives

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"forthbay/emulator/cpm/internal/disk"
)

// A catalog is what a drive knows about names beyond its CP/M directory.
//
// A long name belongs to its alias and not to a file, and outlives a guest's
// delete or rename. That is how editors save: they put the old file aside and
// give its name to a new one.
type catalog struct {
	names   map[disk.ID]string // by alias
	aliases map[string]disk.ID // by folded name
	folders map[string]string  // by folded name
	fetched map[string]bool    // folded names that are not to be fetched again

	stored []byte // the encoding; nil if it is out of date
}

func newCatalog() *catalog {
	return &catalog{names: map[disk.ID]string{}, aliases: map[string]disk.ID{}, folders: map[string]string{}, fetched: map[string]bool{}}
}

func (c *catalog) clone() *catalog {
	return &catalog{maps.Clone(c.names), maps.Clone(c.aliases), maps.Clone(c.folders), maps.Clone(c.fetched), nil}
}

func (c *catalog) isEmpty() bool { return len(c.names)+len(c.folders)+len(c.fetched) == 0 }

func (c *catalog) bind(alias disk.ID, name string) {
	c.names[alias], c.aliases[fold(name)] = name, alias
}

func (c *catalog) unbind(alias disk.ID) {
	delete(c.aliases, fold(c.names[alias]))
	delete(c.names, alias)
}

// storedCatalog is a stored format.
type storedCatalog struct {
	Names   map[string]string `json:"names,omitempty"` // by alias
	Folders []string          `json:"folders,omitempty"`
	Fetched []string          `json:"fetched,omitempty"`
}

func (c *catalog) encode() []byte {
	if c.stored == nil {
		s := storedCatalog{map[string]string{}, slices.Sorted(maps.Values(c.folders)), slices.Sorted(maps.Keys(c.fetched))}
		for alias, name := range c.names {
			s.Names[ownName(alias)] = name
		}
		c.stored, _ = json.Marshal(s) // strings cannot fail
	}
	return c.stored
}

func decodeCatalog(data []byte) (*catalog, error) {
	var s storedCatalog
	if err := json.Unmarshal(data, &s); err != nil {
		return nil, err
	}
	if len(s.Names) > maxNames || len(s.Folders) > maxFolders {
		return nil, errors.New("there are too many")
	}
	c := newCatalog()
	for _, folder := range s.Folders {
		if err := checkPath(folder); err != nil {
			return nil, err
		}
		c.folders[fold(folder)] = folder
	}
	for short, name := range s.Names {
		alias, isShort := ownID(short)
		_, needsNone := ownID(name)
		if c.bind(alias, name); !isShort || needsNone || checkPath(name) != nil {
			return nil, fmt.Errorf("%q cannot be the alias of %q", short, name)
		}
	}
	if len(c.names) != len(s.Names) || len(c.aliases) != len(s.Names) {
		return nil, errors.New("a name is there twice")
	}
	for _, name := range s.Fetched {
		c.fetched[name] = true
	}
	return c, nil
}
