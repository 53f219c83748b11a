package console

import (
	"context"
	"log/slog"
	"sync/atomic"

	"golang.org/x/time/rate"

	"forthbay/console/web"
)

// refusalMessages are the log's messages that any client can cause at will.
var refusalMessages = []string{"refused", "login refused", "connection refused", "connection closed", web.ErrorMessage}

// Each of those is logged in bursts of this many, and then once a second.
const refusalBurst = 20

// A quietLog keeps a flood of refusals from filling the disk. The next line that
// gets through says how many of its kind were left out. It also obeys
// log_level, which a reload can change.
type quietLog struct {
	slog.Handler
	kinds map[string]*allowance
	level slog.Leveler
}

type allowance struct {
	*rate.Limiter
	omitted atomic.Int64
}

func quieten(log *slog.Logger, level slog.Leveler) *slog.Logger {
	kinds := map[string]*allowance{}
	for _, message := range refusalMessages {
		kinds[message] = &allowance{Limiter: rate.NewLimiter(1, refusalBurst)}
	}
	return slog.New(quietLog{log.Handler(), kinds, level})
}

func (q quietLog) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= q.level.Level() && q.Handler.Enabled(ctx, level)
}

func (q quietLog) Handle(ctx context.Context, r slog.Record) error {
	if kind := q.kinds[r.Message]; kind != nil {
		if !kind.Allow() {
			kind.omitted.Add(1)
			return nil
		}
		if omitted := kind.omitted.Swap(0); omitted > 0 {
			r = r.Clone()
			r.AddAttrs(slog.Int64("omitted", omitted))
		}
	}
	return q.Handler.Handle(ctx, r)
}

func (q quietLog) WithAttrs(attrs []slog.Attr) slog.Handler {
	return quietLog{q.Handler.WithAttrs(attrs), q.kinds, q.level}
}

func (q quietLog) WithGroup(name string) slog.Handler {
	return quietLog{q.Handler.WithGroup(name), q.kinds, q.level}
}
