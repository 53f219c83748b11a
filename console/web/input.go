package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/internal/text"
	"forthbay/session"
)

// A progress is a line of the answer to a file. The last has Done or Error.
type progress struct {
	Typed int  `json:"typed"` // bytes that the guest has read
	Total int  `json:"total"`
	Done  bool `json:"done,omitempty"`
	// Reported, beside Done, says that the guest complained of something.
	Reported bool   `json:"reported,omitempty"`
	Error    string `json:"error,omitempty"`
	// Mistakes, in the last line, say what went wrong and where.
	Mistakes []mistake `json:"mistakes,omitempty"`
}

// typeFile types the request's body at a machine. It reads and checks the whole
// file first, so that nothing runs of one that is cut short or is no text.
func (s *server) typeFile(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	ctx, stay, err := s.beginStay(r, caller, config.Use)
	if err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	defer stay.end()
	// One file at a time bounds the memory that files take.
	if _, busy := s.typing.LoadOrStore(m, nil); busy {
		http.Error(w, "another file is being typed at this machine", http.StatusConflict)
		return
	}
	giveWay := sync.OnceFunc(func() { s.typing.Delete(m) })
	defer giveWay()
	file, err := s.readText(w, r, caller, m)
	if s.renewWrite(w); err != nil {
		fail(w, err)
		return
	}

	w.Header().Set("Content-Type", "application/x-ndjson")
	now := progress{Total: len(file)}
	report := func() {
		// A write that fails ends the request's context.
		s.renewWrite(w)
		_ = json.NewEncoder(w).Encode(now)
		_ = http.NewResponseController(w).Flush()
	}
	report()
	query := r.URL.Query()
	job := &typing{machine: m, file: file, isPaste: query.Has("paste"), strict: query.Has("strict"), attended: query.Has("attended")}
	job.found.textName = fmt.Sprintf("%.255s", cmp.Or(query.Get("name"), "stdin"))
	err = job.run(ctx, stay.Client(), func(typed int) {
		now.Typed = typed
		report()
	})
	giveWay() // before the last line, at which the client may send its next file
	now.Mistakes = job.found.all()
	if now.Done = err == nil || errors.Is(err, session.ErrReported); now.Done {
		now.Reported = err != nil || len(now.Mistakes) > 0
	} else {
		now.Error = err.Error()
	}
	report()
}

// readText returns what to type.
func (s *server) readText(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) ([]byte, error) {
	file, err := s.readBody(w, r, caller)
	if err != nil || m.Settings().Binary {
		return file, err
	}
	if file, err = text.DecodeKeys(file); err != nil {
		return nil, refusal{err, http.StatusUnsupportedMediaType}
	}
	return file, nil
}
