package session

import (
	"slices"

	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/remark"
	"forthbay/session/internal/timeline"
)

// prompt returns the state of the guest's prompt, which is nothing if it is
// busy or cannot tell.
func (m *Machine) prompt() emulator.Prompt {
	if prompter, ok := timeline.As[emulator.Prompter](&m.timeline); ok && m.timeline.WantsInput() {
		return prompter.Prompt()
	}
	return emulator.Prompt{}
}

// reader says who will take the next byte of input.
func (m *Machine) reader() input.Reader {
	switch _, knows := timeline.As[emulator.Prompter](&m.timeline); {
	case knows && !m.timeline.WantsInput():
		return input.Unknown
	case m.prompt().Reading:
		return input.Prompt
	}
	return input.Program
}

// closeText is for a text that the guest has answered to its end. If it must be
// whole, what it has left open is an error.
func (m *Machine) closeText(text *input.Text, whole bool) {
	prompt := m.prompt()
	report := emulator.Report{}
	failure := whole || m.throwaway
	switch {
	case text.Skipping():
		report.Message, failure = "the broken definition has no end, so nothing after this line was run", true
	case prompt.Open != "" && failure:
		report.Message = "the text ends inside " + prompt.Open
	case prompt.Open != "":
		report.Message = prompt.Open + " is still open, and the next input continues it"
	case !m.boot.active && failure && m.timeline.Last().Stop == emulator.Waiting && m.reader() == input.Program:
		report.Message, failure = "the input has ended, but the program still waits for more", whole
	default:
		return
	}
	_, place := m.reading(input.Offer{}, 0)
	r := remark.Of(report, place, nil)
	r.Failure = failure
	m.tellAll(r)
	if failure {
		m.logBootError(r)
		m.noteTrouble(1)
		m.abandonOpen()
	}
}

// tellAll gives a remark to the pipe, and during a boot to the terminals too.
func (m *Machine) tellAll(r Remark) {
	for _, v := range m.viewers {
		if v.pipe != nil || m.boot.active && !m.isBinary(v) {
			m.output.Remark(v.reader, r)
		}
	}
}

// abandonOpen brings the guest back to a clean prompt, unless it is at one.
func (m *Machine) abandonOpen() {
	if m.throwaway && m.piping != nil && m.piping.pipe.phase >= ended {
		return // the run is over, which abandons everything without a word
	}
	_, midLine := m.input.Last()
	clean := m.timeline.WantsInput() && !midLine && m.prompt().Open == ""
	if _, knows := timeline.As[emulator.Prompter](&m.timeline); knows && !m.prompt().Reading {
		clean = false
	}
	if !clean && !m.timeline.Halted() {
		m.input.EndLine()
		m.breakGuest(nil)
	}
}

// abandonOrphan closes a paste that was left open by someone who has gone, so
// that it does not spoil the next person's. newcomer may be nil.
func (m *Machine) abandonOrphan(newcomer *Viewer) {
	last, _ := m.input.Last()
	switch {
	case m.boot.active || m.input.Len() > 0 || m.viewerOf(last) != nil:
	case newcomer == nil && (last == nil || last.Partial):
	case last != nil && last.Partial && slices.ContainsFunc(m.viewers, func(v *Viewer) bool {
		return v.source.User == last.User && (v != newcomer || v.client != nil && v.client.Transport == last.Transport && v.pipe != nil)
	}):
	case m.prompt().Private:
		m.abandonOpen()
	}
}

// greet tells a new viewer what earlier input has left open.
func (m *Machine) greet(v *Viewer) {
	m.abandonOrphan(v)
	if m.probe.stopped() && v.pipe == nil && !m.isBinary(v) {
		m.output.Tell(v.reader, m.probe.stoppedBy())
	}
	if open := m.prompt().Open; open != "" && !v.source.Partial && (v.pipe != nil || !m.isBinary(v)) {
		m.output.Tell(v.reader, open+" is still open from earlier input, and this session continues it; a break abandons it")
	}
}
