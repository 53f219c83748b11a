package ctl

import (
	"context"
	_ "embed"
	"fmt"
	"strings"

	"forthbay/config"
)

// manual has a section for each command, after a line "@ COMMAND".
//
//go:embed help.txt
var manual string

func (c *command) details() string {
	_, section, _ := strings.Cut("\n"+manual, "\n@ "+c.name+"\n")
	section, _, _ = strings.Cut(section, "\n@ ")
	return strings.TrimSpace(section)
}

type helpRow struct{ command }

// cells leaves the flags to the command's own help, where they would make the list too wide.
func (r helpRow) cells() []string {
	const widest = 36
	usage, role := r.usage(), ""
	if len(usage) > widest {
		r.flags = []flag{{name: "--..."}}
		usage = r.usage()
	}
	if r.role != config.NoRole {
		role = r.role.String()
	}
	return []string{usage, role, r.summary}
}

func help(_ context.Context, c *call) error {
	if c.args[0] != "" {
		cmd, err := find(c.args[0])
		if err != nil {
			return err
		}
		return c.send([]byte(cmd.explain()), nil)
	}
	var rows []helpRow
	for _, cmd := range commands() {
		rows = append(rows, helpRow{cmd})
	}
	return show(c, "COMMAND ROLE DOES", rows)
}

func (c *command) explain() string {
	var text strings.Builder
	fmt.Fprintf(&text, "usage: %s\n\n%s\n\n", c.usage(), c.details())
	for _, f := range c.flags {
		fmt.Fprintf(&text, "  %-18s%s\n", f.usage(), f.summary)
	}
	if len(c.flags) > 0 {
		text.WriteString("\n")
	}
	if c.takesPattern() {
		fmt.Fprintf(&text, "%s is a machine's name, or a pattern in quotes such as 'cs101-*'.\n", strings.Trim(c.params[0], "[]"))
	}
	if c.role != config.NoRole && c.reach != ownCheck { // those say on what they need it
		fmt.Fprintf(&text, "It needs the role %v.\n", c.role)
	}
	return strings.TrimSpace(text.String()) + "\n"
}

// Summaries returns each command's usage and what it does, for a manual.
func Summaries() (summaries [][2]string) {
	for _, cmd := range commands() {
		summaries = append(summaries, [2]string{cmd.usage(), cmd.summary})
	}
	return summaries
}
