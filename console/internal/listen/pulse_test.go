package listen

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestPulse(t *testing.T) {
	for name, c := range map[string]struct {
		answers    func(question int) bool
		standstill time.Duration // of the daemon, at its second question
		want       error
		after      time.Duration
	}{
		"a peer that answers":          {func(int) bool { return true }, 0, nil, time.Hour},
		"one that answers just enough": {func(n int) bool { return n%4 == 0 }, 0, nil, time.Hour},
		"one that never does":          {func(int) bool { return false }, 0, ErrSilent, 5 * time.Second},
		"one that dies":                {func(n int) bool { return n <= 10 }, 0, ErrSilent, 15 * time.Second},
		"a daemon that stands still":   {func(n int) bool { return n != 2 }, time.Minute, nil, time.Hour},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
				defer cancel()
				var pulse Pulse
				began, asked := time.Now(), 0
				err := pulse.Watch(ctx, time.Second, func() {
					if asked++; asked == 2 {
						time.Sleep(c.standstill)
					}
					if c.answers(asked) {
						pulse.Heard()
					}
				})
				if took := time.Since(began); !errors.Is(err, c.want) || took != c.after {
					t.Errorf("%v after %v; want %v after %v", err, took, c.want, c.after)
				}
			})
		})
	}
}
