package ssh

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"forthbay/console/ctl"
	"forthbay/internal/panics"
)

// control runs a control command. One whose client stops reading is given up,
// since it may hold a whole machine's export in memory.
func (ch *channel) control(ctx context.Context, line string) error {
	limit := time.Duration(ch.conn.gate.Config().Limits.Stall)
	answers, done := ch.answers(), make(chan error, 1)
	out := watchedWriter{answers, limit, make(chan struct{}, 1)}
	go func() {
		done <- panics.Catch(func() error {
			defer answers.Close()
			return ctl.Run(ctx, ctl.Request{
				Line: line, Caller: ch.session.Caller, Host: ch.conn.gate.Host,
				In: wholeInput{ch.Channel}, Out: out, Err: out.also(ch.messages()),
				Terminal: ch.terminal != nil, Reached: ch.conn.LocalAddr(),
			})
		})
	}()
	select {
	case err := <-done:
		return err
	case <-out.stalled:
		return out.stallError()
	}
}

// A watchedWriter says when a write has made no progress within limit.
type watchedWriter struct {
	to      io.Writer
	limit   time.Duration
	stalled chan struct{}
}

// also watches a second stream of the same command.
func (w watchedWriter) also(to io.Writer) watchedWriter { return watchedWriter{to, w.limit, w.stalled} }

func (w watchedWriter) stallError() error {
	return fmt.Errorf("the command was cut off: its client read no output for %v (limits.stall)", w.limit)
}

func (w watchedWriter) Write(p []byte) (written int, err error) {
	const pieceSize = 32 << 10
	for piece := range slices.Chunk(p, pieceSize) {
		watchdog := time.AfterFunc(w.limit, func() {
			select {
			case w.stalled <- struct{}{}:
			default:
			}
		})
		n, err := w.to.Write(piece)
		if written += n; !watchdog.Stop() {
			return written, w.stallError()
		} else if err != nil {
			return written, err
		}
	}
	return written, nil
}
