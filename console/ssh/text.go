package ssh

import (
	"bytes"
	"io"

	"forthbay/internal/screen"
)

// messages returns standard error, for the host's own lines. They may quote a
// guest or a file, and someone's terminal shows them even if the session has none.
func (ch *channel) messages() io.Writer {
	return convertingWriter{ch.Stderr(), func(text []byte) []byte {
		return ch.endLines([]byte(screen.Printable(string(text))))
	}}
}

// answers returns standard output for a control command. At a terminal it is
// filtered as a console is, since `log` prints what a guest has.
func (ch *channel) answers() io.WriteCloser {
	if ch.terminal == nil {
		return exactOutput{ch.Channel}
	}
	s := screen.New(screen.Size{})
	return filteredOutput{convertingWriter{ch.Channel, func(output []byte) []byte { return s.Pass(nil, ch.endLines(output)) }}, s}
}

// endLines gives a raw terminal the CR that it needs.
func (ch *channel) endLines(text []byte) []byte {
	if ch.terminal == nil {
		return text
	}
	return bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
}

type convertingWriter struct {
	to      io.Writer
	convert func([]byte) []byte
}

func (w convertingWriter) Write(p []byte) (int, error) {
	if _, err := w.to.Write(w.convert(p)); err != nil {
		return 0, err
	}
	return len(p), nil
}

type exactOutput struct{ io.Writer }

func (exactOutput) Close() error { return nil }

type filteredOutput struct {
	convertingWriter
	screen *screen.Screen
}

// Close puts the terminal back in its usual modes.
func (o filteredOutput) Close() error {
	_, err := o.to.Write(o.screen.Leave())
	return err
}
