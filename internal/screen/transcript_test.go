package screen

import "testing"

func TestTranscript(t *testing.T) {
	for output, want := range map[string]string{
		"one\r\n\r\ntwo":                       "one\n\ntwo\n",
		"dupp\b \b *\r\n":                      "dup *\n",
		"2 +\x1b[3D1 2 +\r\n":                  "1 2 +\n",
		"\x1b[31mred\x1b[0m \x1b]0;title\aé\n": "red é\n",
		"before\x1b[2J\x1b[Hafter\n":           "before\nafter\n",
	} {
		if got := Transcript([]byte(output)); got != want {
			t.Errorf("%q: got %q, want %q", output, got, want)
		}
	}
}
