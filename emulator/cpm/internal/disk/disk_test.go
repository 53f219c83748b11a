package disk

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// A plain slice is the oracle for a file that is written, cut and grown at random.
func TestAFileAgreesWithASliceAndGivesItsRoomBack(t *testing.T) {
	random, set := rand.New(rand.NewPCG(1, 2)), &Set{Limit: 1 << 20}
	d, id := set.Disk(3), ID{User: 2, Name: Name([]byte("F          "))}
	var want []byte
	grow := func(size int) { want = append(want, make([]byte, max(size-len(want), 0))...) }
	if err := d.Store(id, nil); err != nil {
		t.Fatal(err)
	}
	for step := range 200 {
		at, data := random.IntN(100_000), bytes.Repeat([]byte{byte(step)}, 1+random.IntN(300))
		var done bool
		if step%5 == 0 {
			grow(at)
			want, done = want[:at], d.Resize(id, at)
		} else {
			grow(at + len(data))
			copy(want[at:], data)
			done = d.WriteAt(id, data, at)
		}
		if !done || !bytes.Equal(d.Contents(id), want) {
			t.Fatalf("step %d: done is %v, and the file has %d bytes, want %d others", step, done, d.Size(id), len(want))
		}
	}
	undo := d.Checkpoint()
	if d.Remove(id); set.Used() != 0 || d.Has(id) {
		t.Errorf("%d bytes are in use after the file was removed", set.Used())
	}
	if undo(); !bytes.Equal(d.Contents(id), want) {
		t.Error("the checkpoint has not brought the file back")
	}
}
