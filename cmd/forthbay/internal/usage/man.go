package usage

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"
)

// A Section is a part of the man page that the command line does not define.
type Section struct {
	Title string
	// Entries are each a term and what it means.
	Entries [][2]string
}

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "~", `\(ti`, "^", `\(ha`)

// roff keeps text from being read as a request, or set in typographic signs.
func roff(text string) string { return `\&` + roffEscapes.Replace(text) }

type page struct{ strings.Builder }

func (p *page) printf(format string, a ...any) { fmt.Fprintf(p, format+"\n", a...) }

func (p *page) entry(term, meaning string) {
	p.printf(".TP\n\\fB%s\\fR\n%s", roff(term), roff(meaning))
}

// Man returns the man page, in roff.
func Man(app *kong.Application, version string, more ...Section) string {
	var p page
	p.printf(".TH %s 1 \"\" \"%s %s\" \"User Commands\"\n.nh\n.ad l", strings.ToUpper(app.Name), app.Name, roff(version))
	p.printf(".SH NAME\n%s \\- %s", app.Name, roff(strings.ToLower(app.Help[:1])+strings.TrimSuffix(app.Help[1:], ".")))
	var leaves []command
	for _, c := range commands(command{Node: app.Node}) {
		if len(c.Children) == 0 {
			leaves = append(leaves, c)
		}
	}
	p.printf(".SH SYNOPSIS")
	for _, c := range leaves {
		p.printf("\\fB%s\\fR%s\n.br", roff(app.Name+" "+c.path), roff(c.synopsis()))
	}
	p.printf(".SH COMMANDS\nEach command also takes \\fB\\-\\-help\\fR.")
	for _, c := range leaves {
		p.command(c)
	}
	for _, s := range more {
		p.printf(".SH %s", s.Title)
		for _, e := range s.Entries {
			p.entry(e[0], e[1])
		}
	}
	return p.String()
}

func (c command) synopsis() (text string) {
	if len(c.Flags) > 0 {
		text = " [OPTION...]"
	}
	for _, argument := range c.Positional {
		name := strings.ToUpper(argument.Name)
		if argument.IsCumulative() {
			name += "..."
		}
		if !argument.Required {
			name = "[" + name + "]"
		}
		text += " " + name
	}
	return text
}

func (p *page) command(c command) {
	p.printf(".SS %s\n%s", roff(c.path), roff(c.Help))
	for _, argument := range c.Positional {
		p.entry(strings.ToUpper(argument.Name), argument.Help)
	}
	for _, f := range c.Flags {
		if f.Hidden {
			continue
		}
		meaning := f.Help
		if len(f.Envs) > 0 {
			meaning += " The variable " + f.Envs[0] + " sets it too."
		}
		p.entry(f.String(), meaning)
	}
}
