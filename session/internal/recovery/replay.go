package recovery

import (
	"errors"
	"slices"
	"time"

	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// screenOutput is how much output is kept beyond the scrollback, for the screen
// that the scrollback starts on to be rebuilt from.
const screenOutput = 1 << 20

// replay moves the result on through a stretch's events, with the settings that
// they were recorded under. On an error, its record and guest are unchanged.
func (s *search) replay(stretch store.Stretch) error {
	if stretch.Cut == 0 {
		return nil
	}
	then, options := stretch.Settings, s.Options
	options.Binary, options.Terminal, options.Keys = then.Binary, then.Terminal, then.Keys
	options.Standard, options.DriveSize = then.Standard, then.DriveSize
	guest, err := timeline.NewGuest(s.Type, options, stretch.State)
	if err != nil {
		return err
	}
	r := *stretch.Record
	r.Scrollback = slices.Clip(r.Scrollback)
	again, typeAhead := timeline.Replay(guest, r.Age, int64(r.Counters.Cycles), stretch.Line), r.Input
	for _, update := range stretch.Updates[:stretch.Cut] {
		if update.Events == nil {
			typeAhead = update.TypeAhead
			continue
		}
		typeAhead = timeline.StillAhead(typeAhead, update.Events)
		if err := again.Play(update.Events, func(o timeline.Outcome) error {
			Count(&r.Counters, o)
			if len(o.Printed) > 0 {
				r.Scrollback = append(r.Scrollback, o.Printed...)
				r.Scrollback = r.Scrollback[max(0, len(r.Scrollback)-s.Scrollback-screenOutput):]
				s.Timing.Note(len(o.Printed), update.Time)
			}
			if !s.deadline.IsZero() && time.Now().After(s.deadline) {
				return errors.New("it takes too long")
			}
			return nil
		}); err != nil {
			return err
		}
	}
	reached := again.Moment()
	unread, halfLine := again.Unread(len(typeAhead) > 0)
	r.State, r.Age, r.Input, r.HalfLine = reached.State, max(r.Age, reached.Age), append(unread, typeAhead...), halfLine
	if guest, err = timeline.NewGuest(s.Type, s.Options, r.State); err == nil {
		s.Record, s.Guest, s.Line = &r, guest, again.Line()
	}
	return err
}

// Count adds what a run did to a machine's totals.
func Count(c *store.Counters, o timeline.Outcome) {
	c.Cycles += uint64(o.Cycles)
	c.Faults += uint64(o.Faults)
	c.BytesIn += uint64(len(o.Taken))
	c.BytesOut += uint64(len(o.Printed))
}
