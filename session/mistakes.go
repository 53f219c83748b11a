package session

import (
	"bytes"
	"fmt"
	"slices"

	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/remark"
	"forthbay/session/internal/timeline"
)

// A Remark is what the host adds to a guest's output: where an error happened,
// what a text has left open, or what a script waits for.
type Remark = remark.Remark

// printWithRemarks appends a slice's output, with a remark after the line that
// the guest printed about each mistake. The queue still holds the offer.
func (m *Machine) printWithRemarks(offer input.Offer, o timeline.Outcome) {
	done := 0
	for _, report := range o.Reports {
		upTo := min(max(report.Printed, done), len(o.Printed))
		if upTo > 0 && o.Printed[upTo-1] != '\n' {
			upTo += 1 + bytes.IndexByte(o.Printed[upTo:], '\n')
		}
		m.output.Append(o.Printed[done:upTo])
		done = upTo
		m.explain(report, offer, len(o.Taken))
	}
	if done < len(o.Printed) {
		m.output.Append(o.Printed[done:])
	}
}

// explain words a report, and skips the rest of the definition that it broke.
func (m *Machine) explain(report emulator.Report, offer input.Offer, taken int) {
	read := min(max(len(offer.Bytes)-report.Unread, 0), taken)
	text, place := m.reading(offer, read)
	r := remark.Of(report, place, m.words)
	if text != nil && report.Rest != nil && read == taken && !m.isStrict(text) {
		text.SkipDefinition(report.Rest)
		r.Details = append(r.Details, "the rest of this definition is skipped")
	}
	recent := m.output.Recent()
	news := report.Wreck || r.Adds(report, recent[max(len(recent)-len(r.Message)-80, 0):])
	for _, v := range m.viewers {
		own := r
		if wayBack := m.wayBack(v); report.Wreck && wayBack != "" {
			own.Details = append(slices.Clip(r.Details), wayBack)
		}
		if v.pipe != nil || news && !m.isBinary(v) {
			m.output.Remark(v.reader, own)
		}
	}
	m.logBootError(r)
}

// reading returns the text that the guest is at, unless its typist has gone.
func (m *Machine) reading(offer input.Offer, taken int) (*input.Text, *emulator.Place) {
	source := offer.Source
	if taken == 0 {
		source, _ = m.input.Last()
	}
	text, place := m.input.Reading(offer, taken)
	if text == nil || m.viewerOf(source) == nil && !m.boot.active && !m.input.Holds(source) {
		return nil, nil
	}
	return text, &place
}

// wayBack says how a viewer can undo a wreck.
func (m *Machine) wayBack(v *Viewer) string {
	switch {
	case v.pipe == nil && m.settings.MenuKey != 0:
		return fmt.Sprintf("%v u undoes the line that did it", m.settings.MenuKey)
	case m.throwaway:
		return ""
	}
	return fmt.Sprintf("`ssh ctl@HOST undo %s` takes the machine back to before it", m.name)
}

func (m *Machine) logBootError(r Remark) {
	if r.Failure && m.boot.active && m.boot.logged < maxBootErrors {
		m.boot.logged++
		m.log.Warn("an error in a boot file", "error", r.String())
	}
}

func (m *Machine) isStrict(text *input.Text) bool {
	return m.settings.Strict || m.piping != nil && m.piping.pipe.text == text && m.piping.pipe.strict
}

// noteTrouble counts errors and faults, and stops whatever is strict.
func (m *Machine) noteTrouble(count int) {
	m.troubles, m.failed, m.troubleCycle = m.troubles+count, true, m.timeline.Cycle()
	if m.piping != nil {
		m.piping.pipe.stop()
	}
	if text, _ := m.input.Reading(input.Offer{}, 0); m.settings.Strict && text != nil {
		text.Stop()
		m.input.SetBootFiles(nil)
	}
}

func (m *Machine) words() []string {
	if dictionary, ok := timeline.As[emulator.Dictionary](&m.timeline); ok {
		return dictionary.Words()
	}
	return nil
}

// Whereabouts returns a remark that says where the guest is now.
func (m *Machine) Whereabouts(message string) (r Remark, err error) {
	err = m.try(func() error {
		report := emulator.Report{Message: message}
		if includer, ok := timeline.As[emulator.Includer](&m.timeline); ok {
			report.Files = includer.Places()
		}
		if m.timeline.WantsInput() {
			report.Hint = "it was waiting for input"
		}
		if guest, ok := timeline.As[emulator.Debuggable](&m.timeline); ok && !m.prompt().Reading {
			report.Words = frameNames(guest)
		}
		_, place := m.reading(input.Offer{}, 0)
		r = remark.Of(report, place, m.words)
		return nil
	})
	return r, err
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
