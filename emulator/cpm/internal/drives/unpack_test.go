package drives

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/image"
	"forthbay/internal/testenv"
)

const diskdefs = `diskdef forthbay
  seclen 128
  tracks 1024
  sectrk 64
  blocksize 4096
  maxdir 1024
  skew 1
  boottrk 0
  os 2.2
end
`

var imageFiles = map[string]int{"EMPTY": 0, "ONE.TXT": 1, "RECORD.COM": 128, "EXTENT.DAT": 16384, "BIG.DAT": 100_001, "GAME.COM": 33_000}

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(data)
	return data
}

// madeByCpmtools returns an image of imageFiles.
func madeByCpmtools(t *testing.T, format string, user int) []byte {
	dir := t.TempDir()
	if format == "forthbay" {
		testenv.Must(t, os.WriteFile(filepath.Join(dir, "diskdefs"), []byte(diskdefs), 0o600))
	}
	run := func(program string, args ...string) {
		command := exec.Command(testenv.Program(t, program), append([]string{"-f", format, "disk.img"}, args...)...)
		command.Dir = dir
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", program, err, output)
		}
	}
	run("mkfs.cpm")
	var names []string
	for _, name := range slices.Sorted(maps.Keys(imageFiles)) {
		testenv.Must(t, os.WriteFile(filepath.Join(dir, name), noise(imageFiles[name]), 0o600))
		names = append(names, name)
	}
	// In one call: with no reserved track, a second would take the directory for a boot sector.
	run("cpmcp", append(names, fmt.Sprint(user, ":"))...)
	return []byte(testenv.Text(t, filepath.Join(dir, "disk.img")))
}

func TestImagesFromCpmtools(t *testing.T) {
	for _, c := range []struct {
		format         string
		fullSize, user int
		folder         string
	}{{"ibm-3740", 256_256, 0, ""}, {"ibm-3740", 256_256, 15, "user15/"}, {"forthbay", 8 << 20, 0, ""}} {
		t.Run(c.format, func(t *testing.T) {
			short := madeByCpmtools(t, c.format, c.user)
			full := append(bytes.Clone(short), bytes.Repeat([]byte{0xE5}, c.fullSize-len(short))...)
			s := New(emulator.DefaultDriveSize, nil)
			for _, upload := range []func() error{
				func() error { return s.WriteFile('A', "disk.img", short) },
				func() error { return s.WriteFile('A', "disk.img", full) },
				func() error {
					return errors.Join(s.WriteFile('A', "d.dsk.filepart", short), s.Rename('A', "d.dsk.filepart", 'A', "d.dsk"))
				},
			} {
				testenv.Must(t, upload())
				for name, size := range imageFiles {
					expectFile(t, s, c.folder+name, noise(size))
					testenv.Must(t, s.RemoveFile('A', c.folder+name))
				}
			}
			expectFile(t, s, "d.dsk", short)
			if err := s.WriteFile('B', "cut.img", short[:len(short)/2]); err == nil || !strings.Contains(err.Error(), "cut short") || s.Files('B') != nil {
				t.Errorf("half an image: %v, and files %v", err, s.Files('B'))
			}
		})
	}
}

func TestOtherDataIsNoImage(t *testing.T) {
	for _, data := range [][]byte{nil, noise(256_256), make([]byte, 256_256), bytes.Repeat([]byte("a line of text\r\n"), 9000)} {
		if _, err := ReadImage(data); !errors.Is(err, image.ErrFormat) {
			t.Errorf("%.20q: %v", data, err)
		}
		s := New(1<<20, nil)
		write(t, s, "PHOTO.IMG", data)
		expectFile(t, s, "PHOTO.IMG", data)
	}
}

// FuzzImage puts any entries into the directory of each format.
func FuzzImage(f *testing.F) {
	f.Add([]byte("\x00PL/I    com\x00\x05\x00\x09\x02\x03" + strings.Repeat("\x00", 14)))
	f.Add([]byte("\x03HOLES      \x05\x00\x01\x80\x00\x00\x09" + strings.Repeat("\x00", 13)))
	f.Fuzz(func(t *testing.T, entries []byte) {
		for _, directory := range []int{0, 2 * 26 * 128} {
			data := bytes.Repeat([]byte{0xE5}, 50_000)
			copy(data[directory:], entries)
			files, _ := ReadImage(data)
			for name := range files {
				if _, ok := ownID(name); !ok {
					t.Errorf("the name %q is not CP/M's", name)
				}
			}
		}
	})
}
