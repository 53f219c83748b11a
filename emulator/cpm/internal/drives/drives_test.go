package drives

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/internal/testenv"
)

func saved(s *Drives) emulator.Snapshot {
	snapshot := emulator.Snapshot{}
	s.Save(snapshot)
	return snapshot
}

func loaded(s *Drives, snapshot emulator.Snapshot) (*Drives, error) {
	next, l := New(s.disks.Limit, s.fetch), &stored.Loader{Snapshot: snapshot}
	next.Load(l)
	return next, l.Commit()
}

func write(t *testing.T, s *Drives, name string, data []byte) {
	t.Helper()
	if err := s.WriteFile('A', name, data); err != nil {
		t.Fatal(err)
	}
}

func expectFile(t *testing.T, s *Drives, name string, want []byte) {
	t.Helper()
	if got, err := s.ReadFile('a', name); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s: %d bytes and %v, want the %d that were written", name, len(got), err, len(want))
	}
}

func TestFilesComeBackAsTheyWentIn(t *testing.T) {
	s := New(emulator.DefaultDriveSize, nil)
	for _, size := range []int{0, 1, 127, 128, 129, 4095, 4096, 4097, 16384, 16385, 32768, 32769, 2040 * 4096, 600_001} {
		data := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(data)
		write(t, s, "my_file.1", data)
		var err error
		if s, err = loaded(s, saved(s)); err != nil {
			t.Fatal(err)
		}
		expectFile(t, s, "My_File.1", data)
		if got, want := fmt.Sprint(s.Files('A')), fmt.Sprintf("[{MY_FILE.1 %d}]", size); got != want {
			t.Errorf("files: %s, want %s", got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	s := New(10, nil)
	write(t, s, "KEPT", []byte("12345678"))
	for _, name := range []string{"", ".", "..", "*.COM", "/A", "A/", "A//B", "A/../B", `A\B`, "B:X", "\xC9", "A\x00", strings.Repeat("x", 256)} {
		if err := s.WriteFile('A', name, nil); !errors.Is(err, fs.ErrInvalid) {
			t.Errorf("the name %q: %v, want the rule", name, err)
		}
	}
	if err := s.WriteFile('Q', "X", nil); !errors.Is(err, fs.ErrInvalid) {
		t.Errorf("drive Q: %v", err)
	}
	if _, err := s.ReadFile('B', "KEPT"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("reading a missing file: %v", err)
	}
	if s.WriteFile('B', "X", make([]byte, 3)) == nil || s.WriteFile('A', "KEPT", make([]byte, 11)) == nil {
		t.Error("the drives took more than their limit")
	}
	s.SetLimit(1 << 30)
	if s.WriteFile('A', "KEPT", make([]byte, 2040*4096+1)) == nil {
		t.Error("a drive took more than its blocks")
	}
	expectFile(t, s, "KEPT", []byte("12345678"))
	if err := s.RemoveFile('A', "kept"); err != nil || !errors.Is(s.RemoveFile('A', "kept"), fs.ErrNotExist) {
		t.Errorf("after removal: %v, files %v", err, s.Files('A'))
	}
	s.SetLimit(10)
	write(t, s, "FULL", make([]byte, 10))
}

func TestNamesThatOnlyAGuestCanMake(t *testing.T) {
	s := New(100, nil)
	for _, name := range []string{"lower   bas", "../../X    ", "           ", "HIDDEN  C\xCFM"} {
		s.Disk(0).Create(0, disk.Name([]byte(name)), 0)
	}
	s.Disk(0).Create(1, disk.Name([]byte("USER1      ")), 0)
	if got, want := fmt.Sprint(s.Files('A')), "[{HIDDEN.COM 0} {LOWER.BAS 0} {user1/USER1 0}]"; got != want {
		t.Errorf("files = %s, want %s", got, want)
	}
	expectFile(t, s, "LOWER.BAS", nil)
}

func TestAGuestPadsAHostsFileAndNeverChangesItsBytes(t *testing.T) {
	s, original := New(1000, nil), append(make([]byte, 0, 1000), "text"...)
	write(t, s, "F", original)
	var first disk.Record
	s.Disk(0).Read(0, 0, &first)
	s.Disk(0).Write(0, 1, &disk.Record{1})
	want := append([]byte("text"), bytes.Repeat([]byte{0x1A}, 124)...)
	if !bytes.Equal(first[:], want) || original[:5][4] != 0 {
		t.Errorf("the guest read %q, and the host's bytes are %q", first, original[:5])
	}
	expectFile(t, s, "F", append(append(want, 1), make([]byte, 127)...))
}

func TestSnapshotsShareUnchangedFiles(t *testing.T) {
	s, data := New(1<<20, nil), make([]byte, 50_000)
	write(t, s, "SAME", data)
	write(t, s, "OTHER", []byte("x"))
	before := saved(s)
	s.Disk(0).Write(2, 0, &disk.Record{'y'})
	after := saved(s)
	if &before["drive/A/0/SAME"][0] != &data[0] || &after["drive/A/0/SAME"][0] != &data[0] {
		t.Error("an unchanged file was copied")
	}
	if old, changed := before["drive/A/0/OTHER"], after["drive/A/0/OTHER"]; string(old) != "x" || changed[0] != 'y' {
		t.Errorf("the changed file went from %q to %q", old, changed)
	}
}

// A guest can write anything into the directory through the BIOS.
func TestARandomDirectorySurvivesASnapshot(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	s := New(1<<20, nil)
	rounds := 100
	if testing.Short() {
		rounds = 10
	}
	for range rounds {
		var sector disk.Record
		for i := range sector {
			sector[i] = []byte{0, 0, 1, 8, 9, 'A', 0xE5, byte(random.Uint32())}[random.IntN(8)]
		}
		for i := 0; i < disk.RecordSize; i += len(disk.Entry{}) {
			copy(sector[i+1:], "ABC"[random.IntN(3):][:1]+"          ")
		}
		s.Disk(0).WriteSector([]int{0, 1, 256, 290}[random.IntN(4)], &sector)
		restored, err := loaded(s, saved(s))
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range s.Files('A')[:min(1, len(s.Files('A')))] {
			data, _ := s.ReadFile('A', file.Name)
			expectFile(t, restored, file.Name, data)
		}
	}
}

func TestEditsInPlaceAreExactToTheByte(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	s, original := New(200_000, nil), noise(5000)
	want := bytes.Clone(original)
	write(t, s, "a-long-name", original)
	for range 300 {
		at := []int{0, 128, 4096, 16384, 32768, 65536, len(want)}[random.IntN(7)] + random.IntN(3)*random.IntN(100)
		want = append(want, make([]byte, max(at-len(want), 0))...)
		if random.IntN(3) == 0 {
			want = want[:at]
			testenv.Must(t, s.Truncate('A', "a-long-name", at))
		} else {
			data := noise(1 + random.IntN(300))
			want = append(want, data[copy(want[at:], data):]...)
			testenv.Must(t, s.WriteAt('A', "a-long-name", data, at))
		}
		expectFile(t, s, "a-long-name", want)
		if random.IntN(10) == 0 {
			s, _ = loaded(s, saved(s))
		}
	}
	if s.WriteAt('A', "a-long-name", make([]byte, 200_001), 0) == nil || !bytes.Equal(original, noise(5000)) {
		t.Error("a write went beyond the limit, or into the host's bytes")
	}
	expectFile(t, s, "a-long-name", want)
	testenv.Must(t, s.Truncate('A', "a-long-name", 0))
	write(t, s, "ALL", make([]byte, 200_000))
}
