package timer

import "time"

const (
	secondsInADay = 24 * 60 * 60
	// dayZero is 31 December 1977, in days since 1970.
	dayZero = 2921
)

// Milliseconds returns the machine's age as RunCPM's BDOS function 248 does,
// and when that will change.
func (t *Timer) Milliseconds() (count uint32, changes time.Duration) {
	t.seen = true
	return uint32(t.now.Milliseconds()), t.now.Truncate(time.Millisecond) + time.Millisecond
}

// A Date is what CP/M 3's BDOS function 105 gives.
type Date struct {
	Day                  uint16 // 1 is 1 January 1978
	Hour, Minute, Second byte   // in BCD
}

// Date returns the date of a machine with this [emulator.Line.Epoch], and when
// that will change.
func (t *Timer) Date(epoch int64) (date Date, changes time.Duration) {
	t.seen = true
	seconds := max(epoch+int64(t.now/time.Second), 0)
	bcd := func(n int64) byte { return byte(n/10<<4 | n%10) }
	return Date{
		Day:  uint16(max(seconds/secondsInADay-dayZero, 1)),
		Hour: bcd(seconds / 3600 % 24), Minute: bcd(seconds / 60 % 60), Second: bcd(seconds % 60),
	}, t.now.Truncate(time.Second) + time.Second
}
