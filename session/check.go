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
		types, err = map[string]string{}, nil
	} else if err != nil {
		return nil, err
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
	created = slices.Sorted(maps.Keys(types))
	for name, settings := range cfg.Machines {
		types[name] = settings.Type
	}
	for _, name := range slices.Sorted(maps.Keys(cfg.Machines)) {
		if misfit := checkTemplate(cfg.Machines[name], stored.Folder(name), types); misfit != nil {
			err = errors.Join(err, fmt.Errorf("machine %s: %w", name, misfit))
		}
	}
	return created, err
}
