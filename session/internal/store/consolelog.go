package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// oldLogs is how many full logs are kept, as console.log.1 and up.
const oldLogs = 3

// A ConsoleLog appends a machine's output to a file, and rotates it.
type ConsoleLog struct {
	folder Folder
	file   *os.File // nil until the next write
	size   int64
}

// ConsoleLog returns the machine's log, which is opened by its first write.
func (f Folder) ConsoleLog() *ConsoleLog { return &ConsoleLog{folder: f} }

// Append writes p, to a new file if the present one would grow past limit.
func (l *ConsoleLog) Append(p []byte, limit int64) error {
	if err := l.open(); err != nil {
		return err
	}
	if l.size > 0 && l.size+int64(len(p)) > limit {
		if err := l.rotate(); err != nil {
			return err
		}
	}
	n, err := l.file.Write(p)
	l.size += int64(n)
	return err
}

func (l *ConsoleLog) open() error {
	if l.file != nil {
		return nil
	}
	if err := makeDir(l.folder.dir); err != nil {
		return err
	}
	file, err := os.OpenFile(l.folder.path(logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	l.file, l.size = file, 0
	if info, err := file.Stat(); err == nil {
		l.size = info.Size()
	}
	return nil
}

func (l *ConsoleLog) rotate() error {
	l.Close()
	current := l.folder.path(logFile)
	for n := oldLogs; n > 0; n-- {
		from := current
		if n > 1 {
			from = fmt.Sprintf("%s.%d", current, n-1)
		}
		if err := os.Rename(from, fmt.Sprintf("%s.%d", current, n)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return l.open()
}

// Close releases the file. A later Append opens it again.
func (l *ConsoleLog) Close() {
	if l.file != nil {
		l.file.Close()
		l.file = nil
	}
}
