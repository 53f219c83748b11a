package drives

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"testing"

	"forthbay/emulator/cpm/internal/disk"
	"forthbay/internal/testenv"
)

// play carries out one step, such as "mv A:x B:y". A file holds the name that it was written under.
func play(s *Drives, step string) error {
	words := strings.Fields(step)
	letter, name := words[1][0], words[1][2:]
	short, _ := disk.ParseName(name)
	switch words[0] {
	case "put":
		return s.WriteFile(letter, name, []byte(name))
	case "rm":
		return s.RemoveFile(letter, name)
	case "mkdir":
		return s.MakeFolder(letter, name)
	case "rmdir":
		return s.RemoveFolder(letter, name)
	case "mv":
		return s.Rename(letter, name, words[2][0], words[2][2:])
	case "guest-era":
		s.Disk(letter-'A').Delete(0, &short)
	case "guest-make":
		s.Disk(letter-'A').Create(0, short, 0)
	}
	return nil
}

// describe lists folders, and files as name=alias(content).
func describe(s *Drives) string {
	var items []string
	for _, letter := range []byte("AB") {
		for _, folder := range s.Folders(letter) {
			items = append(items, fmt.Sprintf("%c:%s/", letter, folder))
		}
		for _, info := range s.Files(letter) {
			file, _ := s.Find(letter, info.Name)
			data, _ := s.ReadFile(letter, info.Name)
			items = append(items, fmt.Sprintf("%c:%s=%s(%s)", letter, info.Name, disk.Name(file.Alias), data))
		}
	}
	return strings.Join(items, " ")
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ name, steps, want string }{
		{"8.3 names are upper case", "put A:lib.fth", "A:LIB.FTH=LIB.FTH(lib.fth)"},
		{"folders keep their first spelling", "put A:Lib/a.f; put A:LIB/b.f", "A:Lib/ A:Lib/a.f=A~1.F(Lib/a.f) A:Lib/b.f=B~1.F(LIB/b.f)"},
		{"case is ignored", "put A:Été-long.txt; put A:éTÉ-LONG.txt", "A:éTÉ-LONG.txt=T-LONG~1.TXT(éTÉ-LONG.txt)"},
		{"odd names", "put A:.gitignore; put A:é; put A:my_long_name.text", "A:.gitignore=GITIGN~1(.gitignore) A:my_long_name.text=MYLONG~1.TEX(my_long_name.text) A:é=X~1(é)"},
		{"an alias stays", "put A:long-name1; put A:long-name2; rm A:long-name1; put A:long-name2", "A:long-name2=LONG-N~2(long-name2)"},
		{"an alias spares a guest's file", "guest-make A:LONG-N~1; put A:long-name", "A:LONG-N~1=LONG-N~1() A:long-name=LONG-N~2(long-name)"},
		{"an editor saves", "put A:lib/x.f; guest-era A:X~1.F; guest-make A:X~1.F", "A:lib/ A:lib/x.f=X~1.F()"},
		{"a guest empties a folder", "put A:lib/x.f; guest-era A:X~1.F; rmdir A:lib; guest-make A:X~1.F", "A:X~1.F=X~1.F()"},
		{"an upload by a temporary name", "put A:game.dat; put A:GAME.DAT.filepart; mv A:GAME.DAT.filepart A:GAME.DAT", "A:GAME.DAT=GAME.DAT(GAME.DAT.filepart)"},
		{"a rename to itself", "put A:x; put A:long-name; mv A:x A:X; mv A:long-name A:Long-Name", "A:Long-Name=LONG-N~1(long-name) A:X=X(x)"},
		{"a folder moves with its aliases", "put A:p/x; put A:q/r/x; rm A:p/x; mkdir A:q/e; mv A:Q A:p/s", "A:p/ A:p/s/ A:p/s/e/ A:p/s/r/ A:p/s/r/x=X~2(q/r/x)"},
		{"a folder changes case", "put A:p/x; mv A:p A:P", "A:P/ A:P/x=X~1(p/x)"},
		{"a folder changes drive", "put A:p/x; mv A:p B:q", "B:q/ B:q/x=X~1(p/x)"},
		{"user areas", "put A:USER3/x.com; put A:user03/x.com; put A:y; mv A:y A:user3/y", "A:user03/ A:user3/ A:user03/x.com=X~1.COM(user03/x.com) A:user3/X.COM=X.COM(USER3/x.com) A:user3/Y=Y(y)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := New(1000, nil)
			for step := range strings.SplitSeq(c.steps, "; ") {
				testenv.Must(t, play(s, step))
				var err error
				s, err = loaded(s, saved(s))
				testenv.Must(t, err)
			}
			if got := describe(s); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestAFailedCallChangesNothing(t *testing.T) {
	for step, want := range map[string]string{
		"put A:lib":                              "is a folder",
		"put A:x/y":                              "is no folder",
		"put A:A~1":                              "the alias of lib/a",
		"put A:new/far-too-long-for-room":        "no room",
		"rmdir A:lib":                            "not empty",
		"rmdir A:x":                              "does not exist",
		"rm A:lib":                               "does not exist",
		"mv A:none A:x":                          "does not exist",
		"mv A:x A:lib":                           "is a folder",
		"mv A:lib/a B:a?":                        "cannot hold",
		"mv A:lib A:lib/in":                      "into itself",
		"mv A:lib A:x":                           "is no folder",
		"mv A:lib Q:lib":                         "no drive",
		"mv A:lib B:" + strings.Repeat("x", 254): "cannot hold",
	} {
		s := New(10, nil)
		testenv.Must(t, errors.Join(play(s, "put A:x"), play(s, "put A:lib/a")))
		before := saved(s)
		if err := play(s, step); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", step, err, want)
		}
		if !maps.EqualFunc(saved(s), before, bytes.Equal) {
			t.Errorf("%s left %s", step, describe(s))
		}
	}
}

func TestARenameNeedsNoRoom(t *testing.T) {
	s := New(100, nil)
	testenv.Must(t, play(s, "put A:long-name"))
	s.SetLimit(1)
	testenv.Must(t, errors.Join(play(s, "mv A:long-name A:y"), play(s, "mv A:y B:z")))
	if got, want := describe(s), "B:Z=Z(long-name)"; got != want || play(s, "put A:x") == nil {
		t.Errorf("got %s, want %s and the limit as before", got, want)
	}
}

func TestAFileIsFetchedOnce(t *testing.T) {
	s := New(100, func(_ byte, name string) (string, []byte, error) {
		if !strings.EqualFold(name, "lib/sort.fth") {
			return "", nil, fs.ErrNotExist
		}
		return "lib/Sort.fth", []byte("0123456789"), nil
	})
	if file, err := s.Find('A', "LIB/SORT.FTH"); err != nil || file.Name != "lib/Sort.fth" || file.Size != 10 {
		t.Errorf("found %+v, %v", file, err)
	}
	part := make([]byte, 5)
	if n, _ := s.ReadAt('A', "lib/sort.fth", part, 7); string(part[:n]) != "789" {
		t.Errorf("read %q", part[:n])
	}
	testenv.Must(t, s.RemoveFile('A', "lib/sort.fth"))
	s, _ = loaded(s, saved(s))
	if _, err := s.Find('A', "lib/sort.fth"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("after its removal: %v", err)
	}
}

func FuzzCatalog(f *testing.F) {
	f.Add([]byte(`{"names":{"X~1":"lib/x"},"folders":["lib"],"fetched":["Y"]}`))
	f.Add([]byte(`{"names":{"X~1":"../x","x~1":"y/z"}}`))
	f.Fuzz(func(t *testing.T, names []byte) {
		s := New(100, nil)
		write(t, s, "X~1", nil)
		snapshot := saved(s)
		snapshot["drive/A/names"] = names
		if s, err := loaded(s, snapshot); err == nil {
			expectFile(t, s, s.Files('A')[0].Name, nil)
			_ = play(s, "mv A:lib B:lib")
		}
	})
}

func TestAFileWithHolesIsRenamedWholeOrNotAtAll(t *testing.T) {
	const last = 20_000 // its only record
	s, name := New(1<<20, nil), disk.Name([]byte("HOLES      "))
	a := s.Disk(0)
	a.Create(0, name, 0)
	if !a.Write(a.Create(0, name, last/disk.ExtentRecords), last, &disk.Record{'x'}) {
		t.Fatal("the record was not written")
	}
	want := make([]byte, (last+1)*disk.RecordSize)
	want[last*disk.RecordSize] = 'x'
	testenv.Must(t, errors.Join(play(s, "mv A:holes A:lib/many-holes"), play(s, "put B:target")))
	before := saved(s)
	if err := play(s, "mv A:lib/many-holes B:target"); err == nil || !maps.EqualFunc(saved(s), before, bytes.Equal) {
		t.Errorf("a move that overfills the drives: %v", err)
	}
	expectFile(t, s, "lib/many-holes", want)
	s.SetLimit(4 << 20)
	testenv.Must(t, errors.Join(play(s, "mv A:lib/many-holes B:target"), play(s, "mv B:target A:back")))
	expectFile(t, s, "back", want)
}
