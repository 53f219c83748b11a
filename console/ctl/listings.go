package ctl

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"forthbay/emulator/catalog"
	"forthbay/session"
)

// maxRows bounds the memory for a listing of many machines.
const maxRows = 100_000

// A row is a line of a listing. Its JSON names are part of the interface.
type row interface{ cells() []string }

// show writes rows as a table, or as JSON if the command's flag asks for that.
// Where a row has more cells than there are headings, its first are left out.
func show[R row](c *call, headings string, rows []R) error {
	if c.has(jsonFlag) {
		file, err := json.MarshalIndent(append([]R{}, rows...), "", "  ")
		return c.send(append(file, '\n'), err)
	}
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, strings.ReplaceAll(headings, " ", "\t"))
	for _, r := range rows {
		cells := r.cells()
		fmt.Fprintln(table, strings.Join(cells[len(cells)-len(strings.Fields(headings)):], "\t"))
	}
	err := table.Flush()
	return c.send(text.Bytes(), err)
}

// showEach is show for the rows of each machine that matches. A row's first cell
// is its machine, which a table leaves out if the caller has named just one.
func showEach[R row](c *call, headings string, rowsOf func(*session.Machine) ([]R, error)) error {
	if c.machine != nil {
		rows, err := rowsOf(c.machine)
		if err != nil {
			return err
		}
		return show(c, headings, rows)
	}
	var all []R
	tally := tally{call: c}
	for _, m := range c.matches {
		rows, err := rowsOf(m)
		all = append(all, rows...)
		if tally.add(m.Name(), err); len(all) > maxRows {
			return fmt.Errorf("that is more than %d rows; give a narrower pattern", maxRows)
		}
	}
	return cmp.Or(show(c, "MACHINE "+headings, all), tally.err())
}

func either(holds bool, then, otherwise string) string {
	if holds {
		return then
	}
	return otherwise
}

// eachStatus passes over a machine that is deleted meanwhile.
func (c *call) eachStatus(f func(*session.Machine, session.Status)) {
	for _, m := range c.matches {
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
	Older   bool          `json:"older_firmware"`
}

func (r machineRow) cells() []string {
	firmware := either(r.State == session.Unreadable, "-", either(r.Older, "older", "current"))
	return []string{r.Name, r.Type, string(r.State), strconv.FormatUint(r.Cycles, 10), strconv.Itoa(r.Viewers), firmware}
}

func list(_ context.Context, c *call) error {
	var rows []machineRow
	c.eachStatus(func(m *session.Machine, s session.Status) {
		rows = append(rows, machineRow{m.Name(), m.Type(), s.State, s.Cycles, len(s.Clients), s.OlderFirmware})
	})
	return show(c, "NAME TYPE STATE CYCLES VIEWERS FIRMWARE", rows)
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
	Machine string    `json:"machine"`
	Tag     string    `json:"tag"`
	Taken   time.Time `json:"taken"`
	Size    int64     `json:"size"`
	Kept    bool      `json:"kept"`
}

func (r snapshotRow) cells() []string {
	return []string{r.Machine, r.Tag, r.Taken.Format(time.DateTime), strconv.FormatInt(r.Size, 10), either(r.Kept, "yes", "no")}
}

func snapshots(_ context.Context, c *call) error {
	return showEach(c, "TAG TAKEN SIZE KEPT", func(m *session.Machine) (rows []snapshotRow, err error) {
		stored, err := m.Snapshots()
		for _, s := range stored {
			rows = append(rows, snapshotRow{m.Name(), s.Tag, s.Taken, s.Size, s.Kept})
		}
		return rows, err
	})
}
