package session

import (
	"context"
	"slices"

	"forthbay/internal/panics"
)

// A request is work for the loop, which calls ready until it returns true.
type request struct {
	ready func() bool
	done  chan error
}

// until runs ready in the loop, now and after everything that happens there,
// until it returns true.
func (m *Machine) until(ctx context.Context, ready func() bool) error {
	r := &request{ready, make(chan error, 1)}
	select {
	case m.requests <- r:
	case <-m.stopped:
		return m.closing
	}
	select {
	case err := <-r.done:
		return err
	case <-ctx.Done():
		_ = m.do(func() { m.finish(r, context.Cause(ctx)) }) // a loop that ends finishes r too
		return <-r.done
	}
}

// finish answers a request, unless it has been answered.
func (m *Machine) finish(r *request, err error) {
	if i := slices.Index(m.waiting, r); i >= 0 {
		m.waiting = slices.Delete(m.waiting, i, i+1)
		r.done <- err
	}
}

// do runs f in the loop. It fails only if the machine is gone.
func (m *Machine) do(f func()) error {
	return m.until(context.Background(), func() bool { f(); return true })
}

// try is do for work that can fail, and that a closing machine refuses.
func (m *Machine) try(f func() error) error {
	var failure error
	if err := m.do(func() {
		if failure = m.closing; failure == nil {
			failure = f()
		}
	}); err != nil {
		return err
	}
	return failure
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
