package audience

import (
	"bytes"
	"fmt"
	"slices"

	"forthbay/emulator"
	"forthbay/session/internal/input"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/remark"
	"forthbay/session/internal/timeline"
)

// A Remark is what the host adds to a guest's output.
type Remark = remark.Remark

// mistakes counts a guest's errors and faults, and says where they happened.
type mistakes struct {
	profile *profile.Profile
	guest   guest
	input   *input.Queue
	room    *room
	boot    *boot

	count  int   // since the daemon started
	cycle  int64 // of the last one, or 0 if that is not known
	failed bool  // the last line or paste met one
}

// note counts some, and stops whatever is strict.
func (m *mistakes) note(count int) {
	m.count, m.failed, m.cycle = m.count+count, true, m.guest.Cycle()
	if v := m.room.piping; v != nil {
		v.pipe.stop()
	}
	if text, _ := m.input.Reading(input.Offer{}, 0); m.profile.Settings.Strict && text != nil {
		text.Stop()
		m.input.SetBootFiles(nil)
	}
}

// printWithRemarks appends a slice's output, with a remark after the line that
// the guest printed about each mistake. The queue still holds the offer.
func (m *mistakes) printWithRemarks(offer input.Offer, o timeline.Outcome) {
	done := 0
	for _, report := range o.Reports {
		upTo := min(max(report.Printed, done), len(o.Printed))
		if upTo > 0 && o.Printed[upTo-1] != '\n' {
			upTo += 1 + bytes.IndexByte(o.Printed[upTo:], '\n')
		}
		m.room.output.Append(o.Printed[done:upTo])
		done = upTo
		m.explain(report, offer, len(o.Taken))
	}
	if done < len(o.Printed) {
		m.room.output.Append(o.Printed[done:])
	}
}

// explain words a report, and skips the rest of the definition that it broke.
func (m *mistakes) explain(report emulator.Report, offer input.Offer, taken int) {
	read := min(max(len(offer.Bytes)-report.Unread, 0), taken)
	text, place := m.reading(offer, read)
	r := remark.Of(report, place, m.guest.words)
	if text != nil && report.Rest != nil && read == taken && !m.isStrict(text) {
		text.SkipDefinition(report.Rest)
		r.Details = append(r.Details, "the rest of this definition is skipped")
	}
	recent := m.room.output.Recent()
	news := report.Wreck || r.Adds(report, recent[max(len(recent)-len(r.Message)-80, 0):])
	m.room.remark(news, func(v *Viewer) Remark {
		own := r
		if wayBack := m.wayBack(v); report.Wreck && wayBack != "" {
			own.Details = append(slices.Clip(r.Details), wayBack)
		}
		return own
	})
	m.boot.logError(r)
}

// reading returns the text that the guest is at, unless its typist has gone.
func (m *mistakes) reading(offer input.Offer, taken int) (*input.Text, *emulator.Place) {
	source := offer.Source
	if taken == 0 {
		source, _ = m.input.Last()
	}
	text, place := m.input.Reading(offer, taken)
	if text == nil || m.room.viewerOf(source) == nil && !m.boot.active && !m.input.Holds(source) {
		return nil, nil
	}
	return text, &place
}

// remarkHere words a report about the place that the guest has read up to.
func (m *mistakes) remarkHere(report emulator.Report) Remark {
	_, place := m.reading(input.Offer{}, 0)
	return remark.Of(report, place, m.guest.words)
}

// wayBack says how a viewer can undo a wreck.
func (m *mistakes) wayBack(v *Viewer) string {
	switch p := m.profile; {
	case v.pipe == nil && p.Settings.MenuKey != 0:
		return fmt.Sprintf("%v u undoes the line that did it", p.Settings.MenuKey)
	case v.pipe != nil && v.pipe.attended:
		return "Undo takes the machine back to before it"
	case p.Throwaway:
		return ""
	default:
		return fmt.Sprintf("`ssh ctl@HOST undo %s` takes the machine back to before it", p.Name)
	}
}

func (m *mistakes) isStrict(text *input.Text) bool {
	v := m.room.piping
	return m.profile.Settings.Strict || v != nil && v.pipe.text == text && v.pipe.strict
}

// verdict says how things have gone for a viewer that is done.
func (m *mistakes) verdict(v *Viewer) error {
	switch {
	case m.count > v.troubles:
		return ErrReported
	case m.guest.Halted() && m.guest.Last().Stop == emulator.Wrecked:
		return ErrWrecked
	}
	return nil
}

// Whereabouts returns a remark that says where the guest is now.
func (a *Audience) Whereabouts(message string) Remark {
	return a.mistakes.remarkHere(a.guest.whereabouts(message))
}
