package roster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gosimple/unidecode"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

const maxNameLength = 200

var (
	namedAddress = lazy(`^([^@]+?)[ ,;<]+([^\s,;<>]+@[^\s,;<>]+)>?$`)
	bullet       = lazy(`^(?:\d+[.)]|[-*•]) (.)`)
	colourCode   = lazy(`\x1b\[[0-9;]*[A-Za-z]`)
	// textFormula is how exports keep a spreadsheet from converting a cell.
	textFormula  = lazy(`^="([^"]*)"$`)
	formulaError = lazy(`^(#(N/A|NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|ERROR!)|Err:\d+)$`)
	lostLetters  = lazy(`\x{FFFD}|\?\?|\pL\?\pL|Ã[¡-¿]`)
	title        = lazy(`(?i):$|^[\pL ]+: |\pL.* \(?(19|20)\d\d\b|\b(19|20)\d\d\b.* \pL|` +
		`^[\pL\d -]*\b(roster|(class|student|name) ?list|list of|semester)\b|^(class|group|section|course|page) (\pL*\d|\pL$)|` +
		`^(printed|generated|exported|downloaded) (at|by|from|on) `)
	total      = lazy(`(?i)^((sub|grand )?total|count|(class )?average|median|summe|gesamt|points possible)(:| \d| students|$)|^\d+ (students|rows)$`)
	notInSlugs = lazy(`[^a-z0-9]+`)
	// noMark stands for a missing address or number, or is a number that a spreadsheet has rounded.
	noMark = lazy(`(?i)^([^\pL\pN]*|#?n/?a|none|null|tb[acd]|unknown|0+|\d([.,]\d+)?e\+\d+)$`)
	// paddedNumber has the zeros that a spreadsheet adds or drops when it saves a file again.
	paddedNumber = lazy(`^0*(\d+)(?:[.,]0+)?$`)
)

func isTitle(cell string) bool { return title().MatchString(cell) }
func isTotal(cell string) bool { return total().MatchString(cell) }

// asMark returns "" for an address or number that tells nobody apart.
func asMark(cell string) string { return noMark().ReplaceAllString(cell, "") }

// number is the same for each way to write one ID.
func (p Person) number() string { return paddedNumber().ReplaceAllString(p.ID, "$1") }

// formulaStarts make a spreadsheet run a cell. East Asian versions also take the wide forms.
const formulaStarts = "=+-@＝＋－＠"

// AsText returns a CSV cell that a spreadsheet shows as it is.
func AsText(cell string) string {
	if strings.IndexAny(cell, formulaStarts) == 0 {
		return "'" + cell
	}
	return cell
}

// cleanCell leaves what a person sees, so that nothing in it acts on a terminal.
func cleanCell(cell string) string {
	cell = strings.Map(func(r rune) rune {
		const joiners = "\u200c\u200d" // a part of Persian and Indic spelling
		if !unicode.IsSpace(r) && unicode.In(r, unicode.Cc, unicode.Cf) && !strings.ContainsRune(joiners, r) {
			return -1
		}
		return r
	}, colourCode().ReplaceAllString(cell, ""))
	cell = textFormula().ReplaceAllString(strings.TrimSpace(cell), "$1")
	if rest, quoted := strings.CutPrefix(cell, "'"); quoted && AsText(rest) == cell {
		cell = rest
	}
	return norm.NFC.String(strings.Join(strings.Fields(cell), " "))
}

func checkName(name string) error {
	switch {
	case utf8.RuneCountInString(name) > maxNameLength:
		return fmt.Errorf("%.60q and so on is too long for a name; is a closing quote missing?", name)
	case formulaError().MatchString(name):
		return fmt.Errorf("the name is the spreadsheet's error %s", name)
	case lostLetters().MatchString(name):
		return fmt.Errorf("%.60q lost letters when it was saved; mend it, and save the file as CSV UTF-8", name)
	case strings.IndexFunc(name, func(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.So) }) < 0:
		return errors.New("it has no letter or digit where the name should be")
	}
	return nil
}

// Slug returns the name in at most size lower-case ASCII letters, digits and dashes.
func (p Person) Slug(size int) string {
	name := p.Name
	if isEmail(name) {
		name, _, _ = strings.Cut(name, "@")
	}
	name = strings.ReplaceAll(strings.ToLower(unidecode.Unidecode(name)), "'", "")
	slug := cmp.Or(strings.Trim(notInSlugs().ReplaceAllString(name, "-"), "-"), "student")
	return strings.TrimRight(slug[:min(len(slug), size)], "-")
}

// key is the same for each way to write one name.
func (p Person) key() string {
	name := p.Name
	if last, first, inverted := strings.Cut(name, ","); inverted {
		name = first + " " + last
	}
	return cases.Fold().String(strings.Join(strings.Fields(strings.ReplaceAll(name, "’", "'")), " "))
}

// SameName reports whether two people are called the same.
func SameName(a, b Person) bool { return a.key() == b.key() }

func shareWord(a, b Person) bool {
	words := strings.Fields(b.key())
	return slices.ContainsFunc(strings.Fields(a.key()), func(word string) bool { return slices.Contains(words, word) })
}
