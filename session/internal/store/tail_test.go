//go:build unix

package store

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"forthbay/internal/testenv"
)

// typing is a journal that has a checkpoint and a tail.
type typing struct {
	*Journal
	t      *testing.T
	folder Folder
}

func startTyping(t *testing.T) typing {
	f := Folder{dir: t.TempDir(), store: &Store{}}
	j, _ := open(t, f, roomy())
	j.AddCheckpoint(Checkpoint{Record: sample(1)})
	testenv.Must(t, j.Keep())
	return typing{j, t, f}
}

func (ty typing) press(keys string) {
	for _, key := range []byte(keys) {
		ty.AddEvents([]byte{key}, time.UnixMilli(1))
		testenv.Must(ty.t, ty.Keep())
	}
}

// afterCrash returns the keys that another process finds, in a copy that change has had.
func (ty typing) afterCrash(change func(Folder)) (keys string) {
	ty.t.Helper()
	f := Folder{dir: ty.t.TempDir()}
	testenv.Must(ty.t, os.CopyFS(f.dir, os.DirFS(ty.folder.dir)))
	change(f)
	j, damaged := open(ty.t, f, roomy())
	stretch, err := j.Stretch(0)
	if err != nil || damaged {
		ty.t.Fatalf("damaged: %v, error: %v", damaged, err)
	}
	return string(stretch.Events())
}

func TestKeptKeysOutliveTheProcess(t *testing.T) {
	many := strings.Repeat("0123456789", 100)
	for name, c := range map[string]struct {
		between func(typing)
		more    string
	}{
		"nothing else":  {func(typing) {}, "cd"},
		"a sync":        {func(ty typing) { testenv.Must(t, ty.Sync()) }, "c"},
		"a sync, last":  {func(ty typing) { testenv.Must(t, ty.Sync()) }, ""},
		"a full tail":   {func(typing) {}, many},
		"a step":        {func(ty typing) { addStep(t, ty.Journal, 1, sample(2)) }, "cd"},
		"a large step":  {func(ty typing) { addStep(t, ty.Journal, 1, withFile(noise(1, 2*tailSize))) }, "cd"},
		"a new file":    {func(ty typing) { ty.due = dueForRepair; testenv.Must(t, ty.Tidy()) }, "cd"},
		"no drop yet":   {func(ty typing) { ty.DropTail() }, ""},
		"a drop":        {func(ty typing) { testenv.Must(t, ty.Flush()); ty.DropTail() }, "cd"},
		"a tail cut":    {func(ty typing) { testenv.Must(t, os.Truncate(ty.folder.path(tailFile), 0)) }, "cd"},
		"a failed save": {failFlush, "cd"},
	} {
		t.Run(name, func(t *testing.T) {
			ty := startTyping(t)
			ty.press("ab")
			c.between(ty)
			if ty.press(c.more); ty.afterCrash(func(Folder) {}) != "ab"+c.more {
				t.Errorf("it has %q", ty.afterCrash(func(Folder) {}))
			}
		})
	}
}

func failFlush(ty typing) {
	ty.folder.store.Fault = func() error { return errors.New("the disk is full") }
	if ty.Flush() == nil {
		ty.t.Error("the write has not failed")
	}
}

func TestKeysAreWrittenWhereThereCanBeNoTail(t *testing.T) {
	ty := startTyping(t)
	ty.DropTail()
	testenv.Must(t, os.Mkdir(ty.folder.path(tailFile), 0o700))
	ty.press("abc")
	if got := ty.afterCrash(Folder.removeTail); got != "abc" {
		t.Errorf("the journal has %q", got)
	}
}

func TestTailCompletesAWriteThatWasCutShort(t *testing.T) {
	ty := startTyping(t)
	from := ty.written
	ty.press("abc")
	testenv.Must(t, ty.Flush())
	for size := from; size <= ty.written; size++ {
		if got := ty.afterCrash(func(f Folder) { testenv.Must(t, os.Truncate(f.path(journalFile), size)) }); got != "abc" {
			t.Errorf("with %d of its bytes written, it has %q", size-from, got)
		}
	}
}

func TestDamagedTailNeverAddsAnything(t *testing.T) {
	ty, random := startTyping(t), rand.New(rand.NewPCG(1, 0))
	ty.press("older and longer")
	testenv.Must(t, ty.Flush())
	ty.press("abc")
	whole, err := os.ReadFile(ty.folder.path(tailFile))
	testenv.Must(t, err)
	for at := range tailHeader + len(ty.pending) {
		flipped := slices.Clone(whole)
		flipped[at] ^= 1 << random.IntN(8)
		for _, page := range [][]byte{flipped, whole[:at]} {
			got := ty.afterCrash(func(f Folder) { testenv.Must(t, os.WriteFile(f.path(tailFile), page, 0o600)) })
			if rest, ok := strings.CutPrefix(got, "older and longer"); !ok || !strings.HasPrefix("ab", rest) {
				t.Errorf("with damage at byte %d, it has %q", at, got)
			}
		}
	}
}
