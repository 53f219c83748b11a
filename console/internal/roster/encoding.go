package roster

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// otherFormat matches the start of a workbook, or of a document that is not plain text.
var otherFormat = lazy(`^(?i:PK\x03\x04|%PDF-|\{\\rtf|<\?xml|<!DOCTYPE|<html|<table|\[\s*[{"]|\{\s*")`)

const oldWorkbook = "\xd0\xcf\x11\xe0"

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u2028", "\n", "\ufeff", "", "\x1a", "")

func (r *Roster) decode(file []byte, name string) (text string, err error) {
	if otherFormat().Match(file) || bytes.HasPrefix(file, []byte(oldWorkbook)) {
		return "", errors.New("it is a workbook or a document; save it as CSV UTF-8")
	}
	switch wide := wideEncoding(file); {
	case wide != nil:
		text = decodeWith(wide, file)
	case name != "" && !bytes.HasPrefix(file, []byte("\ufeff")):
		text, err = decodeAs(name, file)
	case utf8.Valid(file):
		text = string(file)
	default:
		text, err = r.guess(file)
	}
	if text = strings.TrimRight(text, "\x00"); strings.Contains(text, "\x00") {
		before, _, _ := strings.Cut(text, "\x00")
		return "", fmt.Errorf("line %d holds a NUL byte, so it is not text; save it as CSV UTF-8", lineAfter(before))
	}
	return lineEnds.Replace(text), err
}

func decodeWith(e encoding.Encoding, file []byte) string {
	text, _ := e.NewDecoder().Bytes(file) // what cannot be decoded becomes U+FFFD
	return string(text)
}

func decodeAs(name string, file []byte) (string, error) {
	e, err := ianaindex.IANA.Encoding(name)
	if e == nil || err != nil {
		return "", fmt.Errorf("there is no encoding %.40q; write a name such as windows-1252, macintosh or shift_jis", name)
	}
	return decodeWith(e, file), nil
}

// wideEncoding knows UTF-16 and UTF-32 by their mark, or by where the zero bytes are.
func wideEncoding(file []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range file {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(file, []byte(mark)) }
	switch few := len(file) / 64; {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), !starts("\xfe\xff") && zeros[1] > 4*zeros[0]+few+1:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > 4*zeros[1]+few+1:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// A reading is a file as one encoding has it.
type reading struct{ encoding, text string }

// guess finds the older encoding in which every word is spelt as some language would.
func (r *Roster) guess(file []byte) (string, error) {
	var readings []reading
	for _, page := range codePages {
		text, _ := decodeAs(page.name, file) // the names are known
		if !page.suits(file, text) || slices.ContainsFunc(readings, func(other reading) bool { return other.text == text }) {
			continue
		}
		if readings = append(readings, reading{page.name, text}); page.settles != nil && page.settles(text) {
			readings = readings[len(readings)-1:]
			break
		}
	}
	const advice = "save it as CSV UTF-8, or name its encoding with --encoding"
	switch len(readings) {
	case 0:
		return "", fmt.Errorf("line %d is not UTF-8, and makes no sense in another common encoding; %s", lineAfter(string(file[:firstInvalid(file)])), advice)
	case 1:
		r.note("the roster is not UTF-8, and was read as %s, with words such as %q", readings[0].encoding, foreignWords(readings[0].text)[0])
		return readings[0].text, nil
	}
	return "", fmt.Errorf("its encoding is unclear: %s; %s", contrast(readings[0], readings[1]), advice)
}

func lineAfter(text string) int { return 1 + strings.Count(lineEnds.Replace(text), "\n") }

func firstInvalid(file []byte) (at int) {
	for at < len(file) {
		r, size := utf8.DecodeRune(file[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	return at
}

// contrast shows the first word that two readings differ in.
func contrast(a, b reading) string {
	one, other := foreignWords(a.text), foreignWords(b.text)
	for len(one) > 1 && len(other) > 1 && one[0] == other[0] {
		one, other = one[1:], other[1:]
	}
	return fmt.Sprintf("it has %.40q as %s, and %.40q as %s", one[0], a.encoding, other[0], b.encoding)
}

// foreignWords returns the words that are not all ASCII.
func foreignWords(text string) []string {
	words := strings.FieldsFunc(text, func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) })
	return slices.DeleteFunc(words, func(word string) bool { return len(word) == utf8.RuneCountInString(word) })
}
