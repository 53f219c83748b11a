package monitor

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"forthbay/internal/screen"
	"forthbay/internal/text"
	"forthbay/session"
)

const maxLine = 4096

// Script runs each line of in until it ends. What goes wrong goes to errs, and
// makes it return [session.ErrReported] in the end. A strict client's script ends there.
func (m *Monitor) Script(ctx context.Context, in io.Reader, out, errs io.Writer) (outcome error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	m.ShowsOutput, m.Progress = true, func(news string) { fmt.Fprintln(errs, news) }
	lines, ended := readLines(ctx, in)
	for number := 1; ; number++ {
		var line string
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-m.Done():
			return m.Err()
		case err := <-ended:
			if errors.Is(err, bufio.ErrTooLong) {
				err = fmt.Errorf("line %d is longer than %d bytes, so this is no list of commands", number, maxLine)
			}
			return cmp.Or(err, outcome)
		case line = <-lines:
		}
		switch err := m.Run(ctx, line, out); {
		case errors.Is(err, ErrQuit):
			return outcome
		case m.Err() != nil:
			return m.Err()
		case err != nil:
			fmt.Fprintf(errs, "stdin:%d: %s\n", number, screen.Printable(err.Error()))
			if outcome = session.ErrReported; m.client.Strict {
				return outcome
			}
		}
	}
}

// readLines reads in the background, so that a silent client cannot hold up the end.
func readLines(ctx context.Context, in io.Reader) (<-chan string, <-chan error) {
	lines, ended := make(chan string), make(chan error, 1)
	go func() {
		scanner := bufio.NewScanner(&plainText{from: in, cleaner: text.NewCleaner('\n')})
		scanner.Buffer(nil, maxLine)
		for scanner.Scan() {
			select {
			case lines <- strings.TrimRight(scanner.Text(), string(rune(text.CtrlZ))):
			case <-ctx.Done():
				return
			}
		}
		ended <- scanner.Err()
	}()
	return lines, ended
}

// plainText reads a stream however an editor has saved it.
type plainText struct {
	from    io.Reader
	cleaner *text.Cleaner
	ready   []byte
	err     error
}

func (r *plainText) Read(p []byte) (n int, err error) {
	for len(r.ready) == 0 && r.err == nil {
		n, r.err = r.from.Read(p)
		if r.ready = r.cleaner.Clean(p[:n]); r.err != nil {
			r.ready = append(r.ready, r.cleaner.End()...)
		}
	}
	if len(r.ready) == 0 {
		return 0, r.err
	}
	n = copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}
