package drives

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"forthbay/emulator/cpm/internal/disk"
)

const (
	maxPath   = 255
	forbidden = `<>:?*\|"`
	// userFolder and a number from 1 up name the folder that is a user area.
	userFolder = "user"
)

func checkPath(name string) error {
	odd := func(r rune) bool { return unicode.IsControl(r) || strings.ContainsRune(forbidden, r) }
	if len(name) > maxPath || name == "." || !fs.ValidPath(name) || !utf8.ValidString(name) || strings.ContainsFunc(name, odd) {
		return fmt.Errorf("%w: a drive cannot hold the name %q: a name has 1 to %d bytes of UTF-8, "+
			"with / between its folders, no . or .. among them, and no control character or any of %s",
			fs.ErrInvalid, name, maxPath, forbidden)
	}
	return nil
}

// fold makes names equal that differ only in case.
func fold(name string) string { return strings.ToUpper(name) }

// isIn reports whether a name lies in a folder, however deep.
func isIn(name, folder string) bool { return strings.HasPrefix(fold(name), fold(folder)+"/") }

// splitUser returns the user area that a name lies in, and the rest of the name.
func splitUser(name string) (user byte, rest string) {
	first, rest, inFolder := strings.Cut(name, "/")
	digits, isUser := strings.CutPrefix(strings.ToLower(first), userFolder)
	if n, _ := strconv.Atoi(digits); inFolder && isUser && 1 <= n && n <= disk.MaxUser && digits == strconv.Itoa(n) {
		return byte(n), rest
	}
	return 0, name
}

// ownID returns the file whose own name this is, unless the name needs an alias.
func ownID(name string) (disk.ID, bool) {
	user, rest := splitUser(name)
	short, ok := disk.ParseName(rest)
	return disk.ID{User: user, Name: short}, ok
}

// ownName is the reverse of ownID.
func ownName(id disk.ID) string {
	if id.User == 0 {
		return id.Name.String()
	}
	return fmt.Sprintf("%s%d/%s", userFolder, id.User, id.Name)
}

// aliasFor returns the n-th choice of alias, such as STRING~1.FTH for
// lib/string-utils.fth. An alias always has a number, so that it does not take
// a name that someone may want for another file.
func aliasFor(name string, n int) disk.ID {
	user, _ := splitUser(name)
	base := strings.TrimLeft(path.Base(name), ".")
	kind := path.Ext(base)
	shorten := func(text string, size int) string {
		text = strings.Map(func(r rune) rune {
			if disk.Holds(r) && r != '_' { // at the prompt, _ ends a name
				return r
			}
			return -1
		}, text)
		return text[:min(len(text), size)]
	}
	number := "~" + strconv.Itoa(n)
	base = cmp.Or(shorten(strings.TrimSuffix(base, kind), 8-len(number)), "X")
	short, _ := disk.ParseName(base + number + "." + shorten(kind, 3))
	return disk.ID{User: user, Name: short}
}
