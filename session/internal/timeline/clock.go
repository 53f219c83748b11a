package timeline

import "time"

// A clock measures a machine's age, which stands still while it is paused.
type clock struct {
	reading time.Duration
	since   time.Time // zero while it stands still
}

func (c *clock) at(now time.Time) time.Duration {
	if c.since.IsZero() {
		return c.reading
	}
	return c.reading + now.Sub(c.since)
}

func (c *clock) set(reading time.Duration, running bool) {
	*c = clock{reading: reading}
	if running {
		c.since = time.Now()
	}
}

// epochAt returns [emulator.Line.Epoch] for a machine that has the given age
// now. It keeps old while that is near enough, since each change is an event.
func epochAt(now time.Time, age time.Duration, old int64) int64 {
	_, zone := now.Zone()
	birth := now.Add(time.Duration(zone)*time.Second - age)
	if birth.Sub(time.Unix(old, 0)).Abs() < time.Second {
		return old
	}
	return birth.Round(time.Second).Unix()
}
