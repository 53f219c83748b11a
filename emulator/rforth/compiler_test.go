package rforth

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A call is the state of one running word, in a model of the language.
type call struct {
	locals   map[string]uint16
	printed  *strings.Builder
	returned bool
}

// An expression and a statement each pair source with its meaning.
type (
	expression struct {
		source string
		value  func(*call) uint16
	}
	statement struct {
		source string
		run    func(*call)
	}
)

// A generator writes random definitions.
type generator struct {
	*rand.Rand
	words  []statement // calls of the finished ones
	locals []string    // declared so far in the open one
}

func (g *generator) expression(depth int) expression {
	switch {
	case depth > 0:
		a, b := g.expression(g.IntN(depth)), g.expression(g.IntN(depth))
		operator := []string{"+", "-", "*", "&", "<", ">="}[g.IntN(6)]
		return expression{a.source + " " + b.source + " " + operator, func(c *call) uint16 {
			x, y := a.value(c), b.value(c)
			truth := map[bool]uint16{true: 1}
			return map[string]uint16{"+": x + y, "-": x - y, "*": x * y, "&": x & y, "<": truth[x < y], ">=": truth[x >= y]}[operator]
		}}
	case len(g.locals) > 0 && g.IntN(3) > 0:
		name := g.locals[g.IntN(len(g.locals))]
		return expression{name, func(c *call) uint16 { return c.locals[name] }}
	default:
		n := uint16(g.Uint32()) >> g.IntN(17)
		return expression{fmt.Sprintf([]string{"%d", "0x%x", "b%b"}[g.IntN(3)], n), func(*call) uint16 { return n }}
	}
}

func (g *generator) block(depth int) statement {
	var sources []string
	var steps []statement
	for range g.IntN(5) {
		s := g.statement(depth)
		sources, steps = append(sources, s.source), append(steps, s)
	}
	return statement{"\n" + strings.Join(sources, "\n") + "\n", func(c *call) {
		for _, s := range steps {
			if !c.returned {
				s.run(c)
			}
		}
	}}
}

func (g *generator) statement(depth int) statement {
	e := g.expression(g.IntN(3))
	switch choice := g.IntN(16); {
	case choice < 3 && depth > 0:
		yes, no := g.block(depth-1), g.block(depth-1)
		return statement{e.source + " IF" + yes.source + "ELSE" + no.source + "THEN", func(c *call) {
			map[bool]statement{true: yes, false: no}[e.value(c) != 0].run(c)
		}}
	case choice < 6 && depth > 0:
		return g.loop(depth)
	case choice == 6:
		return statement{e.source + " not ret?", func(c *call) { c.returned = e.value(c) == 0 }}
	case choice == 7 && len(g.words) > 0:
		return g.words[g.IntN(len(g.words))]
	case choice < 12:
		name := fmt.Sprint("v", g.IntN(14))
		if !slices.Contains(g.locals, name) {
			g.locals = append(g.locals, name)
		}
		return statement{e.source + " => " + name, func(c *call) { c.locals[name] = e.value(c) }}
	default:
		return statement{e.source + " print# cr", func(c *call) { fmt.Fprintln(c.printed, e.value(c)) }}
	}
}

// loop runs a block twice, with the test at its top or at its end.
func (g *generator) loop(depth int) statement {
	form := []string{
		"2 => i%[1]d BEGIN i%[1]d IF%[2]si%[1]d 1 - => i%[1]d 1 AGAIN? THEN",
		"2 => i%[1]d BEGIN%[2]si%[1]d 1 - dup => i%[1]d AGAIN?",
	}[g.IntN(2)]
	body := g.block(depth - 1)
	return statement{fmt.Sprintf(form, depth, body.source), func(c *call) {
		body.run(c)
		body.run(c)
	}}
}

// define returns the source of a new word, which later ones may call.
func (g *generator) define() string {
	g.locals = nil
	name, body := fmt.Sprint("w", len(g.words)), g.block(3)
	g.words = append(g.words, statement{name, func(caller *call) {
		body.run(&call{locals: map[string]uint16{}, printed: caller.printed})
	}})
	return ": " + name + body.source + ";\n"
}

func TestCompiledWordsMatchAModel(t *testing.T) {
	programs := uint64(100)
	if testing.Short() {
		programs = 2
	}
	for seed := range programs {
		g, d := generator{Rand: rand.New(rand.NewPCG(seed, 0))}, boot(t)
		for i := range 5 {
			source := g.define()
			d.Type(source)
			var printed strings.Builder
			word := g.words[i]
			word.run(&call{printed: &printed})
			// The empty .s shows that the word left nothing behind.
			want := word.source + " .s\n" + printed.String() + "\n\n ok\n"
			if got := strings.ReplaceAll(d.Type(word.source+" .s\n"), "\r", ""); got != want {
				t.Fatalf("seed %d:\n%sgot  %.300q\nwant %.300q", seed, source, got, want)
			}
		}
	}
}
