package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
)

// oldLogs is how many full logs are kept, as console.log.1 and up.
const oldLogs = 3

const transcribedFile = "transcribed"

// A ConsoleLog appends a machine's output to a file, and rotates it.
type ConsoleLog struct {
	folder  Folder
	file    *os.File // nil until the next write
	size    int64
	midLine bool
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
	if l.size += int64(n); n > 0 {
		l.midLine = p[n-1] != '\n'
	}
	return err
}

// AppendStamped is Append that starts each line with the time.
func (l *ConsoleLog) AppendStamped(p []byte, limit int64, now time.Time) error {
	if err := l.open(); err != nil {
		return err
	}
	var stamped []byte
	stamp, midLine := now.Format("2006-01-02T15:04:05.000Z07:00 "), l.midLine
	for line := range bytes.Lines(p) {
		if !midLine {
			stamped = append(stamped, stamp...)
		}
		stamped, midLine = append(stamped, line...), false
	}
	return l.Append(stamped, limit)
}

// ReadConsoleLog returns the last bytes that were logged, up to limit.
func (f Folder) ReadConsoleLog(limit int) (logged []byte, err error) {
	for n := 0; n <= oldLogs && len(logged) < limit; n++ {
		older, err := readEnd(f.logPath(n), limit-len(logged))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		logged = append(older, logged...)
	}
	return logged, nil
}

func readEnd(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	_, _ = file.Seek(-int64(limit), io.SeekEnd) // a shorter file is read from its start
	return io.ReadAll(file)
}

// logPath names the present log for 0, and else an older one.
func (f Folder) logPath(n int) string {
	if n == 0 {
		return f.path(logFile)
	}
	return f.path(fmt.Sprintf("%s.%d", logFile, n))
}

// MarkTranscribed records that the machine has a console log whatever its settings say.
func (f Folder) MarkTranscribed() error { return f.replace(transcribedFile, nil) }

// Transcribed reports whether it has been marked so.
func (f Folder) Transcribed() bool { return f.has(transcribedFile) }

func (l *ConsoleLog) open() error {
	if l.file != nil {
		return nil
	}
	if err := makeDir(l.folder.dir); err != nil {
		return err
	}
	file, err := os.OpenFile(l.folder.path(logFile), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	l.file, l.size = file, 0
	if info, err := file.Stat(); err == nil {
		l.size = info.Size()
	}
	last := []byte{'\n'}
	_, _ = file.ReadAt(last, l.size-1) // an empty file has no line begun
	l.midLine = last[0] != '\n'
	return nil
}

func (l *ConsoleLog) rotate() error {
	l.Close()
	for n := oldLogs; n > 0; n-- {
		if err := os.Rename(l.folder.logPath(n-1), l.folder.logPath(n)); err != nil && !errors.Is(err, fs.ErrNotExist) {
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
