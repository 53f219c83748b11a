// Package door lets any goroutine have work done by the one that owns a machine,
// which is called its loop.
package door

import (
	"context"
	"slices"
	"sync"

	"forthbay/internal/panics"
)

// A request is work for the loop, which calls ready until it returns true.
type request struct {
	ready func() bool
	// light says that it can do without the guest, and so wakes no idle machine.
	light bool
	done  chan error
}

// A Door is where requests come in, in order. A loop that has nothing else to do
// may end, and the next request starts it again.
type Door struct {
	loop    func(*Inside)
	bell    chan struct{} // holds a ring while a request has arrived
	stopped chan struct{} // closed when the loop has ended for good

	mu      sync.Mutex
	looping bool
	ended   bool
	arrived []*request

	// These belong to the loop.
	waiting []*request
	closing error
	ending  bool
}

// New returns a door that runs loop whenever there is a request and it is not running.
func New(loop func(*Inside)) *Door {
	return &Door{loop: loop, bell: make(chan struct{}, 1), stopped: make(chan struct{})}
}

func (d *Door) post(r *request) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.ended {
		r.done <- d.closing
		return
	}
	if d.arrived = append(d.arrived, r); len(d.arrived) == 1 {
		d.bell <- struct{}{}
	}
	if !d.looping {
		d.looping = true
		go d.loop((*Inside)(d))
	}
}

func (d *Door) await(ctx context.Context, r *request) error {
	select {
	case err := <-r.done:
		return err
	case <-ctx.Done():
		_ = d.Peek(func() { (*Inside)(d).finish(r, context.Cause(ctx)) }) // a loop that ends finishes r too
		return <-r.done
	}
}

func (d *Door) submit(ctx context.Context, ready func() bool, light bool) error {
	r := &request{ready, light, make(chan error, 1)}
	d.post(r)
	return d.await(ctx, r)
}

// An Errand is [Door.Until] in two halves, for a caller that has better things to
// do than to wait. One goroutine at a time may use it, again and again.
type Errand struct {
	door    *Door
	request request
	away    bool
}

// NewErrand returns one that runs ready in the loop.
func (d *Door) NewErrand(ready func() bool) *Errand {
	return &Errand{door: d, request: request{ready: ready, done: make(chan error, 1)}}
}

// Start returns at once. The errand must have been awaited since its last start.
func (e *Errand) Start() {
	e.away = true
	e.door.post(&e.request)
}

// Await returns once the errand is over, if it has been started.
func (e *Errand) Await(ctx context.Context) error {
	if !e.away {
		return nil
	}
	e.away = false
	return e.door.await(ctx, &e.request)
}

// Until runs ready in the loop, now and after everything that happens there,
// until it returns true.
func (d *Door) Until(ctx context.Context, ready func() bool) error {
	return d.submit(ctx, ready, false)
}

// Do runs f in the loop. It fails only if the machine is gone or cannot be read.
func (d *Door) Do(f func()) error {
	return d.submit(context.Background(), func() bool { f(); return true }, false)
}

// Peek is Do that leaves an idle machine on disk, where f finds no guest.
func (d *Door) Peek(f func()) error {
	return d.submit(context.Background(), func() bool { f(); return true }, true)
}

// Try is Do for work that can fail, and that a closing machine refuses.
func (d *Door) Try(f func() error) error { return d.try(d.Do, f) }

// TryPeek is to Peek what Try is to Do.
func (d *Door) TryPeek(f func() error) error { return d.try(d.Peek, f) }

func (d *Door) try(run func(func()) error, f func() error) error {
	var failure error
	if err := run(func() {
		if failure = d.closing; failure == nil {
			failure = f()
		}
	}); err != nil {
		return err
	}
	return failure
}

// End has the loop call last and then end for good. All requests fail with why from then on.
func (d *Door) End(why error, last func()) {
	_ = d.Peek(func() { // fails if it has ended already
		d.closing, d.ending = why, true
		last()
	})
	<-d.stopped
}

// Close makes Try fail with why. Only a request may call it.
func (d *Door) Close(why error) { d.closing = why }

// Closing returns why the machine runs no more, or nil. Only the loop may call it.
func (d *Door) Closing() error { return d.closing }

// Alone reports whether the request that calls it is the only one.
func (d *Door) Alone() bool { return len(d.waiting) <= 1 }

// Inside is the loop's side of a door.
type Inside Door

// Bell rings for each request. Each ring must be followed by Admit.
func (in *Inside) Bell() <-chan struct{} { return in.bell }

// Admit adds the next request to those that wait. If it needs the guest, wake is called first.
func (in *Inside) Admit(wake func() error) {
	in.mu.Lock()
	r := in.arrived[0]
	if in.arrived = slices.Delete(in.arrived, 0, 1); len(in.arrived) > 0 {
		in.bell <- struct{}{}
	}
	in.mu.Unlock()
	if !r.light {
		if err := wake(); err != nil {
			r.done <- err
			return
		}
	}
	in.waiting = append(in.waiting, r)
}

// Serve runs the waiting requests through guard, which reports whether one has
// not panicked. It goes on while there is progress, since one request may be
// what an earlier one waits for. It reports whether the loop is to go on.
func (in *Inside) Serve(guard func(func()) bool) (goOn bool) {
	for i := 0; i < len(in.waiting); i++ {
		r, ready := in.waiting[i], false
		if !guard(func() { ready = r.ready() }) {
			in.finish(r, panics.ErrInternal)
		} else if ready {
			in.finish(r, nil)
		} else {
			continue
		}
		i = -1
	}
	return !in.ending
}

// End is the last that the loop does, once Serve has told it not to go on.
func (in *Inside) End() {
	in.mu.Lock()
	in.waiting, in.arrived, in.ended = append(in.waiting, in.arrived...), nil, true
	in.mu.Unlock()
	for len(in.waiting) > 0 {
		in.finish(in.waiting[0], in.closing)
	}
	close(in.stopped)
}

// finish answers a request, unless it has been answered.
func (in *Inside) finish(r *request, err error) {
	if i := slices.Index(in.waiting, r); i >= 0 {
		in.waiting = slices.Delete(in.waiting, i, i+1)
		r.done <- err
	}
}

// Rest reports whether the loop may end for now, which it then must. Otherwise a
// request has arrived.
func (in *Inside) Rest() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.looping = len(in.arrived) > 0
	return !in.looping
}
