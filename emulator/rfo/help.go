package rfo

import (
	_ "embed"
	"strings"

	"forthbay/internal/help"
)

const helpCommand = "!help"

//go:embed help.txt
var helpText string

var book = help.Lazy(helpText)

func helpOn(topic string) string {
	if _, found := book().Text(topic); !found {
		if _, isCommand := book().Find("!" + topic); isCommand {
			topic = "!" + topic
		}
	}
	text, _ := book().Text(topic)
	return text
}

// helpTopic reports whether a line asks for help, and on what. No program can
// start with the word, so it needs no "!" unless a paste is open.
func helpTopic(line string, inPaste bool) (topic string, asks bool) {
	word, topic, _ := strings.Cut(line, " ")
	return strings.TrimSpace(topic), word == helpCommand || !inPaste && strings.EqualFold(word, "help")
}
