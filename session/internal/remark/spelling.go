package remark

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// lookalikes are what word processors and web pages put in place of plain characters.
var lookalikes = []struct{ characters, name, meant string }{
	{"“”„‟″", "a curly quote", `a straight "`},
	{"‘’‚‛′´", "a curly quote", "a straight '"},
	{"‐‑‒–—―−", "a typographic dash", "a plain -"},
	{"…", "an ellipsis", "three dots"},
	{"×∗", "a multiplication sign", "*"},
	{"\u00a0", "a no-break space", "a plain space"},
}

func pointOutLookalike(word string) string {
	if !utf8.ValidString(word) {
		// What is not UTF-8 was most likely saved on Windows.
		word, _ = charmap.Windows1252.NewDecoder().String(word)
	}
	for _, r := range word {
		for _, l := range lookalikes {
			if strings.ContainsRune(l.characters, r) {
				return fmt.Sprintf("it has %s (%c, %[2]U); type %s in its place", l.name, r, l.meant)
			}
		}
	}
	return ""
}

// maxWord bounds the work of comparing names.
const maxWord = 64

// nearMiss returns what was probably meant by an unknown word, or "". Among
// equally near names, the first wins.
func nearMiss(unknown string, words []string) string {
	if len(unknown) > maxWord {
		return ""
	}
	folded := strings.ToLower(unknown)
	// In a name of one or two characters, one slip leaves too little to go by.
	meant, best := "", 1+min(len(unknown)/3, 1)+min(len(unknown)/8, 1)
	for _, word := range words {
		if word == unknown || len(word) > len(unknown)+best || len(word) < len(unknown)-best {
			continue
		}
		if slips := distance(folded, strings.ToLower(word)); slips < best {
			meant, best = word, slips
		}
	}
	if best == 0 {
		return meant
	}
	if parted := missingSpace(unknown, words); parted != "" {
		return parted + " (with a space)"
	}
	return meant
}

// missingSpace finds the beginner's slip of writing a sign against its
// neighbour, as in `:square`, `dup;` or `."hello`.
func missingSpace(unknown string, words []string) string {
	known := func(name string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, name) })
	}
	for _, opener := range []string{`."`, `s"`, `.(`, ":", "(", `\`} {
		if n := len(opener); len(unknown) > n+1 && strings.EqualFold(unknown[:n], opener) && known(opener) {
			return unknown[:n] + " " + unknown[n:]
		}
	}
	if rest, closed := strings.CutSuffix(unknown, ";"); closed && known(rest) && known(";") {
		return rest + " ;"
	}
	return ""
}

// distance counts the characters to add, drop, change or swap to turn a into b.
func distance(a, b string) int {
	var twoAbove, above []int
	for i := range len(a) + 1 {
		row := make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			default:
				row[j] = 1 + min(above[j], row[j-1], above[j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					row[j] = min(row[j], 1+twoAbove[j-2])
				}
			}
		}
		twoAbove, above = above, row
	}
	return above[len(b)]
}
