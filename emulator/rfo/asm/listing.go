package asm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator/rfo/internal/isa"
)

const listingWidth = 70

// Listing returns code in the form that is pasted into a console: lines of 70
// characters, then a line that holds only a dot.
func Listing(code []byte) string {
	switch string(code) {
	case ".": // would close the paste
		return ".V\n.\n"
	case "----": // would be dropped as a header
		return "--\n--\n.\n"
	}
	var listing strings.Builder
	for len(code) > 0 {
		n := min(len(code), listingWidth)
		if string(code[n:min(n+2, len(code))]) == "." {
			n--
		}
		listing.Write(code[:n])
		listing.WriteByte('\n')
		code = code[n:]
	}
	return listing.String() + ".\n"
}

// ParseListing returns the program in a listing of any width. The closing dot
// is optional, and the table of tags, the header and the byte counts that the
// original assembler prints are understood.
func ParseListing(text []byte) ([]byte, error) { return codeOf(parseListing(splitLines(text))) }

func parseListing(lines []span) (*Program, error) {
	var p Program
	p.Tags, lines = cutTagTable(lines)
	for _, header := range []string{"Code", "----"} {
		if len(lines) > 0 && lines[0].text == header {
			lines = lines[1:]
		}
	}
	var trailer []span
	if i := slices.IndexFunc(lines, isCount); i >= 0 {
		lines, trailer = lines[:i], lines[i:]
	}
	for i, line := range lines {
		if line.text == "." && i+1 < len(lines) {
			return nil, lines[i+1].refuse("text after the closing dot")
		}
		p.beginLine(line)
		p.Code = append(p.Code, line.text...)
	}

	program := p.Code
	if err := checkTrailer(trailer, len(program)); err != nil {
		return nil, err
	}
	if len(program) == 0 {
		return nil, errEmpty
	}
	if len(program) > isa.MaxProgram {
		return nil, locate(lines, isa.MaxProgram).refuse("program too large")
	}
	if at := firstBadCharacter(program); at >= 0 {
		return nil, locate(lines, at).refuse("bad character")
	}
	return &p, nil
}

// parseTagRow reads a line such as "Start | x0000".
func parseTagRow(line string) (t Tag, ok bool) {
	name, number, _ := strings.Cut(line, "|")
	digits, isHex := strings.CutPrefix(strings.TrimSpace(number), "x")
	address, err := strconv.ParseUint(digits, 16, 16)
	t = Tag{strings.TrimSpace(name), int(address), strings.ContainsAny(name, ".*")}
	return t, isHex && err == nil && len(strings.Fields(name)) == 1
}

// cutTagTable takes the original assembler's table of tags from above a listing.
// Its heading may be missing. If there is none, it returns the lines as they are.
func cutTagTable(lines []span) (tags []Tag, rest []span) {
	rest = lines
	for _, header := range []string{"Tags", "----"} {
		if len(rest) > 0 && rest[0].text == header {
			rest = rest[1:]
		}
	}
	for ; len(rest) > 0; rest = rest[1:] {
		tag, ok := parseTagRow(rest[0].text)
		if !ok {
			break
		}
		tags = append(tags, tag)
	}
	// A line of code may look like a row, so only a heading settles it.
	if len(rest) == len(lines) || lines[0].text != "Tags" && (len(rest) == 0 || rest[0].text != "Code") {
		return nil, lines
	}
	slices.SortStableFunc(tags, func(a, b Tag) int { return a.Address - b.Address })
	return tags, rest
}

// isCount reports whether a line reads "N bytes".
func isCount(line span) bool {
	fields := strings.Fields(line.text)
	return len(fields) == 2 && fields[1] == "bytes" && strings.Trim(fields[0], "0123456789") == ""
}

func checkTrailer(trailer []span, size int) error {
	for _, line := range trailer {
		if !isCount(line) && line.text != "<String>" {
			return line.refuse("text after the byte count")
		}
	}
	for _, line := range trailer {
		// Compared as text, a count cannot overflow.
		count := strings.Fields(line.text)[0]
		if isCount(line) && strings.TrimLeft(count, "0") != strings.TrimLeft(fmt.Sprint(size), "0") {
			return line.refuse(fmt.Sprintf("expected %s bytes, got %d", count, size))
		}
	}
	return nil
}

func firstBadCharacter(program []byte) int {
	code, _ := isa.SplitSymbols(program)
	if at := slices.IndexFunc(code, func(c byte) bool { return !isa.Set[c].Valid }); at >= 0 {
		return at
	}
	return firstUnprintable(program)
}

func firstUnprintable(text []byte) int {
	return slices.IndexFunc(text, func(c byte) bool { return !isa.Printable(c) })
}

// locate finds a byte of the program in the lines that it was joined from.
func locate(lines []span, at int) span {
	for at >= len(lines[0].text) {
		at -= len(lines[0].text)
		lines = lines[1:]
	}
	return lines[0].from(at)
}
