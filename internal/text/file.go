package text

import (
	"bytes"
	"errors"
	"fmt"
	"os"
)

// Decode returns a text file's content with LF after every line, however an
// editor saved it. It is what a prompt would read if the file were typed.
func Decode(data []byte) ([]byte, error) {
	keys, err := DecodeKeys(data)
	source := keys[:0]
	for at := IndexAmbiguous(keys); at >= 0; at = IndexAmbiguous(keys) {
		plain, ends := AsSource(keys[at])
		source, keys = append(append(source, keys[:at]...), plain...), keys[at+1:]
		if ends {
			keys = nil
		}
	}
	return endLine(append(source, keys...)), err
}

// DecodeKeys is [Decode] for a file that is to be typed. It leaves ambiguous
// bytes in, since a program may be what reads them.
func DecodeKeys(data []byte) ([]byte, error) {
	c := NewCleaner('\n')
	clean := c.Clean(data)
	if c.wide.decoder != nil && len(bytes.TrimRight(c.wide.rest, "\x1a")) > 0 {
		return nil, errors.New("the text is UTF-16 or UTF-32 and ends in the middle of a character")
	}
	clean = bytes.TrimRight(append(clean, c.Flush()...), "\x1a")
	body, _, _ := bytes.Cut(clean, []byte{CtrlZ})
	if at := bytes.IndexByte(body, 0); at >= 0 {
		return nil, fmt.Errorf("line %d holds a NUL byte, so this is not a text file", 1+bytes.Count(body[:at], []byte("\n")))
	}
	return endLine(clean), nil
}

func endLine(text []byte) []byte {
	if len(text) > 0 && text[len(text)-1] != '\n' {
		return append(text, '\n')
	}
	return text
}

// ReadFile is [Decode] for the file at path.
func ReadFile(path string) ([]byte, error) { return read(path, Decode) }

// ReadKeys is [DecodeKeys] for the file at path.
func ReadKeys(path string) ([]byte, error) { return read(path, DecodeKeys) }

func read(path string, decode func([]byte) ([]byte, error)) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if data, err = decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}
