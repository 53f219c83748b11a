package image

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator/cpm/internal/disk"
)

var large, eightInch = formats[0], formats[1]

// entry takes the bytes of the block map.
func entry(name string, extent, records int, blocks ...byte) (e disk.Entry) {
	*e.Name(), _ = disk.ParseName(name)
	e.SetExtent(extent)
	e[disk.RC] = byte(records)
	copy(e[disk.Map:], blocks)
	return e
}

// blank returns a disk on which nothing but these entries has been written.
func blank(f format, entries ...disk.Entry) []byte {
	data := bytes.Repeat([]byte{unused}, 256_256)
	for i, e := range entries {
		copy(f.record(data, i/4)[i%4*entrySize:], e[:])
	}
	return data
}

func outcome(data []byte) string {
	files, err := Read(data)
	if err != nil {
		return err.Error()
	}
	var sizes []string
	for id := range maps.Keys(files) {
		sizes = append(sizes, fmt.Sprint(id.Name, "=", len(files[id])))
	}
	slices.Sort(sizes)
	return fmt.Sprint(sizes)
}

func TestDirectories(t *testing.T) {
	good := entry("GOOD", 0, 9, 2, 3)
	for _, c := range []struct {
		name string
		data []byte
		want string
	}{
		{"an empty disk", blank(eightInch), "[]"},
		{"an empty disk that boots", append(bytes.Repeat([]byte{0xC3}, 6656), blank(eightInch)[6656:]...), "[]"},
		{"a file with holes", blank(eightInch, entry("R", 0, 0), entry("R", 2, 9, 0, 7)), "[R=33920]"},
		{"an extent that is begun and empty", blank(large, entry("F", 1, 0, 8, 0, 9, 0, 10, 0, 11, 0)), "[F=16384]"},
		{"a batch file that is half done", blank(eightInch, entry("$$$.SUB", 0, 1, 2, 3)), "[$$$.SUB=128]"},
		{"a block of two files", blank(eightInch, good, entry("BAD", 0, 1, 3)), "GOOD and BAD both have block 3"},
		{"a block twice in one", blank(large, entry("BAD", 0, 33, 8, 0, 8, 0)), "BAD and BAD both have block 8"},
		{"an entry twice", blank(eightInch, good, entry("GOOD", 0, 1, 4)), "lists a part of GOOD twice"},
		{"both extents of an entry apart", blank(large, entry("BAD", 0, 1, 8), entry("BAD", 1, 0, 9)), "lists a part of BAD twice"},
		{"too many records", blank(eightInch, entry("BAD", 0, 9, 2)), "the length of BAD"},
		{"too few", blank(eightInch, entry("BAD", 0, 8, 2, 3)), "the length of BAD"},
		{"no first entry", blank(eightInch, good, entry("BAD", 1, 1, 4)), "lacks the start of BAD"},
		{"a block beyond the disk", blank(eightInch, good, entry("BAD", 0, 1, 250)), "entry 2 of its directory makes no sense"},
		{"a block of the directory", blank(large, entry("BAD", 0, 1, 3)), "entry 1 of its directory makes no sense"},
		{"a count beyond an extent", blank(eightInch, entry("BAD", 0, 129, 2)), "entry 1 of its directory makes no sense"},
	} {
		if got := outcome(c.data); !strings.Contains(got, c.want) {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}

// The one entry makes sense in the large format too, with its data elsewhere.
func TestABlankSystemTrackIsNoDirectory(t *testing.T) {
	data := blank(eightInch, entry("ONE", 0, 1, 40))
	copy(eightInch.record(data, 40*8), "right")
	files, err := Read(data)
	if got := files[idOf(new(entry("ONE", 0, 0)))]; err != nil || !bytes.HasPrefix(got, []byte("right")) {
		t.Errorf("got %.9q and %v", got, err)
	}
}

// FuzzRead checks that the files hold no more than the disk does, but for holes.
func FuzzRead(f *testing.F) {
	for _, entries := range [][2]disk.Entry{
		{entry("A", 0, 9, 2, 3), entry("B", 0, 1, 4)},
		{entry("A", 0, 0), entry("A", 3, 1, 0, 0, 0, 0, 0, 0, 0, 0, 9)},
	} {
		f.Add(slices.Concat(entries[0][:], entries[1][:]))
	}
	f.Fuzz(func(t *testing.T, entries []byte) {
		for _, format := range formats {
			data := blank(format)[:64<<10]
			for i := 0; i*disk.RecordSize < min(len(entries), 1024); i++ {
				copy(format.record(data, i), entries[i*disk.RecordSize:])
			}
			files, _ := Read(data)
			held := 0
			for _, content := range files {
				held += bytes.Count(content, []byte{unused})
			}
			if held > len(data) {
				t.Errorf("the files hold %d bytes of a disk that has %d", held, len(data))
			}
		}
	})
}
