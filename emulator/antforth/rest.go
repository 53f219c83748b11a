package antforth

import (
	"bytes"
	"strings"
)

// restOfDefinition returns [emulator.Report.Rest] for the console's line, whose
// remainder the Forth is about to drop. That remainder may end the definition
// that is open, or begin another.
func (c *call) restOfDefinition() func(line []byte) (n int, ended bool) {
	var s skimmer
	line := c.bytes(c.at(tib), min(c.get(tibLength), maxLine))
	refused, wasRefused := c.notes[refusedNote]
	switch {
	case c.get(sourceAddress) == c.at(tib) && c.endsWithSemicolon():
		return nil
	case wasRefused:
		s.inside, line = c.construct(), refused
	case c.get(sourceAddress) == c.at(tib):
		s.inside, line = c.construct(), line[min(int(c.get(wordAddress)-c.at(tib)), len(line)):]
	case len(c.notes[insideNote]) == 1: // the error lay in a file or a string, so skim the whole line
		s.inside = construct(c.notes[insideNote][0])
	}
	for len(line) > 0 {
		line = line[s.skim(line):]
	}
	if s.inside == noDefinition {
		return nil
	}
	return s.rest
}

// endsWithSemicolon reports whether an unknown word such as *; was meant to end the
// open definition, since it ends its line too.
func (f forth) endsWithSemicolon() bool {
	isUnknown := check(f.getByte(reason)) == unknownWord && strings.HasSuffix(f.counted(f.at(cause)), ";")
	rest := f.wordsFrom(f.get(toIn))
	return isUnknown && f.get(defining) != 0 && (len(rest) == 0 || rest[0] == `\`)
}

// The values of a construct are a stored format.
type construct byte

const (
	noDefinition construct = iota
	colonDefinition
	codeDefinition
)

func (f forth) construct() construct {
	switch {
	case f.getByte(codeOpen) != 0:
		return codeDefinition
	case f.get(defining) != 0:
		return colonDefinition
	}
	return noDefinition
}

// A skimmer finds where definitions begin and end in source that is not run.
type skimmer struct {
	inside    construct
	inComment bool
}

func (s *skimmer) rest(line []byte) (n int, ended bool) {
	// If the broken definition lacks its end as well, the next one ends it.
	if word, _ := nextWord(line, 0); !s.inComment && (word == ":" || word == ":NONAME" || word == "CODE") {
		return 0, true
	}
	n = s.skim(line)
	return n, s.inside == noDefinition
}

// skim returns how far the line goes on before a definition has ended.
func (s *skimmer) skim(line []byte) int {
	at := 0
	if s.inComment {
		at = s.skipComment(line, 0)
	}
	for at < len(line) {
		var word string
		word, at = nextWord(line, at)
		if s.ends(word) {
			s.inside = noDefinition
			if next, after := nextWord(line, at); next == "IMMEDIATE" {
				return after
			}
			return at
		}
		at = s.follow(word, line, at)
	}
	return len(line)
}

func (s *skimmer) ends(word string) bool {
	return s.inside == colonDefinition && word == ";" || s.inside == codeDefinition && word == "END-CODE"
}

// follow notes what a word opens, and passes the text that it parses.
func (s *skimmer) follow(word string, line []byte, at int) int {
	switch word {
	case `\`, `\G`, "#!":
		return len(line)
	case "(":
		return s.skipComment(line, at)
	case ".(":
		return skipPast(line, at, ')', false)
	case `."`, `S"`, `C"`, `ABORT"`, `S\"`:
		return skipPast(line, at, '"', word == `S\"`)
	case "'", "[']", "CHAR", "[CHAR]", "POSTPONE", "[COMPILE]", "SEE", "HELP", "[DEFINED]", "[UNDEFINED]":
		_, at = nextWord(line, at)
	case ";CODE":
		s.inside = codeDefinition
	case ":", ":NONAME", "CODE":
		if s.inside != noDefinition {
			break
		}
		if s.inside = colonDefinition; word == "CODE" {
			s.inside = codeDefinition
		}
		if word != ":NONAME" {
			_, at = nextWord(line, at)
		}
	}
	return at
}

func (s *skimmer) skipComment(line []byte, at int) int {
	s.inComment = !bytes.Contains(line[at:], []byte(")"))
	return skipPast(line, at, ')', false)
}

func skipPast(line []byte, at int, closer byte, escapes bool) int {
	for ; at < len(line); at++ {
		if line[at] == closer {
			return at + 1
		}
		if escapes && line[at] == '\\' {
			at++
		}
	}
	return len(line)
}

// nextWord returns the word in upper case, and where it ends.
func nextWord(line []byte, at int) (word string, end int) {
	for at < len(line) && line[at] <= ' ' {
		at++
	}
	end = at
	for end < len(line) && line[end] > ' ' {
		end++
	}
	return strings.ToUpper(string(line[at:end])), end
}
