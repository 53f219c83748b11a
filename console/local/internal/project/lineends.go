package project

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"forthbay/internal/text"
)

func (p *Project) isText(path string) bool {
	return slices.ContainsFunc(p.TextPatterns, func(pattern string) bool {
		matches, _ := filepath.Match(strings.ToUpper(pattern), strings.ToUpper(filepath.Base(path)))
		return matches
	})
}

// inward returns a host file as the guest is to have it.
func (p *Project) inward(path string, data []byte) ([]byte, error) {
	if p.isText(path) {
		plain, err := text.DecodeKeys(data)
		return append(bytes.ReplaceAll(plain, []byte("\n"), []byte("\r\n")), text.CtrlZ), err
	}
	if p.WantsCR && hasBareLF(data) {
		pattern := filepath.Base(path)
		if extension := filepath.Ext(path); extension != "" {
			pattern = "*" + strings.ToUpper(extension)
		}
		p.Warn("%s is text with no CR, which many CP/M programs misread; --text '%s' converts it", path, pattern)
	}
	return data, nil
}

func hasBareLF(data []byte) bool {
	data = bytes.TrimRight(data, "\x1a")
	return bytes.Contains(data, []byte("\n")) && !slices.ContainsFunc(data, func(b byte) bool {
		return b < ' ' && b != '\n' && b != '\t' && b != '\f'
	})
}

// outward returns a guest's file as the host is to have it.
func (p *Project) outward(name string, data []byte) []byte {
	if !p.isText(name) {
		return data
	}
	data, _, _ = bytes.Cut(data, []byte{text.CtrlZ})
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
}
