// Package usage writes shell completions and the man page from the command
// line's own definition, so that they cannot fall behind it.
package usage

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// A command is one that is not hidden, or the program itself.
type command struct {
	*kong.Node
	path string // such as "z80 asm"; empty for the program
}

func commands(parent command) []command {
	all := []command{parent}
	for _, child := range parent.children() {
		all = append(all, commands(child)...)
	}
	return all
}

func (c command) children() (children []command) {
	for _, child := range c.Children {
		if !child.Hidden {
			children = append(children, command{child, strings.TrimSpace(c.path + " " + child.Name)})
		}
	}
	return children
}

// flags includes those of the commands above, such as --help.
func (c command) flags() []*kong.Flag { return slices.Concat(c.AllFlags(true)...) }

// choices returns the words that a value can be: its enum, or else its tag `choices`.
func choices(v *kong.Value, vars kong.Vars) []string {
	list := v.Enum + "," + v.Tag.Get("choices")
	for name, value := range vars {
		list = strings.ReplaceAll(list, "${"+name+"}", value)
	}
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
}

func takesValue(f *kong.Flag) bool { return !f.IsBool() && !f.IsCounter() }

func takesPath(f *kong.Flag) bool {
	return strings.Contains(f.PlaceHolder, "FILE") || strings.Contains(f.PlaceHolder, "DIR")
}
