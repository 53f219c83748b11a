package config

import (
	"fmt"
	"log/slog"
)

var logLevels = map[string]slog.Level{
	"debug": slog.LevelDebug, "info": slog.LevelInfo, "warn": slog.LevelWarn, "warning": slog.LevelWarn, "error": slog.LevelError,
}

// Level returns the least level that is logged.
func (c *Config) Level() slog.Level { return logLevels[c.LogLevel] }

func (c *Config) checkLog(d *document) {
	if _, known := logLevels[c.LogLevel]; !known {
		d.fail(fmt.Errorf(`%q is not a level; write "debug", "info", "warn" or "error"`, c.LogLevel), "log_level")
	}
	if c.LogFormat != "text" && c.LogFormat != "json" {
		d.fail(fmt.Errorf(`%q is not a format; write "text" or "json"`, c.LogFormat), "log_format")
	}
}
