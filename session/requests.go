package session

import (
	"context"
	"slices"
	"sync"
	"time"

	"forthbay/internal/panics"
)

// A request is work for the loop, which calls ready until it returns true.
type request struct {
	ready func() bool
	// light says that it can do without the guest, and so wakes no idle machine.
	light bool
	done  chan error
}

// A door lets requests in. The loop of a machine that is on disk ends when it
// has none, and the next one starts it again.
type door struct {
	requests chan *request
	stopped  chan struct{} // closed when the loop has ended for good

	mu       sync.Mutex
	looping  bool
	arriving int
}

// knock announces a request, and reports whether the loop has to be started.
func (d *door) knock() (start bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	start, d.looping = !d.looping, true
	d.arriving++
	return start
}

func (d *door) admit() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.arriving--
}

// shut reports whether the loop may end for now.
func (d *door) shut() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.looping = d.arriving > 0
	return !d.looping
}

func (m *Machine) submit(ctx context.Context, r *request) error {
	if m.door.knock() {
		go m.loop()
	}
	select {
	case m.door.requests <- r:
	case <-m.door.stopped:
		return m.closing
	}
	select {
	case err := <-r.done:
		return err
	case <-ctx.Done():
		_ = m.peek(func() { m.finish(r, context.Cause(ctx)) }) // a loop that ends finishes r too
		return <-r.done
	}
}

// until runs ready in the loop, now and after everything that happens there,
// until it returns true.
func (m *Machine) until(ctx context.Context, ready func() bool) error {
	return m.submit(ctx, &request{ready: ready, done: make(chan error, 1)})
}

// do runs f in the loop. It fails only if the machine is gone or cannot be read.
func (m *Machine) do(f func()) error {
	return m.until(context.Background(), func() bool { f(); return true })
}

// peek is do that leaves an idle machine on disk, where f finds no guest.
func (m *Machine) peek(f func()) error {
	return m.submit(context.Background(), &request{ready: func() bool { f(); return true }, light: true, done: make(chan error, 1)})
}

// try is do for work that can fail, and that a closing machine refuses.
func (m *Machine) try(f func() error) error { return m.tryWith(m.do, f) }

func (m *Machine) tryWith(run func(func()) error, f func() error) error {
	var failure error
	if err := run(func() {
		if failure = m.closing; failure == nil {
			failure = f()
		}
	}); err != nil {
		return err
	}
	return failure
}

func (m *Machine) receive(r *request) {
	m.door.admit()
	if !r.light {
		if err := m.wake(); err != nil {
			r.done <- err
			return
		}
		m.idler.activeAt = time.Now()
	}
	m.waiting = append(m.waiting, r)
}

// finish answers a request, unless it has been answered.
func (m *Machine) finish(r *request, err error) {
	if i := slices.Index(m.waiting, r); i >= 0 {
		m.waiting = slices.Delete(m.waiting, i, i+1)
		r.done <- err
	}
}

// serveRequests goes on while there is progress, since one request may be
// what an earlier one waits for.
func (m *Machine) serveRequests() {
	for i := 0; i < len(m.waiting); i++ {
		r, ready := m.waiting[i], false
		if !m.guarded(func() { ready = r.ready() }) {
			m.finish(r, panics.ErrInternal)
		} else if ready {
			m.finish(r, nil)
		} else {
			continue
		}
		i = -1
	}
}
