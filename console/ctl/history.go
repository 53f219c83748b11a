package ctl

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"forthbay/session"
)

type stepRow struct {
	Machine string    `json:"machine"`
	Step    int       `json:"step"`
	Time    time.Time `json:"time"`
	User    string    `json:"user"`
	Text    string    `json:"text"`
	Kind    string    `json:"kind"`
}

// cells puts what the host did in brackets, so that no typed line passes for it.
func (r stepRow) cells() []string {
	var text strings.Builder
	for _, c := range r.Text {
		if unicode.IsPrint(c) {
			text.WriteRune(c)
		} else {
			text.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		}
	}
	shown := text.String()
	if r.Kind != "line" {
		shown = "[" + shown + "]"
	}
	return []string{r.Machine, strconv.Itoa(r.Step), r.Time.Local().Format(time.DateTime), r.User, shown}
}

func history(_ context.Context, c *call) error {
	return showEach(c, "STEP TIME USER TEXT", func(m *session.Machine) (rows []stepRow, err error) {
		steps, err := m.History()
		for _, s := range steps {
			rows = append(rows, stepRow{m.Name(), s.Number, s.Time, s.User, s.Text, s.Kind})
		}
		return rows, err
	})
}

func (c *call) parseStep(word string) (int, error) {
	step, err := strconv.Atoi(word)
	if err != nil {
		return 0, fmt.Errorf("%.80q is not the number of a step; `history %s` lists them", word, c.args[0])
	}
	return step, nil
}

func redo(_ context.Context, c *call) error {
	after, err := c.machine.Redo(c.Caller.Client())
	return c.done(err, c.args[0]+" is forward to after "+after)
}

func rewind(_ context.Context, c *call) error {
	step, err := c.parseStep(c.args[1])
	if err != nil {
		return err
	}
	return c.done(c.machine.Rewind(step, c.Caller.Client()), fmt.Sprintf("%s is back to before step %d", c.args[0], step))
}

// copyMachine makes the fork that a call asks for.
func (c *call) copyMachine() error {
	if !c.has(atFlag) {
		return c.Host.Fork(c.machine, c.args[1])
	}
	step, err := c.parseStep(c.option(atFlag))
	if err != nil {
		return err
	}
	return c.Host.ForkAt(c.machine, c.args[1], step)
}

func cast(_ context.Context, c *call) error { return c.send(c.machine.Cast()) }

func rescued(_ context.Context, c *call) error { return c.send(c.machine.Rescued()) }
