package door

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"forthbay/internal/panics"
)

// newDoor returns one whose loop ends whenever no request waits.
func newDoor(wake func() error) *Door {
	guard := func(f func()) (ok bool) {
		defer func() { ok = recover() == nil }()
		f()
		return
	}
	return New(func(in *Inside) {
		for len(in.waiting) > 0 || !in.Rest() {
			<-in.Bell()
			if in.Admit(wake); !in.Serve(guard) {
				in.End()
				return
			}
		}
	})
}

func TestRequestsNeverOverlapWhileTheLoopComesAndGoes(t *testing.T) {
	d, count := newDoor(func() error { return nil }), 0
	var callers sync.WaitGroup
	for range 8 {
		callers.Go(func() {
			for range 500 {
				if err := d.Do(func() { count++ }); err != nil {
					t.Error(err)
				}
			}
		})
	}
	if callers.Wait(); count != 4000 {
		t.Errorf("%d requests were counted", count)
	}
}

func TestAnErrandKeepsItsPlaceInTheOrder(t *testing.T) {
	d, order, gone := newDoor(func() error { return nil }), "", errors.New("gone")
	errand := d.NewErrand(func() bool { order += "e"; return true })
	for range 100 {
		errand.Start()
		if err := errors.Join(d.Do(func() { order += "d" }), errand.Await(t.Context()), errand.Await(t.Context())); err != nil {
			t.Fatal(err)
		}
	}
	d.End(gone, errand.Start)
	late := errand.Await(t.Context())
	errand.Start()
	if later := errand.Await(t.Context()); order != strings.Repeat("ed", 100) || !errors.Is(late, gone) || !errors.Is(later, gone) {
		t.Errorf("the order was %s, and after the end it gave %v and %v", order, late, later)
	}
}

func TestOnlyPeekDoesWithoutTheGuest(t *testing.T) {
	unreadable := errors.New("unreadable")
	d := newDoor(func() error { return unreadable })
	if do, peek := d.Do(func() { t.Error("it ran") }), d.Peek(func() {}); !errors.Is(do, unreadable) || peek != nil {
		t.Errorf("Do gave %v, and Peek %v", do, peek)
	}
}

func TestHowAWaitEnds(t *testing.T) {
	gone := errors.New("gone")
	for name, tt := range map[string]struct {
		end  func(d *Door, state *string, cancel func())
		want error
	}{
		"ready":     {func(d *Door, state *string, _ func()) { _ = d.Do(func() { *state = "ready" }) }, nil},
		"a bug":     {func(d *Door, state *string, _ func()) { _ = d.Do(func() { *state = "bug" }) }, panics.ErrInternal},
		"cancelled": {func(_ *Door, _ *string, cancel func()) { cancel() }, context.Canceled},
		"ended":     {func(d *Door, _ *string, _ func()) { d.End(gone, func() {}) }, gone},
	} {
		synctest.Test(t, func(t *testing.T) {
			d, state, result := newDoor(func() error { return nil }), "", make(chan error)
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			go func() {
				result <- d.Until(ctx, func() bool {
					if state == "bug" {
						panic(state)
					}
					return state == "ready"
				})
			}()
			synctest.Wait()
			tt.end(d, &state, cancel)
			if err := <-result; !errors.Is(err, tt.want) {
				t.Errorf("%s: got %v", name, err)
			}
		})
	}
}
