package web

import (
	"context"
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
	Drives  bool          `json:"drives"`
	Failed  bool          `json:"failed"`           // its last line did
	Person  string        `json:"person,omitempty"` // its invited user, as the roster has them
}

func describe(m *session.Machine, caller *access.Caller) (description, error) {
	status, err := m.Status()
	return description{
		Name: m.Name(), Type: m.Type(), State: status.State, Cycles: status.Cycles,
		Viewers: len(status.Clients), Screen: status.HasScreen, Role: caller.Role(m.Name()).String(),
		Drives: status.HasDrives, Failed: status.Failed, Person: caller.Person(m.Name()),
	}, err
}

func showMachine(w http.ResponseWriter, _ *http.Request, caller *access.Caller, m *session.Machine) {
	d, err := describe(m, caller)
	answer(w, d, err)
}

type listing[Entry any] struct {
	Total    int     `json:"total"` // of those that match, beyond the limit too
	Machines []Entry `json:"machines"`
}

func listMachines(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
	list, err := selectMachines(r, caller, math.MaxInt, func(m *session.Machine) (description, error) {
		return describe(m, caller)
	})
	answer(w, list, err)
}

// selectMachines obeys ?match and ?limit. It looks only at the machines within the
// limit, so that a page which polls it costs little however many there are.
func selectMachines[Entry any](r *http.Request, caller *access.Caller, most int, look func(*session.Machine) (Entry, error)) (listing[Entry], error) {
	list := listing[Entry]{Machines: []Entry{}}
	match, limit := strings.ToLower(r.URL.Query().Get("match")), most
	if text := r.URL.Query().Get("limit"); text != "" {
		asked, err := strconv.Atoi(text)
		if err != nil || asked < 0 {
			return list, refuse(http.StatusBadRequest, "the limit must be a number from 0 up, not %.20q", text)
		}
		limit = min(asked, most)
	}
	for _, m := range caller.Machines() {
		if !strings.Contains(strings.ToLower(m.Name()), match) && !strings.Contains(m.Type(), match) {
			continue
		}
		if len(list.Machines) < limit {
			entry, err := look(m)
			if err != nil {
				continue // it was deleted meanwhile
			}
			list.Machines = append(list.Machines, entry)
		}
		list.Total++
	}
	return list, nil
}

// A control is what a button does.
type control func(context.Context, *session.Machine, *session.Client) error

// controls are requests of their own, so they overtake a console's blocked input.
var controls = map[string]control{
	"break": func(_ context.Context, m *session.Machine, by *session.Client) error { return m.Break(by) },
	// A break at the prompt would clear the stacks, and print an error.
	"stop": func(_ context.Context, m *session.Machine, by *session.Client) error {
		if busy, err := m.InProgram(); err != nil || !busy {
			return err
		}
		return m.Break(by)
	},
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
		s.finish(w, err)
	}
}
