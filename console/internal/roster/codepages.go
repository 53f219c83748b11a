package roster

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A codePage is an encoding that spreadsheets still save in.
type codePage struct {
	name string
	// spells reports whether a word is one that the page's users could write.
	spells func(word string) bool
	// fits, unless it is nil, is a further test of the whole file.
	fits func(file []byte, text string) bool
	// settles, unless it is nil, says that a reading is too likely for any other to count.
	settles func(text string) bool
}

var codePages = []codePage{
	{name: "windows-1252", spells: inAlphabets(western...), settles: func(text string) bool { return !rareInTheWest().MatchString(text) }},
	{name: "macintosh", spells: inAlphabets(western...)},
	{name: "windows-1250", spells: inAlphabets("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüß")},
	{name: "windows-1254", spells: inAlphabets("âçğıi̇îöşûü")},
	{name: "ibm850", spells: inAlphabets(western...)},
	{name: "windows-1251", spells: matches(`^[а-яА-ЯёЁіІїЇєЄґҐўЎјЈљЉњЊћЋђЂџ]+$`), fits: hasCapitals},
	{name: "windows-1253", spells: matches(`^\p{Greek}+$`), fits: isGreek},
	{name: "windows-1255", spells: matches(`^[א-יכלמנסעפצ-ת]*[א-ת]$`)},
	{name: "windows-1256", spells: matches(`^[\x{621}-\x{64A}پچژکگ]+$`)},
	{name: "euc-kr", spells: matches(`^\p{Hangul}+$`), fits: pairsAreHigh, settles: func(text string) bool { return manyHangul().MatchString(text) }},
	{name: "gbk", spells: matches(`^\p{Han}+$`), fits: pairsAreHigh},
	{name: "big5", spells: matches(`^\p{Han}+$`), fits: func(file []byte, text string) bool { return !pairsAreHigh(file, text) && startsHigh(file) }},
	{name: "shift_jis", spells: matches(`^[\p{Han}\x{3041}-\x{30FF}]+$`), fits: func(file []byte, _ string) bool { return !startsHigh(file) }},
}

var (
	western = []string{"àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúüï", "áàâãçéêíóôõú", "àèéìòù", "àçèéíïòóúü", "åæøéöäü", "áðéíóúýþæö", "šžäöõü", "šžáéíóú"}
	// rareInTheWest is what the common letters of other pages look like in windows-1252.
	rareInTheWest = lazy(`(?i)[ýþðûšžœ]|õ[^e]|\pL[–—]\pL|\pL{2}’\p{Ll}`)
	manyHangul    = lazy(`(?s)(\p{Hangul}.*){9}`)
	strayCapital  = lazy(`\p{Ll}[^\P{Lu}A-Z]|[^\P{Lu}A-Z]\p{Lu}\p{Ll}|\p{Lu}[^\P{Lu}A-Z]\p{Ll}`)
)

// marks are what word processors and keyboards put between words.
const marks = "\u00a0\u3000‘’“”–—°º№€£´·"

func (p codePage) suits(file []byte, text string) bool {
	words := foreignWords(text)
	for _, word := range words {
		for part := range strings.FieldsFuncSeq(word, func(r rune) bool { return strings.ContainsRune(marks, r) }) {
			if len(part) > utf8.RuneCountInString(part) && !p.spells(part) || strayCapital().MatchString(part) {
				return false
			}
		}
		if strayMark().MatchString(word) {
			return false
		}
	}
	return len(words) > 0 && (p.fits == nil || p.fits(file, text))
}

var strayMark = lazy(`\pL[“”°№€£·]\pL|[№€£°]\pL|\p{Ll}[‘“]`)

// inAlphabets takes a word whose accented letters are few, and all of one language.
func inAlphabets(alphabets ...string) func(string) bool {
	return func(word string) bool {
		accented := strings.Map(func(r rune) rune {
			if r < utf8.RuneSelf {
				return -1
			}
			return unicode.ToLower(r)
		}, word)
		return (len(accented) < len(word) || utf8.RuneCountInString(word) == 1) &&
			slices.ContainsFunc(alphabets, func(letters string) bool { return strings.Trim(accented, letters) == "" })
	}
}

// hasCapitals tells a script with capitals from one without, whose letters would all be small.
func hasCapitals(_ []byte, text string) bool {
	return slices.ContainsFunc(foreignWords(text), matches(`^\p{Lu}`))
}

func isGreek(file []byte, text string) bool {
	return hasCapitals(file, text) && !slices.ContainsFunc(foreignWords(text), matches(`ς.|σ$|^\p{Lu}[α-ω]{5,}$`))
}

// The Chinese and Korean pages of Unix origin use only these bytes for a character.
const firstHigh = 0xA1

func pairsAreHigh(file []byte, text string) bool {
	high := 0
	for _, b := range file {
		if b >= firstHigh {
			high++
		}
	}
	return len(file)-utf8.RuneCountInString(text) == high/2
}

func startsHigh(file []byte) bool {
	at := slices.IndexFunc(file, func(b byte) bool { return b >= utf8.RuneSelf })
	return at >= 0 && file[at] >= firstHigh && file[at] < 0xE0
}
