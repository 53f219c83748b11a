// Package examples lists the example programs, and says how to run each.
package examples

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"

	docs "forthbay/docs/examples"
	"forthbay/emulator/z80/asm"
)

// An Example is a program for one type of machine.
type Example struct {
	Type    string `json:"type"`
	Name    string `json:"name"` // such as "snake"
	File    string `json:"file"` // such as "snake.sf"
	Summary string `json:"summary"`
	Source  string `json:"source"`
	// Arguments are for the command line of a CP/M program.
	Arguments string `json:"arguments,omitempty"`
}

// showpieces names the example of each type that a newcomer should see first.
var showpieces = map[string]string{
	"antforth": "pipeline", "cpm": "hello", "rfo": "hanoi", "rforth": "primes", "salad": "ripples",
}

// arguments are for the CP/M programs that need some.
var arguments = map[string]string{"hello": "world", "lines": "lines.asm"}

// Of returns the examples for a type of machine, with its showpiece first.
func Of(machineType string) []Example { return slices.Clone(byType()[machineType]) }

// All returns every example, sorted by type.
func All() (all []Example) {
	for _, machineType := range slices.Sorted(maps.Keys(byType())) {
		all = append(all, Of(machineType)...)
	}
	return all
}

var byType = sync.OnceValue(func() map[string][]Example {
	found := map[string][]Example{}
	paths, _ := fs.Glob(docs.Files, "*/*.*") // the pattern is sound
	for _, name := range paths {
		source, _ := docs.Files.ReadFile(name) // and so is what it matches
		heading, _, _ := strings.Cut(string(source), "\n")
		e := Example{Type: path.Dir(name), File: path.Base(name), Summary: strings.Trim(heading, `\;() `), Source: string(source)}
		e.Name = strings.TrimSuffix(e.File, path.Ext(name))
		if path.Ext(name) == ".asm" {
			e.Arguments = arguments[e.Name]
		}
		at := len(found[e.Type])
		if e.Name == showpieces[e.Type] {
			at = 0
		}
		found[e.Type] = slices.Insert(found[e.Type], at, e)
	}
	return found
})

// Find returns an example by its name or its file's name, in either case.
func Find(machineType, name string) (Example, error) {
	var names []string
	for _, e := range Of(machineType) {
		if strings.EqualFold(name, e.Name) || strings.EqualFold(name, e.File) {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Example{}, fmt.Errorf("%s has no example %.80q; its examples are %s", machineType, name, strings.Join(names, ", "))
}

// List writes a table of examples.
func List(w io.Writer, list []Example) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, err := fmt.Fprintln(table, "TYPE\tEXAMPLE\tSUMMARY")
	for _, e := range list {
		_, failed := fmt.Fprintf(table, "%s\t%s\t%s\n", e.Type, e.Name, e.Summary)
		err = errors.Join(err, failed)
	}
	return errors.Join(err, table.Flush())
}

// A Recipe is the way to run an example on a machine at its prompt.
type Recipe struct {
	Files map[string][]byte // to be put on drive A: first
	Typed string
}

// Recipe returns the way to run e. A CP/M program is assembled for it.
func (e Example) Recipe() (Recipe, error) {
	switch path.Ext(e.File) {
	case ".rfo":
		return Recipe{Typed: e.Source + ".\n"}, nil
	case ".asm":
		program, err := asm.Assemble(docs.Files, path.Join(e.Type, e.File))
		if err != nil {
			return Recipe{}, err
		}
		name := strings.ToUpper(e.Name)
		files := map[string][]byte{name + ".COM": program.Code, name + ".ASM": []byte(strings.ReplaceAll(e.Source, "\n", "\r\n"))}
		return Recipe{Files: files, Typed: strings.TrimSpace(e.Name+" "+e.Arguments) + "\n"}, nil
	}
	return Recipe{Typed: e.Source}, nil
}
