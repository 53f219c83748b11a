// Package recording knows when a machine's recent output was printed, and
// writes that output as an asciicast.
package recording

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"
)

const (
	// Output that comes within grain of a burst's start belongs to that burst.
	grain     = 10 // milliseconds
	maxBursts = 4096
	// idleLimit asks players to shorten longer pauses, in seconds.
	idleLimit = 2
)

// A Timing is the times of the latest output. Its zero value knows none.
type Timing struct{ bursts []burst }

type burst struct {
	at   int64 // in milliseconds since 1970
	size int64
}

// Note records that size bytes were printed.
func (t *Timing) Note(size int, when time.Time) {
	at := when.UnixMilli()
	if n := len(t.bursts); n > 0 && at < t.bursts[n-1].at+grain {
		t.bursts[n-1].size += int64(size)
		return
	}
	if len(t.bursts) == maxBursts {
		t.bursts = slices.Delete(t.bursts, 0, maxBursts/4)
	}
	t.bursts = append(t.bursts, burst{at, int64(size)})
}

// last returns the bursts that make up exactly the last size bytes. Output that
// is older than all of them joins the first.
func (t *Timing) last(size int) []burst {
	first, left := len(t.bursts), int64(size)
	for first > 0 && left > 0 {
		first--
		left -= t.bursts[first].size
	}
	bursts := slices.Clone(t.bursts[first:])
	if len(bursts) > 0 {
		bursts[0].size += left
	} else if size > 0 {
		bursts = []burst{{time.Now().UnixMilli(), left}}
	}
	return bursts
}

// Encode returns the times of the last size bytes, for [Decode].
func (t *Timing) Encode(size int) (data []byte) {
	var before int64
	for _, b := range t.last(size) {
		data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(b.at-before)), uint64(b.size))
		before = b.at
	}
	return data
}

// Decode reads as much of an encoded timing as makes sense.
func Decode(data []byte) (t Timing) {
	const maxValue = 1 << 48
	for at, stream := int64(0), bytes.NewReader(data); len(t.bursts) < maxBursts; {
		pause, err := binary.ReadUvarint(stream)
		size, sizeErr := binary.ReadUvarint(stream)
		if err != nil || sizeErr != nil || pause > maxValue || size > maxValue {
			break
		}
		at += int64(pause)
		t.bursts = append(t.bursts, burst{at, int64(size)})
	}
	return t
}

type header struct {
	Version   int    `json:"version"`
	Width     int    `json:"width"`
	Height    int    `json:"height"`
	Timestamp int64  `json:"timestamp,omitempty"`
	IdleLimit int    `json:"idle_time_limit"`
	Title     string `json:"title"`
}

// Cast returns the latest output as an asciicast of version 2. That format holds
// only Unicode, so a byte that is no UTF-8 becomes U+FFFD.
func (t *Timing) Cast(output []byte, title string, width, height int) []byte {
	bursts, h := t.last(len(output)), header{Version: 2, Width: width, Height: height, IdleLimit: idleLimit, Title: title}
	if len(bursts) > 0 {
		h.Timestamp = bursts[0].at / 1000
	}
	file, _ := json.Marshal(h) // plain fields cannot fail
	file = append(file, '\n')
	start, end := 0, 0
	for _, b := range bursts {
		end += int(b.size)
		cut := end
		for cut < len(output) && cut > max(start, end-utf8.UTFMax+1) && !utf8.RuneStart(output[cut]) {
			cut-- // a character that has come in pieces goes with the last of them
		}
		if cut > start {
			text, _ := json.Marshal(string(output[start:cut]))
			file = fmt.Appendf(file, "[%.3f, \"o\", %s]\n", float64(b.at-bursts[0].at)/1000, text)
		}
		start = cut
	}
	return file
}
