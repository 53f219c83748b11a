package antforth

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"
)

// A fileName is a drive and a path on it.
type fileName struct {
	drive byte
	path  string
}

// String gives the name as reports have it.
func (n fileName) String() string {
	if n.drive == 'A' {
		return n.path
	}
	return n.full()
}

func (n fileName) full() string { return string(rune(n.drive)) + ":" + n.path }

// parseName reads a name as seen from a folder. Either slash parts folders.
func parseName(text string, folder fileName) (fileName, error) {
	name := folder
	rest := strings.ReplaceAll(text, `\`, "/")
	if len(rest) >= 2 && rest[1] == ':' {
		name, rest = fileName{drive: rest[0] &^ 0x20}, rest[2:]
	}
	if strings.HasPrefix(rest, "/") {
		name.path = ""
	}
	name.path = strings.TrimPrefix(path.Join(name.path, rest), "/")
	switch {
	case text == "":
		return name, badNameError("the file's name is missing")
	case name.drive < 'A' || name.drive > 'P':
		return name, badNameError(text + " is on no drive: the drives are A to P")
	case !fs.ValidPath(name.path) || name.path == ".":
		return name, badNameError(text + " names no file on the drive")
	}
	return name, nil
}

type badNameError string

func (e badNameError) Error() string { return string(e) }
func (badNameError) Unwrap() error   { return fs.ErrInvalid }

type noFileError string

func (e noFileError) Error() string { return "no file " + string(e) }
func (noFileError) Unwrap() error   { return fs.ErrNotExist }

func (c *call) topFolder() fileName { return fileName{drive: c.Drive()} }

// find looks beside the file that is being included, and then from the top of the drive.
func (c *call) find(text string) (fileName, error) {
	if sources := c.sources(c.notes); len(sources) > 0 {
		beside := sources[0].name
		beside.path = path.Dir(beside.path)
		name, err := c.findFrom(beside, text)
		if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrInvalid) {
			return name, err
		}
		if _, invalid := parseName(text, c.topFolder()); invalid != nil {
			return name, err
		}
	}
	return c.findFrom(c.topFolder(), text)
}

// findFrom gives the name that the file would have, if it is missing.
func (c *call) findFrom(folder fileName, text string) (fileName, error) {
	name, err := parseName(text, folder)
	if err != nil {
		return name, err
	}
	found, err := c.Drives().Find(name.drive, name.path)
	if errors.Is(err, fs.ErrNotExist) {
		return name, noFileError(text)
	}
	if err == nil {
		name.path = found.Name
	}
	return name, err
}

func (c *call) printFiles() {
	for _, file := range c.Drives().Files(c.Drive()) {
		c.say(fmt.Sprintf("%8d  %s\n", file.Size, file.Name))
	}
}
