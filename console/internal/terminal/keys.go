package terminal

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"
)

// takeInput returns an error if the client leaves. If it is the machine that
// ends the session, showOutput finds that out, after the last of the output.
func (t *Terminal) takeInput(ctx context.Context) error {
	commandTyped := t.startCommand()
	buffer := make([]byte, 4<<10)
	for {
		n, err := t.Line.Read(buffer)
		switch refusal := t.handleKeys(ctx, buffer[:n]); {
		case errors.Is(refusal, errLeave):
			return io.EOF
		case refusal != nil:
			return nil //nolint:nilerr // the machine has ended the session
		case errors.Is(err, ErrHandover):
			t.present.Store(false)
			t.debugging.Load().close()
			t.resetMenu()
		case errors.Is(err, io.EOF):
			<-commandTyped
			t.debugging.Load().finish(ctx)
			_ = t.viewer.Finish() // it fails only if the session is over anyway
			return nil
		case err != nil:
			return err
		}
	}
}

// startCommand returns when keys may follow: once the command is typed, or sooner
// if it has to wait, so that the menu works meanwhile.
func (t *Terminal) startCommand() (typed chan struct{}) {
	if typed = make(chan struct{}); t.Command == "" {
		close(typed)
		return typed
	}
	ready := make(chan struct{})
	allowKeys := sync.OnceFunc(func() { close(ready) })
	go func() {
		err := t.viewer.TypeCommand(t.Command, allowKeys)
		allowKeys()
		if close(typed); err == nil {
			_ = t.viewer.FinishAtPrompt() // it fails only if the session is over anyway
		}
	}()
	<-ready
	return typed
}

func (t *Terminal) typeKeys(keys []byte) error {
	t.typing.Lock()
	defer t.typing.Unlock()
	if len(keys) == 0 || t.debugging.Load().takes(keys) {
		return nil
	}
	if t.Operator.MayType() {
		t.lead()
		_, err := t.viewer.Write(keys)
		return err
	}
	if time.Since(t.warned) > 5*time.Second {
		t.warned = time.Now()
		t.display.reply("you may only watch this machine")
	}
	return nil
}

// lead makes this the terminal that the guest draws for, as the last one to attach or type is.
func (t *Terminal) lead() {
	size := t.display.knownSize()
	t.present.Store(true)
	t.viewer.Lead(size.Columns, size.Rows)
}
