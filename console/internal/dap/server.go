// Package dap lets editors use the debugger, by the Debug Adapter Protocol.
package dap

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/google/go-dap"

	"forthbay/console/internal/monitor"
	"forthbay/internal/inspect"
	"forthbay/internal/panics"
	"forthbay/session"
)

const (
	// thread is the number of the only one.
	thread = 1
	// maxWaiting is how many requests may wait for a move to end.
	maxWaiting = 256
)

// A server is one editor's session. Only [Serve]'s goroutine uses it.
type server struct {
	name    string
	open    func() (*monitor.Monitor, error)
	monitor *monitor.Monitor // nil until the first request
	wire    *wire

	attached, configured bool
	breakpoints          map[int]kind // by number

	job     *job // nil while the machine stands still
	waiting []request
}

// A job is a move or a command that runs beside the server, so that it can be paused.
type job struct {
	cancel func()
	done   chan ending
	// resumes says that it is a `continue`, which a request may interrupt unnoticed.
	resumes bool
}

// An ending is how a job went. stop is nil if the editor's view still holds.
type ending struct {
	stop *inspect.Stop
	err  error
}

// Serve answers an editor until it disconnects. open stops the machine, whose name
// the editor shows.
func Serve(ctx context.Context, name string, open func() (*monitor.Monitor, error), in io.Reader, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{name: name, open: open, wire: &wire{out: out}, breakpoints: map[int]kind{}}
	defer s.close()
	requests, failed := readRequests(ctx, in)
	for s.wire.failure() == nil {
		var ended <-chan ending
		if s.job != nil {
			ended = s.job.done
		}
		var lost <-chan struct{}
		if s.monitor != nil {
			lost = s.monitor.Done()
		}
		select {
		case r := <-requests:
			if r.Command == "disconnect" {
				s.close()
				s.wire.answer(r, &dap.DisconnectResponse{}, nil)
				return s.wire.failure()
			}
			s.receive(ctx, r)
		case e := <-ended:
			s.finish(ctx, e)
		case <-lost:
			s.wire.say("important", s.monitor.Err().Error()+"\n")
			s.wire.event("terminated", &dap.TerminatedEvent{})
			return s.monitor.Err()
		case err := <-failed:
			return err
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return s.wire.failure()
}

func (s *server) close() {
	if s.monitor != nil {
		s.monitor.Close()
	}
	if s.job != nil {
		s.job.cancel()
		<-s.job.done
		s.job = nil
	}
}

func (s *server) receive(ctx context.Context, r request) {
	switch {
	case s.job == nil, r.Command == "threads":
		s.handle(ctx, r)
	case r.Command == "pause":
		s.wire.answer(r, &dap.PauseResponse{}, nil)
		s.job.resumes = false
		s.job.cancel()
	case len(s.waiting) == maxWaiting:
		s.wire.answer(r, nil, errors.New("the debugger is busy; pause it first"))
	default:
		if s.waiting = append(s.waiting, r); s.job.resumes {
			s.job.cancel()
		}
	}
}

// finish tells how a job has ended, and answers the requests that waited for that.
func (s *server) finish(ctx context.Context, e ending) {
	resumes := s.job.resumes && e.err == nil && e.stop.Reason == inspect.Interrupted
	s.job.cancel()
	s.job = nil
	if s.monitor.Err() != nil {
		return
	}
	if e.err != nil {
		s.wire.say("important", e.err.Error()+"\n")
	}
	if e.stop != nil && !resumes {
		s.stopped(*e.stop)
	}
	waiting := s.waiting
	s.waiting = nil
	for _, r := range waiting {
		s.receive(ctx, r)
	}
	if resumes && s.job == nil {
		s.move(ctx, proceed, true)
	}
}

func (s *server) start(ctx context.Context, resumes bool, work func(context.Context) ending) {
	ctx, cancel := context.WithCancel(ctx)
	j := &job{cancel: cancel, done: make(chan ending, 1), resumes: resumes}
	s.job = j
	go func() {
		e := ending{stop: &inspect.Stop{}}
		if err := panics.Catch(func() error { e = work(ctx); return nil }); err != nil {
			e.err = err
		}
		j.done <- e
	}()
}

type move func(*session.Debugger, context.Context) (inspect.Stop, error)

func proceed(d *session.Debugger, ctx context.Context) (inspect.Stop, error) {
	return d.Continue(ctx, true)
}

func (s *server) move(ctx context.Context, m move, resumes bool) {
	s.start(ctx, resumes, func(ctx context.Context) ending {
		var stop inspect.Stop
		err := s.monitor.Use(func(d *session.Debugger) (err error) {
			stop, err = m(d, ctx)
			return err
		})
		if errors.Is(err, context.Canceled) {
			stop, err = inspect.Stop{Reason: inspect.Interrupted}, nil
		}
		return ending{&stop, err}
	})
}

func (s *server) stopped(stop inspect.Stop) {
	body := dap.StoppedEventBody{Reason: "step", ThreadId: thread, AllThreadsStopped: true, Description: monitor.Explain(stop)}
	switch stop.Reason {
	case inspect.Hit:
		body.Reason, body.HitBreakpointIds = string(s.breakpoints[stop.Breakpoint.Number])+"breakpoint", []int{stop.Breakpoint.Number}
	case inspect.Failed, inspect.Wrecked:
		body.Reason, body.Text = "exception", stop.Message
	case inspect.Interrupted:
		body.Reason = "pause"
	}
	s.wire.event("stopped", &dap.StoppedEvent{Body: body})
}

// handle answers a request, and starts any job that it asks for.
func (s *server) handle(ctx context.Context, r request) {
	if r.err == nil && s.monitor == nil {
		r.err = s.attach()
	}
	if r.err != nil {
		s.wire.answer(r, nil, r.err)
		return
	}
	if m, response := moveFor(r.message); m != nil {
		s.wire.answer(r, response, nil)
		s.move(ctx, m, r.Command == "continue")
		return
	}
	switch m := r.message.(type) {
	case *dap.InitializeRequest:
		s.wire.answer(r, &dap.InitializeResponse{Body: capabilities()}, nil)
		s.wire.event("initialized", &dap.InitializedEvent{})
	case *dap.AttachRequest, *dap.LaunchRequest:
		s.begin(r, &s.attached)
	case *dap.ConfigurationDoneRequest:
		s.begin(r, &s.configured)
	case *dap.ThreadsRequest:
		s.wire.answer(r, &dap.ThreadsResponse{Body: dap.ThreadsResponseBody{Threads: []dap.Thread{{Id: thread, Name: s.name}}}}, nil)
	case *dap.PauseRequest:
		s.wire.answer(r, &dap.PauseResponse{}, nil)
		s.stopped(inspect.Stop{Reason: inspect.Interrupted})
	case *dap.EvaluateRequest:
		if m.Arguments.Context == "" || m.Arguments.Context == "repl" {
			s.command(ctx, r, m.Arguments.Expression)
		} else {
			s.look(ctx, r)
		}
	default:
		s.look(ctx, r)
	}
}

func (s *server) attach() (err error) {
	if s.monitor, err = s.open(); err != nil {
		return err
	}
	s.monitor.Progress = func(text string) { s.wire.say("console", text+"\n") }
	return s.monitor.Use(func(d *session.Debugger) error {
		d.Output = guestOutput{s.wire}
		return nil
	})
}

// begin says that the machine is stopped, once the editor has both attached and
// set its breakpoints.
func (s *server) begin(r request, done *bool) {
	s.wire.answer(r, &dap.Response{}, nil)
	if *done {
		return
	}
	if *done = true; s.attached && s.configured {
		s.wire.event("stopped", &dap.StoppedEvent{Body: dap.StoppedEventBody{Reason: "entry", ThreadId: thread, AllThreadsStopped: true}})
	}
}

// command runs a line of the monitor's, which may take long and may move.
func (s *server) command(ctx context.Context, r request, line string) {
	s.start(ctx, false, func(ctx context.Context) (e ending) {
		var text strings.Builder
		err := s.monitor.Run(ctx, line, &text)
		if errors.Is(err, monitor.ErrQuit) {
			err = fmt.Errorf("to leave %s, disconnect the editor", s.name)
		}
		s.wire.answer(r, &dap.EvaluateResponse{Body: dap.EvaluateResponseBody{Result: strings.TrimSuffix(text.String(), "\n")}}, err)
		if monitor.Moves(line) {
			e.stop = &inspect.Stop{}
		}
		return e
	})
}

func capabilities() dap.Capabilities {
	return dap.Capabilities{
		SupportsConfigurationDoneRequest: true, SupportsStepBack: true, SupportsSteppingGranularity: true,
		SupportsFunctionBreakpoints: true, SupportsInstructionBreakpoints: true, SupportsDataBreakpoints: true,
		SupportsDisassembleRequest: true, SupportsReadMemoryRequest: true, SupportsWriteMemoryRequest: true,
		SupportsSetVariable: true, SupportsEvaluateForHovers: true,
	}
}

// moveFor returns the move that a request asks for, if it does, and its response.
func moveFor(message dap.Message) (move, dap.ResponseMessage) {
	type debugger = session.Debugger
	by := func(granularity dap.SteppingGranularity, word, instruction move) (move, dap.ResponseMessage) {
		if granularity == "instruction" {
			return instruction, &dap.Response{}
		}
		return word, &dap.Response{}
	}
	switch m := message.(type) {
	case *dap.ContinueRequest:
		return proceed, &dap.ContinueResponse{Body: dap.ContinueResponseBody{AllThreadsContinued: true}}
	case *dap.ReverseContinueRequest:
		return (*debugger).ReverseContinue, &dap.Response{}
	case *dap.StepOutRequest:
		return (*debugger).Finish, &dap.Response{}
	case *dap.NextRequest:
		return by(m.Arguments.Granularity, (*debugger).Next, (*debugger).NextInstruction)
	case *dap.StepInRequest:
		return by(m.Arguments.Granularity, (*debugger).Step, (*debugger).StepInstruction)
	case *dap.StepBackRequest:
		return by(m.Arguments.Granularity, (*debugger).Back, (*debugger).BackInstruction)
	}
	return nil, nil
}
