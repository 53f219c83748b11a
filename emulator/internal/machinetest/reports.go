package machinetest

import (
	"bytes"
	"fmt"
	"strings"

	"forthbay/emulator"
)

// A Report is a machine's report, and the line of the queued text that it is about.
type Report struct {
	emulator.Report
	Line int
}

// String gives the facts in the order in which the host words them.
func (r Report) String() string {
	var places []string
	for _, place := range r.Files {
		places = append(places, fmt.Sprintf("%s:%d:", place.File, place.Line))
	}
	places = append(places, fmt.Sprintf("stdin:%d:", r.Line))
	facts := append([]string{places[0], r.Message, r.Unknown}, r.Words...)
	return Fold(strings.Join(append(append(facts, places[1:]...), r.Hint), " "))
}

// Prompt returns what the machine's prompt is doing, if it can tell.
func (d *Driver) Prompt() emulator.Prompt {
	if prompter, ok := d.Machine.(emulator.Prompter); ok {
		return prompter.Prompt()
	}
	return emulator.Prompt{}
}

func (d *Driver) takeReport(report emulator.Report) {
	enter := []byte{d.typ.Enter}
	taken := d.queued[:max(len(d.queued)-report.Unread, 0)]
	line := bytes.Count(bytes.TrimSuffix(taken, enter), enter) + 1
	d.Reports = append(d.Reports, Report{report, line - report.LinesBack})
	if report.Rest == nil || !d.Scripted {
		return
	}
	if len(d.line.In) < report.Unread {
		d.t.Fatalf("the guest took more input in the run that reported %q", report.Message)
	}
	for len(d.line.In) > 0 {
		text, following, _ := bytes.Cut(d.line.In, enter)
		n, ended := report.Rest(text)
		if ended && len(bytes.TrimSpace(text[n:])) > 0 {
			following = d.line.In[n:]
		}
		if d.line.In = following; ended {
			return
		}
	}
}
