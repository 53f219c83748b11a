package ledger

import (
	"time"

	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
)

// A consoleLog is the optional file of all that a machine prints.
type consoleLog struct {
	folder  store.Folder
	file    *store.ConsoleLog
	failing bool
	always  bool // whatever the settings say
}

func (c *consoleLog) close() {
	if c.file != nil {
		c.file.Close()
		c.file = nil
	}
}

func (c *consoleLog) isOn(p *profile.Profile) bool { return p.Settings.ConsoleLog || c.always }

// Transcript returns up to limit bytes from the end of the console log, or nil if there is none.
func (l *Ledger) Transcript(limit int) ([]byte, error) {
	if !l.console.isOn(l.profile) {
		return nil, nil
	}
	return l.folder.ReadConsoleLog(limit)
}

func (c *consoleLog) append(p *profile.Profile, printed []byte) {
	if !c.isOn(p) {
		c.close()
		return
	}
	if c.file == nil {
		c.file = c.folder.ConsoleLog()
	}
	var err error
	if limit := int64(p.Settings.ConsoleLogSize); p.Settings.ConsoleLogTimestamps {
		err = c.file.AppendStamped(printed, limit, time.Now())
	} else {
		err = c.file.Append(printed, limit)
	}
	if err != nil && !c.failing {
		p.Log.Error("cannot write the console log", "error", err)
	}
	c.failing = err != nil
}
