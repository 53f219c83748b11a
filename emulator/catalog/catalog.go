// Package catalog is the table of machine types.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/antforth"
	"forthbay/emulator/cpm"
	"forthbay/emulator/rfo"
	"forthbay/emulator/rforth"
	"forthbay/emulator/salad"
)

// types is sorted by name.
var types = []emulator.Type{
	antforth.Type,
	cpm.NewType(antforth.Files),
	rfo.NewType(rforth.Recognize),
	rforth.Type,
	salad.Type,
}

// Types returns every machine type, sorted by name.
func Types() []emulator.Type { return slices.Clone(types) }

// Find returns the type with the given name.
func Find(name string) (emulator.Type, error) {
	var names []string
	for _, t := range types {
		if t.Name == name {
			return t, nil
		}
		names = append(names, t.Name)
	}
	return emulator.Type{}, fmt.Errorf("there is no machine type %q; the types are %s", name, strings.Join(names, ", "))
}
