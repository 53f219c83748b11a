package audience

import (
	"fmt"

	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/timeline"
)

// A guest is a timeline, with the questions that an audience asks of it.
type guest struct{ *timeline.Timeline }

func (g guest) knowsItsPrompt() bool {
	_, knows := timeline.As[emulator.Prompter](g.Timeline)
	return knows
}

// prompt returns the state of the guest's prompt, which is nothing if it is
// busy or cannot tell.
func (g guest) prompt() emulator.Prompt {
	if prompter, ok := timeline.As[emulator.Prompter](g.Timeline); ok && g.WantsInput() {
		return prompter.Prompt()
	}
	return emulator.Prompt{}
}

// mayBeAtPrompt is false if the guest is known to run a program.
func (g guest) mayBeAtPrompt() bool { return !g.knowsItsPrompt() || g.prompt().Reading }

// reader says who will take the next byte of input.
func (g guest) reader() input.Reader {
	switch {
	case g.knowsItsPrompt() && !g.WantsInput():
		return input.Unknown
	case g.prompt().Reading:
		return input.Prompt
	}
	return input.Program
}

func (g guest) words() []string {
	if dictionary, ok := timeline.As[emulator.Dictionary](g.Timeline); ok {
		return dictionary.Words()
	}
	return nil
}

// whereabouts returns a report that says where the guest is now.
func (g guest) whereabouts(message string) emulator.Report {
	report := emulator.Report{Message: message}
	if includer, ok := timeline.As[emulator.Includer](g.Timeline); ok {
		report.Files = includer.Places()
	}
	if g.WantsInput() {
		report.Hint = "it was waiting for input"
	}
	if guest, ok := timeline.As[emulator.Debuggable](g.Timeline); ok && !g.prompt().Reading {
		report.Words = frameNames(guest)
	}
	return report
}

func frameNames(guest emulator.Debuggable) (names []string) {
	for _, frame := range guest.Frames() {
		if frame.Name != "" {
			names = append(names, frame.Name)
		}
	}
	if names == nil {
		return []string{fmt.Sprintf("the code at %04X", guest.Registers()[0].Value)}
	}
	return names
}
