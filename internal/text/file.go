package text

import (
	"bytes"
	"errors"
	"fmt"
	"os"
)

// Decode returns a text file's content with LF after every line, however an
// editor saved it.
func Decode(data []byte) ([]byte, error) {
	c := NewCleaner('\n')
	clean := c.Clean(data)
	if c.wide.decoder != nil && len(c.wide.rest) > 0 {
		return nil, errors.New("the text is UTF-16 or UTF-32 and ends in the middle of a character")
	}
	// CP/M and DOS editors end a file with Ctrl-Z.
	clean = bytes.TrimRight(append(clean, c.Flush()...), "\x1a")
	if at := bytes.IndexByte(clean, 0); at >= 0 {
		return nil, fmt.Errorf("line %d holds a NUL byte, so this is not a text file", 1+bytes.Count(clean[:at], []byte("\n")))
	}
	if len(clean) > 0 && clean[len(clean)-1] != '\n' {
		clean = append(clean, '\n')
	}
	return clean, nil
}

// ReadFile is [Decode] for the file at path.
func ReadFile(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if data, err = Decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}
