package recording

import (
	"bytes"
	"encoding/json"
	"testing"
	"time"
)

func TestCast(t *testing.T) {
	var timing Timing
	output, at := "", time.Unix(1_000_000, 0)
	for _, piece := range []struct {
		pause time.Duration
		text  string
	}{{0, "gone"}, {time.Second, "cut ok\r\n"}, {250 * time.Millisecond, "a"}, {time.Millisecond, "b\xc3"}, {time.Second, "\xa9\xff"}} {
		output, at = output+piece.text, at.Add(piece.pause)
		timing.Note(len(piece.text), at)
	}
	recent := []byte(output[len("gonecut "):])
	stored := Decode(timing.Encode(len(recent)))
	want := `{"version":2,"width":80,"height":24,"timestamp":1000001,"idle_time_limit":2,"title":"m"}
[0.000, "o", "ok\r\n"]
[0.250, "o", "ab"]
[1.251, "o", "é\ufffd"]
`
	for _, timing := range []Timing{timing, stored} {
		if got := string(timing.Cast(recent, "m", 80, 24)); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte{5, 1, 20, 3}, []byte("a\xc3\xa9b"))
	f.Fuzz(func(t *testing.T, data, output []byte) {
		timing := Decode(data)
		for line := range bytes.Lines(timing.Cast(output, "m", 80, 24)) {
			if !json.Valid(line) {
				t.Errorf("%q is no JSON", line)
			}
		}
	})
}
