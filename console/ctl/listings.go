package ctl

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"forthbay/config"
	"forthbay/emulator/catalog"
	"forthbay/session"
)

// A row is a line of a listing. Its JSON names are part of the interface.
type row interface{ cells() []string }

// show writes rows as a table, or as JSON if the command's flag asks for that.
func show[R row](c *call, headings string, rows []R) error {
	if c.flagged {
		file, err := json.MarshalIndent(append([]R{}, rows...), "", "  ")
		return c.send(append(file, '\n'), err)
	}
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, strings.ReplaceAll(headings, " ", "\t"))
	for _, r := range rows {
		fmt.Fprintln(table, strings.Join(r.cells(), "\t"))
	}
	err := table.Flush()
	return c.send(text.Bytes(), err)
}

type helpRow struct{ command }

func (r helpRow) cells() []string {
	if r.role == config.NoRole {
		return []string{r.usage(), "", r.summary}
	}
	return []string{r.usage(), r.role.String(), r.summary}
}

func help(_ context.Context, c *call) error {
	var rows []helpRow
	for _, cmd := range commands() {
		rows = append(rows, helpRow{cmd})
	}
	return show(c, "COMMAND ROLE DOES", rows)
}

// eachStatus passes over a machine that is deleted meanwhile.
func (c *call) eachStatus(f func(*session.Machine, session.Status)) {
	for _, m := range c.Caller.Machines() {
		if status, err := m.Status(); err == nil {
			f(m, status)
		}
	}
}

type machineRow struct {
	Name    string        `json:"name"`
	Type    string        `json:"type"`
	State   session.State `json:"state"`
	Cycles  uint64        `json:"cycles"`
	Viewers int           `json:"viewers"`
}

func (r machineRow) cells() []string {
	return []string{r.Name, r.Type, string(r.State), strconv.FormatUint(r.Cycles, 10), strconv.Itoa(r.Viewers)}
}

func list(_ context.Context, c *call) error {
	var rows []machineRow
	c.eachStatus(func(m *session.Machine, s session.Status) {
		rows = append(rows, machineRow{m.Name(), m.Type(), s.State, s.Cycles, len(s.Clients)})
	})
	return show(c, "NAME TYPE STATE CYCLES VIEWERS", rows)
}

type sessionRow struct {
	Machine   string    `json:"machine"`
	User      string    `json:"user"`
	Transport string    `json:"transport"`
	From      string    `json:"from"`
	Since     time.Time `json:"since"`
}

func (r sessionRow) cells() []string {
	return []string{r.Machine, r.User, r.Transport, r.From, r.Since.Format(time.DateTime)}
}

func who(_ context.Context, c *call) error {
	var rows []sessionRow
	c.eachStatus(func(m *session.Machine, s session.Status) {
		for _, client := range s.Clients {
			rows = append(rows, sessionRow{m.Name(), client.User, client.Transport, client.Address, client.Since})
		}
	})
	return show(c, "MACHINE USER TRANSPORT FROM SINCE", rows)
}

type typeRow struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
}

func (r typeRow) cells() []string { return []string{r.Name, r.Summary} }

func types(_ context.Context, c *call) error {
	var rows []typeRow
	for _, t := range catalog.Types() {
		rows = append(rows, typeRow{t.Name, t.Summary})
	}
	return show(c, "TYPE WHAT", rows)
}

type snapshotRow struct {
	Tag   string    `json:"tag"`
	Taken time.Time `json:"taken"`
	Size  int64     `json:"size"`
}

func (r snapshotRow) cells() []string {
	return []string{r.Tag, r.Taken.Format(time.DateTime), strconv.FormatInt(r.Size, 10)}
}

func snapshots(_ context.Context, c *call) error {
	stored, err := c.machine.Snapshots()
	if err != nil {
		return err
	}
	var rows []snapshotRow
	for _, s := range stored {
		rows = append(rows, snapshotRow{s.Tag, s.Taken, s.Size})
	}
	return show(c, "TAG TAKEN SIZE", rows)
}
