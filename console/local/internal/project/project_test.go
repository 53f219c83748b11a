package project

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testenv"
)

func TestFetch(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"secret", "a/Lib/Sort.fth", "a/twin.fth", "b/twin.fth", "a/case", "a/CASE"} {
		testenv.Must(t, errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(name), 0o600)))
	}
	testenv.Must(t, errors.Join(os.Symlink("../secret", "a/link"), os.Symlink("..", "a/up")))
	for name, want := range map[string]string{
		"lib/sort.FTH": "Lib/Sort.fth holds a/Lib/Sort.fth",
		"case":         "case holds a/case",
		"Case":         "could be a/CASE or a/case",
		"twin.fth":     "could be a/twin.fth or b/twin.fth",
		"gone":         fs.ErrNotExist.Error(),
		"../secret":    fs.ErrNotExist.Error(),
		"link":         "leads nowhere or out of a",
		"up/secret":    "leads nowhere or out of a",
		"lib":          "not a plain file",
	} {
		var p Project
		for _, source := range []string{"a/main.fth", "a/tests.fth", "b/main.fth"} {
			p.Offer(source)
		}
		spelling, data, err := p.Fetch('A', name)
		got := spelling + " holds " + string(data)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
