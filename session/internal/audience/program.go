package audience

import "forthbay/session/internal/input"

// InProgram reports whether text that is typed now would wait behind a program,
// or go to one, and not to the guest's prompt.
func (a *Audience) InProgram() bool { return a.guest.reader() != input.Prompt }
