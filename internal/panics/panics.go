// Package panics keeps a bug that one client runs into from ending the daemon.
package panics

import (
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
)

// ErrInternal is what a client is told of a bug.
var ErrInternal = errors.New("forthbay failed internally; its log has the details")

// Catch calls f. A panic in it goes to the default log, and becomes [ErrInternal].
func Catch(f func() error) (err error) {
	defer Into(&err)
	return f()
}

// Into, deferred, is [Catch] for the function that defers it.
func Into(err *error) {
	if cause := recover(); cause != nil {
		slog.Error("a session failed", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
		*err = ErrInternal
	}
}
