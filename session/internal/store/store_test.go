package store

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/klauspost/compress/snappy"

	"forthbay/emulator"
	"forthbay/internal/testenv"
)

func sample(age time.Duration) *Record {
	return &Record{
		Summary:    Summary{Type: "toy", Age: age, Paused: true, Counters: Counters{1, 2, 3, 4, 5}},
		Scrollback: []byte(" ok\r\n"), Input: []byte("1 2 +"),
		State: emulator.Snapshot{"memory": bytes.Repeat([]byte{0, 255}, 500), "empty": {}},
	}
}

func TestRoundTrip(t *testing.T) {
	got, err := Decode(Encode(sample(7)), math.MaxInt)
	if err != nil || !reflect.DeepEqual(got, sample(7)) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestEveryCutAndFlipIsDamage(t *testing.T) {
	file := Encode(sample(7))
	for i := range file {
		if _, err := Decode(file[:i], math.MaxInt); !errors.Is(err, ErrDamaged) {
			t.Fatalf("cut to %d bytes: %v", i, err)
		}
		for bit := range 8 {
			flipped := bytes.Clone(file)
			flipped[i] ^= 1 << bit
			if _, err := Decode(flipped, math.MaxInt); !errors.Is(err, ErrDamaged) {
				t.Fatalf("bit %d of byte %d flipped: %v", bit, i, err)
			}
		}
	}
}

func TestReadRefusesEarly(t *testing.T) {
	thenFail := func(start string) io.Reader {
		return io.MultiReader(strings.NewReader(start), iotest.ErrReader(errors.New("read too far")))
	}
	for name, tt := range map[string]struct {
		stream io.Reader
		want   error
	}{
		"another kind of file": {thenFail("#!/bin/sh\n"), ErrDamaged},
		"too long":             {thenFail(magic + strings.Repeat("x", 500)), ErrTooLarge},
		"unpacks too far":      {bytes.NewReader(Encode(sample(7))), ErrTooLarge},
		"newer":                {bytes.NewReader(frame(version+1, nil)), ErrNewer},
	} {
		if _, err := Read(tt.stream, 500); !errors.Is(err, tt.want) {
			t.Errorf("%s: %v, want %v", name, err, tt.want)
		}
	}
}

func TestConsoleLogRotates(t *testing.T) {
	f := Folder{dir: t.TempDir()}
	log := f.ConsoleLog()
	defer log.Close()
	for _, piece := range strings.Fields("aa aa bb bb cc cc dd dd ee") {
		testenv.Must(t, log.Append([]byte(piece), 4))
	}
	for suffix, want := range map[string]string{"": "ee", ".1": "dddd", ".2": "cccc", ".3": "bbbb", ".4": ""} {
		if got, _ := os.ReadFile(f.path(logFile + suffix)); string(got) != want {
			t.Errorf("%s%s holds %q, want %q", logFile, suffix, got, want)
		}
	}
}

// The input is wrapped in a good frame, or the checksum would stop nearly all of it.
func FuzzDecode(f *testing.F) {
	packed, _ := unframe(Encode(sample(7)))
	body, _ := snappy.Decode(nil, packed)
	f.Add(body)
	f.Add(packed)
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, file := range [][]byte{data, frame(version, data), frame(version, snappy.Encode(nil, data))} {
			record, err := Decode(file, 1<<20)
			if err != nil {
				continue
			}
			if again, err := Decode(Encode(record), math.MaxInt); err != nil || !reflect.DeepEqual(again, record) {
				t.Errorf("%+v was stored as %+v, %v", record, again, err)
			}
		}
	})
}
