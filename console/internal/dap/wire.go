package dap

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/google/go-dap"

	"forthbay/internal/screen"
)

// maxMessage leaves room to write all of a machine's memory at once.
const maxMessage = 1 << 20

// A request is one that the editor has sent, understood or not.
type request struct {
	dap.Request
	message dap.Message // nil if err is set
	err     error
}

// readRequests reads until the input ends, which it reports as nil, or makes no sense.
func readRequests(ctx context.Context, in io.Reader) (<-chan request, <-chan error) {
	requests, failed := make(chan request), make(chan error, 1)
	go func() {
		limited := &io.LimitedReader{R: in}
		for reader := bufio.NewReader(limited); ; {
			limited.N = maxMessage
			r, err := readRequest(reader)
			switch {
			case err != nil && limited.N == 0:
				failed <- fmt.Errorf("a message is longer than %d bytes", maxMessage)
			case errors.Is(err, io.EOF):
				failed <- nil
			case err != nil:
				failed <- fmt.Errorf("this command speaks the Debug Adapter Protocol, and `debug` is the one for people: %w", err)
			}
			if err != nil {
				return
			}
			select {
			case requests <- r:
			case <-ctx.Done():
				return
			}
		}
	}()
	return requests, failed
}

func readRequest(reader *bufio.Reader) (r request, err error) {
	// The library would wait for a carriage return, which a person's line may never bring.
	first, err := reader.Peek(1)
	if err != nil {
		return r, err
	} else if first[0] != 'C' {
		return r, errors.New("a message must start with Content-Length")
	}
	content, err := dap.ReadBaseMessage(reader)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return r, err
	}
	if err := json.Unmarshal(content, &r.Request); err != nil {
		return r, err
	}
	var unknown *dap.DecodeProtocolMessageFieldError
	if r.message, r.err = dap.DecodeProtocolMessage(content); errors.As(r.err, &unknown) {
		r.err = unsupported(r)
	}
	return r, nil
}

func unsupported(r request) error { return fmt.Errorf("this debugger has no request %.80q", r.Command) }

// A wire numbers and sends messages, from any goroutine.
type wire struct {
	mu  sync.Mutex
	out io.Writer
	seq int
	err error // the first
}

func (w *wire) failure() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.err
}

func (w *wire) send(header *dap.ProtocolMessage, kind string, message dap.Message) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.seq++; w.err == nil {
		*header = dap.ProtocolMessage{Seq: w.seq, Type: kind}
		w.err = dap.WriteProtocolMessage(w.out, message)
	}
}

// answer sends the response, or else the error.
func (w *wire) answer(r request, response dap.ResponseMessage, err error) {
	if err != nil {
		problem := &dap.ErrorMessage{Id: 1, Format: err.Error(), ShowUser: r.Command != "evaluate"}
		response = &dap.ErrorResponse{Response: dap.Response{Message: err.Error()}, Body: dap.ErrorResponseBody{Error: problem}}
	}
	head := response.GetResponse()
	head.RequestSeq, head.Command, head.Success = r.Seq, r.Command, err == nil
	w.send(&head.ProtocolMessage, "response", response)
}

func (w *wire) event(name string, event dap.EventMessage) {
	head := event.GetEvent()
	head.Event = name
	w.send(&head.ProtocolMessage, "event", event)
}

// say shows text in the editor's console, where no control character may act.
func (w *wire) say(category, text string) {
	text = screen.Printable(strings.ReplaceAll(text, "\r", ""))
	w.event("output", &dap.OutputEvent{Body: dap.OutputEventBody{Category: category, Output: text}})
}

type guestOutput struct{ wire *wire }

func (o guestOutput) Write(p []byte) (int, error) {
	o.wire.say("stdout", string(p))
	return len(p), o.wire.failure()
}
