package tty

import "strings"

const (
	// errorPrefix starts the lines that count as errors, whoever prints them.
	errorPrefix = "error:"
	// midLine is the value of state.Matched on a line that is past that prefix.
	midLine = uint8(len(errorPrefix))
	// maxComplaint is how much of such a line the host is told.
	maxComplaint = 1024
)

// The kinds of complaint. The values are stored.
const (
	printedComplaint = 'e'
	hiddenComplaint  = 'w'
)

// A Complaint is a line in which a program owns up to a mistake.
type Complaint struct {
	Text string
	// Warning is set if the line went to the host alone, and the program goes on
	// with what it was doing.
	Warning bool
}

type complaints struct {
	open  []byte // its kind and its text so far, or nil
	ended []Complaint
}

// BeginWarning makes the rest of the output line a complaint, and hides it.
func (c *complaints) BeginWarning() {
	c.EndComplaint()
	c.open = []byte{hiddenComplaint}
}

// extendComplaint reports whether b is to be printed too.
func (c *complaints) extendComplaint(b byte) (printed bool) {
	printed = c.open[0] != hiddenComplaint
	switch {
	case b == '\n':
		c.EndComplaint()
	case len(c.open) < maxComplaint:
		c.open = append(c.open, b)
	}
	return printed
}

// EndComplaint ends the open complaint, and reports whether there was one.
func (c *complaints) EndComplaint() bool {
	if c.open == nil {
		return false
	}
	c.ended = append(c.ended, Complaint{strings.TrimSpace(string(c.open[1:])), c.open[0] == hiddenComplaint})
	c.open = nil
	return true
}

// Complained reports whether TakeComplaints has any to give.
func (c *complaints) Complained() bool { return len(c.ended) > 0 }

// TakeComplaints returns those that have ended since the last call.
func (c *complaints) TakeComplaints() []Complaint {
	ended := c.ended
	c.ended = nil
	return ended
}
