package ctl

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A flag is an option of a command.
type flag struct {
	name    string
	value   string // what usage calls its value, if it takes one
	summary string
}

func (f flag) usage() string {
	switch f.value {
	case "":
		return f.name
	case "N":
		return f.name + "=N"
	}
	return f.name + " " + f.value
}

func (c *command) usage() string {
	words := append([]string{c.name}, c.params...)
	for _, f := range c.flags {
		words = append(words, "["+f.usage()+"]")
	}
	if c.file != "" {
		words = append(words, c.file+" FILE")
	}
	return strings.Join(words, " ")
}

func find(name string) (*command, error) {
	table := commands()
	if at := slices.IndexFunc(table, func(c command) bool { return c.name == name }); at >= 0 {
		return &table[at], nil
	}
	return nil, fmt.Errorf("there is no command %.80q; `help` lists them", name)
}

// words is what is left of a command line.
type words string

// next returns "" at the end. It removes the quotes that some shells pass on.
func (w *words) next() string {
	rest := strings.TrimSpace(string(*w))
	end := strings.IndexFunc(rest+" ", unicode.IsSpace)
	*w = words(strings.TrimSpace(rest[end:]))
	return unquote(rest[:end])
}

func unquote(text string) string {
	if last := len(text) - 1; last > 1 && text[0] == text[last] && (text[0] == '\'' || text[0] == '"') {
		return text[1:last]
	}
	return text
}

func parse(r Request) (*command, *call, error) {
	line := words(r.Line)
	name := line.next()
	if name == "" || name == "--help" {
		name = "help"
	}
	cmd, err := find(name)
	if err != nil {
		return nil, nil, err
	}
	c := &call{Request: r, options: map[string]string{}, endTurn: func() {}}
	for line != "" {
		if len(c.args) < len(cmd.params) && strings.HasSuffix(cmd.params[len(c.args)], "...") {
			c.args = append(c.args, unquote(string(line)))
			break
		}
		switch word := line.next(); {
		case word == "--help":
			r.Line = "help " + name
			return parse(r)
		case !strings.HasPrefix(word, "-"):
			c.args = append(c.args, word)
		default:
			if err := c.addOption(cmd, word, &line); err != nil {
				return nil, nil, err
			}
		}
	}
	return cmd, c, c.checkCount(cmd)
}

func (c *call) addOption(cmd *command, word string, rest *words) error {
	name, value, joined := strings.Cut(word, "=")
	at := slices.IndexFunc(cmd.flags, func(f flag) bool { return f.name == name })
	if at < 0 && word == forceFlag.name && cmd.reach == eachMachine {
		return nil // it does no harm where it is not needed
	} else if at < 0 || joined && cmd.flags[at].value == "" {
		return fmt.Errorf("%s has no option %.80q; usage: %s", cmd.name, word, cmd.usage())
	}
	if cmd.flags[at].value != "" {
		if !joined {
			value = rest.next()
		}
		if value == "" || strings.HasPrefix(value, "--") {
			return fmt.Errorf("%s needs a value; usage: %s", name, cmd.usage())
		}
	}
	c.options[name] = value
	return nil
}

// checkCount also gives each parameter that was left out the value "".
func (c *call) checkCount(cmd *command) error {
	needed := len(slices.DeleteFunc(slices.Clone(cmd.params), func(p string) bool { return p[0] == '[' }))
	switch {
	case len(c.args) == len(cmd.params)+1 && cmd.file != "" && strings.ContainsAny(c.args[len(cmd.params)], "./"):
		return fmt.Errorf("usage: %s; the daemon cannot open your files, so put %s before the file's name", cmd.usage(), cmd.file)
	case len(c.args) > len(cmd.params) && cmd.reach == ownCheck && needed > 0:
		return fmt.Errorf("usage: %s; a name has no spaces", cmd.usage())
	case len(c.args) > len(cmd.params) && cmd.takesPattern():
		return fmt.Errorf("usage: %s; for several machines give one pattern, in quotes", cmd.usage())
	case len(c.args) < needed || len(c.args) > len(cmd.params):
		return fmt.Errorf("usage: %s", cmd.usage())
	}
	c.args = append(c.args, make([]string, len(cmd.params)-len(c.args))...)
	return nil
}

func (c *call) has(f flag) bool {
	_, given := c.options[f.name]
	return given
}

// option returns "" for a flag that was not given.
func (c *call) option(f flag) string { return c.options[f.name] }
