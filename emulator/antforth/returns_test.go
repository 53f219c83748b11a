package antforth

import (
	"fmt"
	"strings"
	"testing"
)

// A program may lay down anything between its words, so the survey meets any bytes.
func FuzzSurvey(f *testing.F) {
	phrases := []string{">R", "R>", "2>R", "I", "J", "UNLOOP", "EXIT", "IF", "THEN", "BEGIN", "UNTIL", "DO", "LOOP", `S" x"`, "DOES>"}
	f.Add([]byte{9, 0, 10, 6})
	f.Add([]byte{11, 0, 200, 3, 201, 12, 13, 14, 2})
	f.Fuzz(func(t *testing.T, choices []byte) {
		d := boot(t)
		var source strings.Builder
		for _, choice := range choices[:min(len(choices), 60)] {
			if int(choice) < len(phrases) {
				source.WriteString(phrases[choice] + " ")
			} else {
				fmt.Fprintf(&source, "[ %d C, ] ", choice)
			}
		}
		d.Type(": T " + source.String() + ";\n")
		wantAnswer(t, d, "2 3 + .", "5 ok")
	})
}
