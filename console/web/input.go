package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"time"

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
	file, status, err := s.readFile(w, r, m)
	if s.renewWrite(w); err != nil {
		http.Error(w, err.Error(), status)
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
	job := &typing{machine: m, file: file, isPaste: r.URL.Query().Has("paste")}
	err = job.run(ctx, stay.Client(), func(typed int) {
		now.Typed = typed
		report()
	})
	giveWay() // before the last line, at which the client may send its next file
	now.Reported = errors.Is(err, session.ErrReported)
	if now.Done = err == nil || now.Reported; !now.Done {
		now.Error = err.Error()
	}
	report()
}

// readFile returns what to type, or an error with its HTTP status.
func (s *server) readFile(w http.ResponseWriter, r *http.Request, m *session.Machine) ([]byte, int, error) {
	limit := s.gate.Config().Limits.ImportSize
	body := http.MaxBytesReader(w, r.Body, int64(limit))
	file, err := io.ReadAll(readerFunc(func(p []byte) (int, error) {
		s.renewRead(w)
		return body.Read(p)
	}))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, http.StatusRequestEntityTooLarge, fmt.Errorf("the file is larger than %v (limits.import_size)", limit)
	} else if err != nil {
		return nil, http.StatusBadRequest, fmt.Errorf("the file did not arrive whole: %w", err)
	}
	_ = http.NewResponseController(w).SetReadDeadline(time.Time{}) // the guest may take its time
	if !m.Settings().Binary {
		if file, err = text.DecodeKeys(file); err != nil {
			return nil, http.StatusUnsupportedMediaType, err
		}
	}
	return file, http.StatusOK, nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
