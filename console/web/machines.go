package web

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"strconv"
	"strings"

	"forthbay/console/internal/access"
	"forthbay/session"
)

// A description is a machine as one caller sees it. Its JSON names are part of
// the interface.
type description struct {
	Name    string        `json:"name"`
	Type    string        `json:"type"`
	State   session.State `json:"state"`
	Cycles  uint64        `json:"cycles"`
	Viewers int           `json:"viewers"`
	Screen  bool          `json:"screen"`
	Role    string        `json:"role"`
}

func describe(m *session.Machine, caller *access.Caller) (description, error) {
	status, err := m.Status()
	return description{
		Name: m.Name(), Type: m.Type(), State: status.State, Cycles: status.Cycles,
		Viewers: len(status.Clients), Screen: status.HasScreen, Role: caller.Role(m.Name()).String(),
	}, err
}

func showMachine(w http.ResponseWriter, _ *http.Request, caller *access.Caller, m *session.Machine) {
	d, err := describe(m, caller)
	if err != nil {
		fail(w, err)
		return
	}
	sendJSON(w, d)
}

type listing struct {
	Total    int           `json:"total"` // of those that match, beyond the limit too
	Machines []description `json:"machines"`
}

// listMachines wakes only the machines within the limit, so that a page which
// polls it costs little however many there are.
func listMachines(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
	match, limit := strings.ToLower(r.URL.Query().Get("match")), math.MaxInt
	if text := r.URL.Query().Get("limit"); text != "" {
		var err error
		if limit, err = strconv.Atoi(text); err != nil || limit < 0 {
			http.Error(w, fmt.Sprintf("the limit must be a number from 0 up, not %.20q", text), http.StatusBadRequest)
			return
		}
	}
	list := listing{Machines: []description{}}
	for _, m := range caller.Machines() {
		if !strings.Contains(strings.ToLower(m.Name()), match) && !strings.Contains(m.Type(), match) {
			continue
		}
		if len(list.Machines) < limit {
			d, err := describe(m, caller)
			if err != nil {
				continue // it was deleted meanwhile
			}
			list.Machines = append(list.Machines, d)
		}
		list.Total++
	}
	sendJSON(w, list)
}

// A control is what a button does.
type control func(context.Context, *session.Machine, *session.Client) error

// controls are requests of their own, so they overtake a console's blocked input.
var controls = map[string]control{
	"break": func(_ context.Context, m *session.Machine, by *session.Client) error { return m.Break(by) },
	"reset": func(ctx context.Context, m *session.Machine, by *session.Client) error { return m.Reset(ctx, by) },
	"undo": func(_ context.Context, m *session.Machine, by *session.Client) error {
		_, err := m.Undo(by)
		return err
	},
}

func (s *server) control(name string, do control) machineHandler {
	return func(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
		err := do(r.Context(), m, caller.Client())
		caller.Audit(name+" "+m.Name(), err)
		s.renewWrite(w) // a boot may take long
		if err != nil {
			fail(w, err)
			return
		}
		w.WriteHeader(http.StatusNoContent)
	}
}
