package devices

import (
	"fmt"
	"testing"

	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/internal/testenv"
)

func TestTheReaderStartsAgainAfterItsEnd(t *testing.T) {
	disks := drives.New(100, nil)
	d := New(disks, new(cost.Meter))
	got := []byte{d.Read()}
	testenv.Must(t, disks.WriteFile('A', "reader.txt", []byte("ab")))
	got = append(got, d.Read(), d.Read(), d.Read(), d.Read())
	d.Reset()
	if got = append(got, d.Read()); string(got) != "\x1Aab\x1Aaa" {
		t.Errorf("read %q", got)
	}
}

func TestOnlyTheFirstLostByteIsAnError(t *testing.T) {
	disks := drives.New(256, nil)
	d := New(disks, new(cost.Meter))
	var failed []int
	for n := range 140 {
		if n == 135 {
			d.Reset()
		}
		if d.Write(Punch, 'x') != nil {
			failed = append(failed, n)
		}
	}
	if got := fmt.Sprint(failed, disks.Files('A')); got != "[128 135] [{PUNCH.TXT 128}]" {
		t.Errorf("failures and files: %s", got)
	}
}
