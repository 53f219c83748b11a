package lineedit

import (
	"slices"
	"time"
	"unicode/utf8"
)

// A key is an editing command.
type key uint8

const (
	unbound key = iota
	none        // text, a sequence that is not finished, or one that means nothing here
	enter
	cancel
	tab
	up
	down
	left
	right
	home
	end
	rubOut
	deleteHere
	cutWord
	cutToStart
	cutToEnd
)

const (
	ctrl = '@' // a control key is its letter less this
	esc  = 27
	del  = 127
	// escapePatience is how long after Esc a key was typed on its own.
	escapePatience = 250 * time.Millisecond
)

var controlKeys = [del + 1]key{
	'\r': enter, '\n': enter, '\t': tab, '\b': rubOut, del: rubOut,
	'A' - ctrl: home, 'B' - ctrl: left, 'C' - ctrl: cancel, 'D' - ctrl: deleteHere,
	'E' - ctrl: end, 'F' - ctrl: right, 'K' - ctrl: cutToEnd, 'N' - ctrl: down,
	'P' - ctrl: up, 'U' - ctrl: cutToStart, 'W' - ctrl: cutWord,
}

// Terminals name a key by the last byte of a sequence or, if that is ~, by a number.
var (
	letterKeys = map[byte]key{'A': up, 'B': down, 'C': right, 'D': left, 'H': home, 'F': end}
	numberKeys = map[byte]key{1: home, 7: home, 4: end, 8: end, 3: deleteHere}
)

// A phase is a place in an escape sequence. The values are a stored format.
type phase uint8

const (
	inText       phase = iota
	afterEscape        // ESC
	afterBracket       // ESC [
	inNumber           // ESC [ 3, or ESC O
	inParameters       // ESC [ 1 ;
	inString           // ESC ] and its kin, up to a control character
	skipping           // Count more bytes
	inAltKey           // ESC and the start of a character
	phaseCount
)

// A keyboard turns bytes into whole characters and keys. The layout is a stored format.
type keyboard struct {
	Phase    phase
	Count    uint8 // the sequence's first number, or the bytes to skip
	Started  uint8 // how much of Char has come
	Char     [utf8.UTFMax - 1]byte
	EscapeAt time.Duration
}

func (k *keyboard) valid() bool { return k.Phase < phaseCount && int(k.Started) <= len(k.Char) }

func (k *keyboard) seesTime(b byte) bool { return b == esc || k.Phase == afterEscape }

// read returns the text and then the key that a byte completes.
func (k *keyboard) read(b byte, now time.Duration) (text []byte, pressed key) {
	begun := slices.Clone(k.Char[:k.Started])
	switch {
	case b == esc:
		*k = keyboard{Phase: afterEscape, EscapeAt: now}
		return begun, none
	case b < ' ' || b == del:
		// A control key ends any sequence, and does its usual work.
		endsString := k.Phase == inString && b == bell
		if *k = (keyboard{}); endsString {
			return nil, none
		}
		return begun, controlKeys[b]
	case k.Phase == afterEscape && b != '[' && b != 'O' && now-k.EscapeAt > escapePatience,
		k.Phase == inAltKey && utf8.RuneStart(b):
		*k = keyboard{}
	case k.Phase != inText:
		return nil, k.readSequence(b)
	}
	text, *k = append(begun, b), keyboard{}
	start := len(text) - 1
	if !utf8.RuneStart(b) {
		start = 0
	}
	if !utf8.FullRune(text[start:]) {
		k.Started = uint8(copy(k.Char[:], text[start:]))
		text = text[:start]
	}
	return text, none
}

func (k *keyboard) readSequence(b byte) key {
	was := *k
	*k = keyboard{}
	switch was.Phase {
	case afterEscape:
		k.startSequence(b)
	case inString, inAltKey:
		*k = was
	case skipping:
		if was.Count > 1 {
			k.Phase, k.Count = skipping, was.Count-1
		}
	default:
		return k.readParameter(was, b)
	}
	return none
}

func (k *keyboard) startSequence(b byte) {
	switch {
	case b == '[':
		k.Phase = afterBracket
	case b == 'O':
		k.Phase = inNumber
	case b == ']' || b == 'P' || b == '^' || b == '_':
		k.Phase = inString
	case '(' <= b && b <= '+': // the choice of a character set
		k.Phase, k.Count = skipping, 1
	case b >= utf8.RuneSelf:
		k.Phase = inAltKey
	}
}

func (k *keyboard) readParameter(was keyboard, b byte) (pressed key) {
	switch {
	case was.Phase == afterBracket && b == '[': // F1 to F5 on the Linux console
		k.Phase, k.Count = skipping, 1
	case was.Phase == afterBracket && b == 'M': // a mouse report
		k.Phase, k.Count = skipping, 3
	case was.Phase != inParameters && '0' <= b && b <= '9':
		k.Phase, k.Count = inNumber, min(was.Count, 10)*10+b-'0'
	case b < '@' && b != '$': // rxvt ends shifted keys with $
		k.Phase, k.Count = inParameters, was.Count
	case b == '~':
		pressed = numberKeys[was.Count]
	default:
		pressed = letterKeys[b]
	}
	return max(pressed, none)
}
