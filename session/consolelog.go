package session

import "forthbay/session/internal/store"

// A consoleLog is the optional file of all that a machine prints.
type consoleLog struct {
	file    *store.ConsoleLog
	failing bool
}

func (c *consoleLog) close() {
	if c.file != nil {
		c.file.Close()
		c.file = nil
	}
}

func (m *Machine) logConsole(p []byte) {
	c := &m.console
	if !m.settings.ConsoleLog {
		c.close()
		return
	}
	if c.file == nil {
		c.file = m.folder.ConsoleLog()
	}
	err := c.file.Append(p, int64(m.settings.ConsoleLogSize))
	if err != nil && !c.failing {
		m.log.Error("cannot write the console log", "error", err)
	}
	c.failing = err != nil
}
