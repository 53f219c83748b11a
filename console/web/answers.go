package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"time"

	"forthbay/console/internal/access"
	"forthbay/session"
)

// A refusal is an error that has its own HTTP status.
type refusal struct {
	error
	status int
}

func refuse(status int, format string, a ...any) error {
	return refusal{fmt.Errorf(format, a...), status}
}

// fail answers with an error's text, and the status that suits it.
func fail(w http.ResponseWriter, err error) {
	status := http.StatusConflict
	switch own, hasOwn := errors.AsType[refusal](err); {
	case hasOwn:
		status = own.status
	case errors.Is(err, access.ErrNoMachine), errors.Is(err, session.ErrNoDevice), errors.Is(err, session.ErrNoStep),
		errors.Is(err, fs.ErrNotExist):
		status = http.StatusNotFound
	case errors.Is(err, fs.ErrInvalid):
		status = http.StatusBadRequest
	case errors.Is(err, access.ErrDenied):
		status = http.StatusForbidden
	case errors.Is(err, session.ErrStopping), errors.Is(err, access.ErrLimit):
		status = http.StatusServiceUnavailable
	}
	http.Error(w, err.Error(), status)
}

func sendJSON[T any](w http.ResponseWriter, value T) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // a dead connection needs no answer
}

// answer sends value, unless getting it has failed.
func answer[T any](w http.ResponseWriter, value T, err error) {
	if err != nil {
		fail(w, err)
		return
	}
	sendJSON(w, value)
}

// finish answers a request that changes something, which may have taken long.
func (s *server) finish(w http.ResponseWriter, err error) {
	if s.renewWrite(w); err != nil {
		fail(w, err)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

// body returns the request's body, which may take any time so long as it does not stall.
func (s *server) body(w http.ResponseWriter, r *http.Request) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		s.renewRead(w)
		n, err := r.Body.Read(p)
		if s.renewWrite(w); err == io.EOF {
			_ = http.NewResponseController(w).SetReadDeadline(time.Time{}) // the guest may take its time
		}
		return n, err
	})
}

// readBody returns the whole of a file that a client sends.
func (s *server) readBody(w http.ResponseWriter, r *http.Request, caller *access.Caller) ([]byte, error) {
	limit := s.gate.Config().Limits.ImportSize
	file, release, err := caller.ReadAll(http.MaxBytesReader(w, io.NopCloser(s.body(w, r)), int64(limit)))
	context.AfterFunc(r.Context(), release)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, refuse(http.StatusRequestEntityTooLarge, "the file is larger than %v (limits.import_size)", limit)
	} else if errors.Is(err, access.ErrLimit) {
		return nil, err
	} else if err != nil {
		return nil, refuse(http.StatusBadRequest, "the file did not arrive whole: %w", err)
	}
	return file, nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
