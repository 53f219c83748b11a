package rforth

import (
	"bytes"
	"slices"
	"strings"

	"forthbay/emulator"
)

const lineTooLong = "line too long"

// hints holds the advice for each message that needs no more to be known.
var hints = map[string]string{
	lineTooLong:           "A line may hold 255 characters; none of this one was run.",
	"name too long":       "A name may hold 31 characters.",
	"string too long":     "A string may hold 255 bytes.",
	"unbalanced :":        "A line starts with : inside this definition, so a ; is missing above it.",
	"unbalanced BEGIN":    "A loop that begins inside an IF must end before its ELSE or THEN.",
	"unbalanced THEN":     "It has no IF.",
	"unbalanced ELSE":     "It has no IF of its own.",
	"unbalanced AGAIN?":   "It has no BEGIN.",
	"call stack overflow": "A recursion has not ended. In a redefinition, the word's own name calls the new code.",
	"bad address":         "Only memory below HERE can be used.",
	"protected address":   "That is the firmware's code. The order is: value address !",
	"out of memory":       "Memory is never given back; NATIVE Sys.Free shows what is left.",
}

// otherForths says what RFOrth has in place of words that people know from
// standard Forth. The keys are in lower case.
var otherForths = func() map[string]string {
	advice := map[string]string{}
	for words, hint := range map[string]string{
		`\`:             "A comment stands between ( and ).",
		`." s" .( type`: `A string has no spaces and no closing quote: "two_words .str prints two words.`,
		"do ?do loop +loop until while repeat again": "The only loop is BEGIN ... flag AGAIN?, which repeats while the flag is true.",
		"rot -rot nip tuck pick 2dup >r r> r@":       "Use locals: 5 => n sets one, and n pushes it.",
		"recurse":                                    "For recursion, declare the word first with EMPTY-WORD.",
		"emit":                                       "RFOrth calls it printc.",
		"exit":                                       "RFOrth calls it ret.",
		"mod":                                        "RFOrth calls it %.",
		"=":                                          "RFOrth calls it ==.",
		"<>":                                         "RFOrth calls it !=.",
		"0=":                                         "RFOrth calls it not.",
		"and":                                        "RFOrth has && for flags and & for bits.",
		"or":                                         "RFOrth has || for flags and | for bits.",
		"c@":                                         "RFOrth calls it readb.",
		"c!":                                         "RFOrth calls it writeb.",
		"include":                                    "This machine has no files; paste the text or pipe it in.",
	} {
		for word := range strings.FieldsSeq(words) {
			advice[word] = hint
		}
	}
	return advice
}()

func (g *guide) ExplainFault(r *emulator.Report) {
	g.explain(r)
	if r.Message == "data stack underflow" && slices.Contains(r.Words, "VARIABLE") {
		r.Hint = "VARIABLE takes its first value from the stack, as in 0 VARIABLE n."
	}
}

func (g *guide) ExplainError(r *emulator.Report) {
	switch g.explain(r); r.Message {
	case "unbalanced ;", "unbalanced DOES>":
		r.Hint = "A BEGIN has no AGAIN?."
		if g.byteAt(g.get(openIfs)) > 0 {
			r.Hint = "An IF has no THEN."
		}
	default:
		if strings.HasPrefix(r.Message, "unknown word ") {
			r.Unknown = g.lastWord()
			r.Hint = g.hintForUnknown(r.Unknown)
		}
		if strings.HasPrefix(r.Message, "unknown native ") {
			r.Hint = "NATIVE ? lists them."
		}
	}
	if len(r.Words) == 1 && slices.Contains(strings.Fields(r.Message), r.Words[0]) {
		r.Words = nil // it would only repeat the message
	}
	if g.compiling() {
		r.Hint = strings.TrimSpace(r.Hint + " This abandons " + g.definition() + ".")
	}
}

func (g *guide) explain(r *emulator.Report) {
	r.Words, r.Hint = g.runningWords(), hints[r.Message]
	// The firmware drops the rest of the line, which may end or begin a definition.
	rest := skipper{inDefinition: g.compiling(), inComment: g.get(inComment) != 0}
	unread := g.bytes(g.get(cursor), g.get(lineEnd))
	switch word := g.lastWord(); {
	case r.Message == lineTooLong:
		unread = g.LastLine()
	case word == ";" || r.Message == "name missing before :":
		rest.takeWord(word)
	case strings.HasSuffix(word, ";") && len(bytes.TrimSpace(unread)) == 0: // as in dup *;
		rest.takeWord(";")
	}
	rest.pass(unread)
	if rest.open() {
		r.Rest = rest.skip
	}
}

func (g *guide) hintForUnknown(word string) string {
	before := bytes.Fields(g.bytes(g.get(lineBuffer), g.get(cursor)))
	switch {
	case g.compiling() && len(before) > 1 && string(before[len(before)-2]) == ":":
		return "A ; is missing before this definition."
	case g.compiling() && word == g.text(g.get(nameBuffer)):
		return otherForths["recurse"]
	case word == "help":
		return "This machine keeps the firmware that it was made with, which has no help; a new machine has it."
	case word == g.text(g.get(createdName)):
		return "CREATE defines nothing by itself. For a buffer, write HERE 20 allot CONSTANT " + word + "."
	case strings.HasSuffix(word, `"`):
		return otherForths[`."`]
	}
	for _, e := range g.all()[len(g.visible()):] {
		if e.name == word {
			return "It is in a dictionary that is not in use; reach it with IN or DictUse."
		}
	}
	return otherForths[strings.ToLower(word)]
}
