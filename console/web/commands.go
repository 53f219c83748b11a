package web

import (
	"bytes"
	"io"
	"net/http"
	"strings"
	"time"

	"forthbay/config"
	"forthbay/console/ctl"
	"forthbay/console/internal/access"
	"forthbay/session"
)

// Routes that do what a control command does run that command, so that its
// checks, limits and log are the same for every way in.

// command serves a route by a command line such as "fork {name} {new}", whose
// words in braces come from the route's path or else from its query.
func (s *server) command(template string) http.Handler {
	return s.admitted(func(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
		_, err := s.runCommand(w, r, caller, template)
		s.finish(w, err)
	})
}

func (s *server) runCommand(w http.ResponseWriter, r *http.Request, caller *access.Caller, template string) ([]byte, error) {
	line, err := commandLine(template, r)
	if err != nil {
		return nil, err
	}
	ctx, stay, err := caller.Begin(r.Context())
	if err != nil {
		return nil, refusal{err, http.StatusServiceUnavailable}
	}
	defer stay.End()
	var out bytes.Buffer
	err = ctl.Run(ctx, ctl.Request{Line: line, Caller: caller, Host: s.gate.Host, In: s.body(w, r), Out: &out, Err: io.Discard})
	s.renewWrite(w)
	return out.Bytes(), err
}

// commandLine fills in a template. A flag in brackets is kept if the query has it.
// Every value must be a plain name, so none can be taken for a flag or a pattern.
func commandLine(template string, r *http.Request) (string, error) {
	var words []string
	for word := range strings.FieldsSeq(template) {
		switch key := strings.Trim(word, "{}[]-"); word[0] {
		case '{':
			word = r.PathValue(key)
			if word == "" {
				word = r.URL.Query().Get(key)
			}
			if word == "" {
				return "", refuse(http.StatusBadRequest, "this needs ?%s=", key)
			} else if err := config.CheckName(word); err != nil {
				return "", refusal{err, http.StatusBadRequest}
			}
		case '[':
			if !r.URL.Query().Has(key) {
				continue
			}
			word = "--" + key
		}
		words = append(words, word)
	}
	return strings.Join(words, " "), nil
}

func (s *server) export(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
	file, err := s.runCommand(w, r, caller, "export {name}")
	if err != nil {
		fail(w, err)
		return
	}
	download(w, r, r.PathValue("name")+".forthbay", file)
}

type snapshotEntry struct {
	Tag   string    `json:"tag"`
	Taken time.Time `json:"taken"`
	Size  int64     `json:"size"`
	Kept  bool      `json:"kept"`
}

func listSnapshots(w http.ResponseWriter, _ *http.Request, _ *access.Caller, m *session.Machine) {
	stored, err := m.Snapshots()
	list := []snapshotEntry{}
	for _, s := range stored {
		list = append(list, snapshotEntry{s.Tag, s.Taken, s.Size, s.Kept})
	}
	answer(w, list, err)
}
