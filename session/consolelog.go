package session

import (
	"time"

	"forthbay/session/internal/store"
)

// A consoleLog is the optional file of all that a machine prints.
type consoleLog struct {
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

func (m *Machine) logsConsole() bool { return m.settings.ConsoleLog || m.console.always }

func (m *Machine) logConsole(p []byte) {
	c := &m.console
	if !m.logsConsole() {
		c.close()
		return
	}
	if c.file == nil {
		c.file = m.folder.ConsoleLog()
	}
	var err error
	if limit := int64(m.settings.ConsoleLogSize); m.settings.ConsoleLogTimestamps {
		err = c.file.AppendStamped(p, limit, time.Now())
	} else {
		err = c.file.Append(p, limit)
	}
	if err != nil && !c.failing {
		m.log.Error("cannot write the console log", "error", err)
	}
	c.failing = err != nil
}
