package recovery

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

func sampleFile(f *testing.F, format, machine, name string) []byte {
	data, err := os.ReadFile(filepath.Join("../../testdata", format, "machines", machine, name))
	testenv.Must(f, err)
	return data
}

// patched returns data with patch in the place of cut bytes.
func patched(data []byte, at, cut uint16, patch []byte) []byte {
	from := int(at) % (len(data) + 1)
	return slices.Concat(data[:from], patch, data[min(from+int(cut), len(data)):])
}

// Whatever happens to one file of a folder, the machine is found as it was or a
// loss is reported, and a second start finds the same.
func FuzzFolder(f *testing.F) {
	typ, err := catalog.Find("rfo")
	testenv.Must(f, err)
	names, files := []string{"journal", "state"}, map[string][]byte{}
	for _, name := range names {
		files[name] = sampleFile(f, "format-2", typ.Name, name)
	}
	whole, err := Read(bytes.NewReader(files["journal"]), 1<<20, catalog.Find)
	testenv.Must(f, err)
	f.Add(false, uint16(2000), uint16(1), []byte{0})
	f.Add(false, uint16(3000), uint16(math.MaxUint16), []byte{})
	f.Add(true, uint16(20), uint16(0), []byte("more"))
	f.Fuzz(func(t *testing.T, cover bool, at, cut uint16, patch []byte) {
		dir := t.TempDir()
		folder := filepath.Join(dir, "machines", "m")
		testenv.Must(t, os.MkdirAll(folder, 0o700))
		for name, data := range files {
			if cover == (name == "state") {
				data = patched(data, at, cut, patch)
			}
			testenv.Must(t, os.WriteFile(filepath.Join(folder, name), data, 0o600))
		}
		job := Job{
			Folder: store.Inspect(dir).Folder("m"), Type: typ, Damaged: func(string, error) {},
			Limits: store.Limits{Steps: 10, Room: func() int64 { return math.MaxInt64 }},
		}
		start := func() (state emulator.Snapshot, loss error) {
			found, err := job.Run()
			testenv.Must(t, err)
			defer found.Journal.Close()
			testenv.Must(t, found.Journal.Flush())
			if found.Record != nil {
				state = found.Record.State
			}
			return state, found.Loss
		}
		state, loss := start()
		if loss == nil && !maps.EqualFunc(state, whole.State, bytes.Equal) {
			t.Error("it has changed without a word")
		}
		if again, _ := start(); !maps.EqualFunc(again, state, bytes.Equal) {
			t.Error("the second start finds another state")
		}
	})
}

// An export may come from a stranger, who can mend its checksum. It is refused, or
// gives a guest that runs and whose state can be stored again.
func FuzzExport(f *testing.F) {
	var records []*store.Record
	for i, typ := range catalog.Types() {
		for j, file := range [][]byte{sampleFile(f, "format-1", typ.Name, "state"), sampleFile(f, "format-2", typ.Name, "journal")} {
			r, err := Read(bytes.NewReader(file), 1<<24, catalog.Find)
			testenv.Must(f, err)
			records = append(records, r)
			f.Add(uint8(2*i+j), uint8(0), uint16(0), uint16(1), []byte{1})
		}
	}
	f.Fuzz(func(t *testing.T, record, part uint8, at, cut uint16, patch []byte) {
		crafted := *records[int(record)%len(records)]
		crafted.State = maps.Clone(crafted.State)
		name := slices.Sorted(maps.Keys(crafted.State))[int(part)%len(crafted.State)]
		crafted.State[name] = patched(crafted.State[name], at, cut, patch)
		r, err := Read(bytes.NewReader(store.Encode(&crafted)), 1<<24, catalog.Find)
		testenv.Must(t, err)
		typ, err := catalog.Find(r.Type)
		testenv.Must(t, err)
		guest, err := timeline.NewGuest(typ, emulator.Options{}, r.State)
		if errors.Is(err, timeline.ErrBadState) {
			return
		}
		testenv.Must(t, err)
		var live timeline.Timeline
		live.Install(guest, r.Age)
		live.Run(timeline.Input{Bytes: []byte("!1 .\r")}, 20_000)
		live.Break()
		live.Run(timeline.Input{At: 5}, 20_000)
		_, err = timeline.NewGuest(typ, emulator.Options{}, live.Snapshot())
		testenv.Must(t, err)
	})
}
