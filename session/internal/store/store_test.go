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
		Type: "toy", Age: age, Paused: true, Counters: Counters{1, 2, 3, 4, 5},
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

func TestLoad(t *testing.T) {
	garbage := []byte("garbage")
	for _, tt := range []struct {
		name            string
		state, previous []byte // nil leaves the file as saved; empty removes it
		wantAge         time.Duration
		wantAside       int
		wantErr         error
	}{
		{name: "whole", wantAge: 2},
		{name: "a crash between the renames", state: []byte{}, wantAge: 1},
		{name: "newest damaged", state: garbage, wantAge: 1, wantAside: 1},
		{name: "both damaged", state: garbage, previous: garbage, wantAside: 2},
		{name: "newer version", state: frame(version+1, nil), wantErr: ErrNewer},
	} {
		t.Run(tt.name, func(t *testing.T) {
			f := Folder(t.TempDir())
			testenv.Must(t, errors.Join(f.Save(sample(1)), f.Save(sample(2))))
			for name, content := range map[string][]byte{stateFile: tt.state, previousFile: tt.previous} {
				if len(content) > 0 {
					testenv.Must(t, os.WriteFile(f.path(name), content, 0o600))
				} else if content != nil {
					testenv.Must(t, os.Remove(f.path(name)))
				}
			}
			var age time.Duration
			var aside []string
			err := f.Load(func(r *Record) error { age = r.Age; return nil }, func(to string, _ error) { aside = append(aside, to) })
			if !errors.Is(err, tt.wantErr) || age != tt.wantAge || len(aside) != tt.wantAside {
				t.Fatalf("loaded generation %d, set aside %v, error %v", age, aside, err)
			}
			testenv.Must(t, errors.Join(f.Save(sample(3)), f.Save(sample(4))))
			for _, path := range aside {
				if kept, _ := os.ReadFile(path); !bytes.Equal(kept, garbage) {
					t.Errorf("%s holds %q after later saves", path, kept)
				}
			}
		})
	}
}

func TestFullDiskLeavesBothGenerations(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	f := Folder(t.TempDir())
	testenv.Must(t, errors.Join(f.Save(sample(1)), f.Save(sample(2)), os.Symlink("/dev/full", f.path(".state.new"))))
	if err := f.Save(sample(3)); err == nil || !strings.Contains(err.Error(), "no space left") {
		t.Fatalf("saving to a full disk: %v", err)
	}
	for name, want := range map[string]time.Duration{stateFile: 2, previousFile: 1} {
		if r, err := readRecord(f.path(name)); err != nil || r.Age != want {
			t.Errorf("%s: %+v, %v", name, r, err)
		}
	}
}

func TestConsoleLogRotates(t *testing.T) {
	f := Folder(t.TempDir())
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
