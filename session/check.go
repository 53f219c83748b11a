package session

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"forthbay/config"
	"forthbay/emulator/catalog"
	"forthbay/session/internal/store"
)

// Check returns the machines that were created in the state folder, and why the
// stored machines would not fit the configuration. It changes nothing, so a host
// may be using the folder. One that is missing or out of reach has no machines.
// running gives the types of machines that may not be stored yet.
func Check(cfg *config.Config, running map[string]string) (created []string, err error) {
	stored := store.Inspect(cfg.State)
	types, err := stored.Created(func(name string) bool {
		_, err := catalog.Find(name)
		return err == nil
	})
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return nil, nil
	}
	for _, name := range slices.Sorted(maps.Keys(cfg.Machines)) {
		was := cmp.Or(running[name], types[name])
		if was == "" {
			was = stored.Folder(name).Type()
		}
		if is := cfg.Machines[name].Type; was != "" && was != is {
			err = errors.Join(err, fmt.Errorf("machine %s: it is of type %s and cannot become %s; use another name", name, was, is))
		}
	}
	return slices.Sorted(maps.Keys(types)), err
}
