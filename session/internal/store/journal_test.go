package store

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/internal/testenv"
)

func roomy() Limits {
	return Limits{Steps: 1000, HistorySize: 1 << 30, SnapshotsSize: 1 << 30, Room: func() int64 { return math.MaxInt64 }}
}

// noise returns bytes that cannot be compressed.
func noise(seed byte, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data) // it never fails
	return data
}

func withFile(file []byte) *Record {
	r := sample(7)
	r.State["file"] = file
	return r
}

func open(t testing.TB, f Folder, limits Limits) (j *Journal, damaged bool) {
	t.Helper()
	o, err := f.Open(limits, func(string, error) {})
	testenv.Must(t, err)
	t.Cleanup(o.Journal.Close)
	return o.Journal, o.Damaged
}

func wantRecord(t *testing.T, what string, got *Record, err error, want *Record) {
	t.Helper()
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("%s is not as it was stored: %v", what, err)
	}
}

func addStep(t testing.TB, j *Journal, number int, r *Record) {
	t.Helper()
	testenv.Must(t, j.AddStep(Step{Number: number}, r))
}

func TestBlobsOfEverySizeComeBack(t *testing.T) {
	f, whole := Folder{dir: t.TempDir()}, noise(1, 5<<20)
	j, _ := open(t, f, roomy())
	sizes := []int{0, 1, pageSize, pageSize + 1, 2 * pageSize, maxPaged, maxPaged + 1, 64*blockSize + 1, len(whole), 3000}
	for i, size := range sizes {
		addStep(t, j, i+1, withFile(whole[:size]))
	}
	testenv.Must(t, j.Sync())
	j, _ = open(t, f, roomy())
	for i, size := range sizes {
		got, err := j.StateBefore(i + 1)
		wantRecord(t, fmt.Sprint("a file of ", size), got, err, withFile(whole[:size]))
	}
}

func TestCostFollowsTheChange(t *testing.T) {
	const size, steps, added = 7 << 20, 32, 4 << 10
	j, file := NewMemoryJournal(roomy()), noise(1, size+steps*added)
	addStep(t, j, 1, withFile(file[:size]))
	before := j.Mark().Size
	for i := 1; i <= steps; i++ {
		addStep(t, j, i+1, withFile(file[:size+i*added]))
	}
	testenv.Must(t, j.AddSnapshot(Snapshot{Tag: "all"}, withFile(file)))
	if cost := (j.Mark().Size - before) / steps; cost > 2*added {
		t.Errorf("a step that adds %d bytes costs %d", added, cost)
	}
}

func TestHistoryKeepsToItsLimits(t *testing.T) {
	for name, tt := range map[string]struct {
		adjust   func(*Limits)
		wantLeft int
	}{
		"steps":        {func(l *Limits) { l.Steps = 5 }, 5},
		"size":         {func(l *Limits) { l.HistorySize = 2 << 20 }, 7},
		"one too big":  {func(l *Limits) { l.HistorySize = 1 }, 1},
		"a small disk": {func(l *Limits) { l.Room = func() int64 { return -4 << 20 } }, 8},
		"the reserve":  {func(l *Limits) { l.Room = func() int64 { return -1 << 30 } }, 3},
	} {
		t.Run(name, func(t *testing.T) {
			const steps, size = 40, 256 << 10
			f, limits := Folder{dir: t.TempDir()}, roomy()
			tt.adjust(&limits)
			j, _ := open(t, f, limits)
			for i := 1; i <= steps; i++ {
				addStep(t, j, i, withFile(noise(byte(i), size)))
			}
			testenv.Must(t, j.Tidy())
			j, _ = open(t, f, limits)
			if first, last := j.StepRange(); last != steps || last-first+1 != tt.wantLeft || j.Mark().Size > int64(tt.wantLeft+1)*size {
				t.Fatalf("steps %d to %d are left, in %d bytes", first, last, j.Mark().Size)
			}
			got, err := j.StateBefore(steps)
			wantRecord(t, "the last step", got, err, withFile(noise(steps, size)))
		})
	}
}

func TestRefusedSnapshotChangesNothing(t *testing.T) {
	limits, room := roomy(), int64(math.MaxInt64)
	limits.SnapshotsSize, limits.Room = 250<<10, func() int64 { return room }
	j := NewMemoryJournal(limits)
	add := func(tag string, seed byte) error {
		return j.AddSnapshot(Snapshot{Tag: tag}, withFile(noise(seed, 100<<10)))
	}
	testenv.Must(t, errors.Join(add("a", 1), add("same", 1), add("b", 2), add("b", 3)))
	size := j.Mark().Size
	if err := add("c", 4); !errors.Is(err, ErrQuota) {
		t.Errorf("over the quota: %v", err)
	}
	room = 1000
	if err := add("b", 4); !errors.Is(err, ErrReserve) || j.Mark().Size != size {
		t.Errorf("into the reserve: %v, and %d more bytes", err, j.Mark().Size-size)
	}
	addStep(t, j, 1, withFile(noise(4, 100<<10)))
	got, err := j.StateBefore(1)
	wantRecord(t, "a step with the refused content", got, err, withFile(noise(4, 100<<10)))
	got, err = j.LoadSnapshot("b")
	wantRecord(t, "the snapshot", got, err, withFile(noise(3, 100<<10)))
}

// Steps that come during a rewrite use chunks that it has found to be of no use.
func TestTidyBesideAWriter(t *testing.T) {
	f, limits := Folder{dir: t.TempDir()}, roomy()
	limits.Steps = 3
	j, _ := open(t, f, limits)
	state := func(step int) *Record { return withFile(noise(byte(step%9), 40<<10)) }
	steps, number := 0, 0
	f.store = &Store{Fault: func() error {
		if steps > 0 && j.mu.TryLock() {
			j.mu.Unlock()
			steps, number = steps-1, number+1
			addStep(t, j, number, state(number))
		}
		return nil
	}}
	j.medium = f
	for round := range 30 {
		for range round % 7 {
			number++
			addStep(t, j, number, state(number))
		}
		steps = round % 4
		testenv.Must(t, j.Tidy())
		steps = 0
		testenv.Must(t, j.Flush())
		again, _ := open(t, f, limits)
		for step := max(1, number-2); step <= number; step++ {
			got, err := again.StateBefore(step)
			wantRecord(t, fmt.Sprint("step ", step), got, err, state(step))
		}
	}
	if j.Mark().Generation < 10 {
		t.Errorf("the file was rewritten only %d times", j.Mark().Generation)
	}
}

// smallJournal returns a file with two checkpoints, each followed by events.
func smallJournal(t testing.TB) []byte {
	j := NewMemoryJournal(roomy())
	for age := range time.Duration(2) {
		j.AddCheckpoint(Checkpoint{Record: &Record{Summary: Summary{Age: age}, State: emulator.Snapshot{"part": {byte(age)}}}})
		j.AddEvents([]byte("a"), time.Time{})
		j.AddEvents([]byte("b"), time.Time{})
	}
	addStep(t, j, 1, &Record{})
	testenv.Must(t, j.Flush())
	return j.file.(*memoryFile).data
}

func loadBytes(data []byte) (j *Journal, damage, err error) {
	j = newJournal(memory{}, roomy())
	j.file = &memoryFile{slices.Clone(data)}
	damage, err = j.load(int64(len(data)))
	return j, damage, err
}

// newest tells what the newest usable stretch holds.
func newest(t *testing.T, j *Journal) string {
	for back := 0; ; back++ {
		s, err := j.Stretch(back)
		if errors.Is(err, ErrNoStretch) {
			return ""
		}
		if testenv.Must(t, err); s.Unreadable == nil {
			s.Updates = s.Updates[:s.Cut]
			return fmt.Sprintf("%d%s", s.State["part"][0], s.Events())
		}
	}
}

var progress = []string{"", "0", "0a", "0ab", "1", "1a", "1ab"}

func TestTornJournalKeepsAllBeforeTheTear(t *testing.T) {
	whole, reached := smallJournal(t), 0
	for size := range len(whole) {
		j, damage, err := loadBytes(whole[:size])
		at := slices.Index(progress, newest(t, j))
		if damage != nil || err != nil || at < reached {
			t.Fatalf("cut to %d bytes, it holds %q: %v, %v", size, newest(t, j), damage, err)
		}
		reached = at
		j.AddCheckpoint(Checkpoint{Record: &Record{State: emulator.Snapshot{"part": {9}}}})
		testenv.Must(t, j.Flush())
		if j, damage, _ = loadBytes(j.file.(*memoryFile).data); damage != nil || newest(t, j) != "9" {
			t.Fatalf("cut to %d bytes and added to: %v", size, damage)
		}
	}
	if reached != len(progress)-1 {
		t.Errorf("it never got beyond %q", progress[reached])
	}
}

func TestEveryFlipInAJournalIsFoundAndCostsLittle(t *testing.T) {
	whole := smallJournal(t)
	for i := range whole {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 1 << (i % 8)
		j, damage, err := loadBytes(flipped)
		got := newest(t, j)
		if damage == nil || err != nil || slices.Index(progress, got) < slices.Index(progress, "0ab") {
			t.Fatalf("with byte %d flipped it holds %q: %v, %v", i, got, damage, err)
		}
		j.due = dueForRepair
		testenv.Must(t, j.Tidy())
		if j, damage, _ = loadBytes(j.file.(*memoryFile).data); damage != nil || newest(t, j) != got {
			t.Fatalf("with byte %d flipped, the repair gave %q for %q: %v", i, newest(t, j), got, damage)
		}
	}
}

func TestJournalInsideAFileIsNoEntry(t *testing.T) {
	j := NewMemoryJournal(roomy())
	j.AddEvents(smallJournal(t), time.Time{})
	testenv.Must(t, j.Flush())
	data := j.file.(*memoryFile).data
	data[j.present[0].at] ^= 1
	if j, _, _ = loadBytes(data); newest(t, j) != "" {
		t.Errorf("it holds %q", newest(t, j))
	}
}

func TestJournalOfANewerReleaseIsLeftAlone(t *testing.T) {
	f, j := Folder{dir: t.TempDir()}, newJournal(memory{}, roomy())
	j.append(kindStart, encode(start{Format: version + 1}))
	testenv.Must(t, os.WriteFile(f.path(journalFile), j.pending, 0o600))
	_, err := f.Open(roomy(), func(string, error) { t.Error("it was taken for damaged") })
	if !errors.Is(err, ErrNewer) {
		t.Errorf("got %v", err)
	}
}

// The input is made an entry of each kind, or the checksums would stop nearly all of it.
func FuzzJournal(f *testing.F) {
	whole := smallJournal(f)
	j, _, _ := loadBytes(whole)
	for _, e := range append(j.present, j.steps[0].extent) {
		body, _ := j.read(e)
		f.Add(byte(e.kind), body)
	}
	f.Fuzz(func(t *testing.T, k byte, body []byte) {
		j, _, _ := loadBytes(whole)
		j.append(kind(k), body)
		if s, err := ReadJournal(bytes.NewReader(slices.Concat(whole, j.pending)), 1<<20); err == nil && s.Record == nil {
			t.Error("it was imported without a state")
		}
		j, _, err := loadBytes(slices.Concat(whole, j.pending, body))
		if err != nil {
			return
		}
		_, last := j.StepRange()
		_, stepErr := j.StateBefore(last)
		_, stretchErr := j.Stretch(0)
		j.due = dueForRepair
		for _, err := range []error{stepErr, stretchErr, j.Tidy()} {
			if err != nil && !errors.Is(err, ErrDamaged) {
				t.Errorf("got %v", err)
			}
		}
	})
}

func TestTheSameDamageIsKeptOnce(t *testing.T) {
	f, data := Folder{dir: t.TempDir()}, smallJournal(t)
	var kept []string
	for _, flip := range []byte{1, 0, 2} {
		data[len(data)/2] ^= flip
		testenv.Must(t, os.WriteFile(f.path(journalFile), data, 0o600))
		o, err := f.Open(roomy(), func(keptAs string, _ error) { kept = append(kept, strings.TrimPrefix(keptAs, f.path(journalFile))) })
		testenv.Must(t, err)
		o.Journal.Close()
	}
	if want := []string{".damaged-1", ".damaged-1", ".damaged-2"}; !slices.Equal(kept, want) {
		t.Errorf("it was kept as %q, want %q", kept, want)
	}
}
