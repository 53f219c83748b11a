package text

import (
	"bytes"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sniffSize is enough to tell the wide encodings from each other and from keys.
const sniffSize = 4

// A wideDecoder turns UTF-16 and UTF-32 into UTF-8, and passes all else.
type wideDecoder struct {
	decided bool
	decoder *encoding.Decoder // nil unless the text is wide
	rest    []byte            // too little to sniff, or half a character
}

func (w *wideDecoder) undecided() bool { return !w.decided && len(w.rest) > 0 }

func (w *wideDecoder) decode(p []byte) []byte {
	if len(w.rest) > 0 {
		p, w.rest = append(w.rest, p...), nil
	}
	if !w.decided && len(p) > 0 {
		if len(p) < sniffSize && (p[0] == 0xFF || p[0] == 0xFE) {
			w.rest = bytes.Clone(p)
			return nil
		}
		w.decided = true
		if wide := sniff(p); wide != nil {
			w.decoder = wide.NewDecoder()
		}
	}
	if w.decoder == nil {
		return p
	}
	out := make([]byte, 2*len(p))
	// The only error is an unfinished character, which waits in rest.
	written, read, _ := w.decoder.Transform(out, p, false)
	w.rest = bytes.Clone(p[read:])
	return out[:written]
}

func (w *wideDecoder) flush() []byte {
	if !w.undecided() {
		return nil
	}
	rest := w.rest
	*w = wideDecoder{decided: true}
	if string(rest) == "\xff\xfe" || string(rest) == "\xfe\xff" {
		return nil // the mark of an empty text
	}
	return rest
}

// sniff recognises a byte-order mark before a plausible character, or two
// wide ASCII characters without one.
func sniff(p []byte) encoding.Encoding {
	if len(p) < sniffSize {
		return nil
	}
	ascii := func(b byte) bool { return b >= ' ' && b < 0x7F || b == '\t' || b == '\n' || b == '\r' }
	switch head := string(p[:sniffSize]); {
	case head == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[:2] == "\xff\xfe" && p[3] < 0xD8,
		ascii(p[0]) && p[1] == 0 && ascii(p[2]) && p[3] == 0 && head != "\r\x00\r\x00":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[:2] == "\xfe\xff" && p[2] < 0xD8,
		p[0] == 0 && ascii(p[1]) && p[2] == 0 && ascii(p[3]):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
