package antforth

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

// wordSets are test files that hold for any standard Forth.
var wordSets = []string{
	"coreext.fth", "double.fth", "string.fth", "search.fth", "file.fth", "parsing.fth",
	"exception.fth", "tools.fth", "locals.fth", "memory.fth", "block.fth",
}

const standardRules = "TRUE FORTH-2012\n"

func upload(t testing.TB, d *machinetest.Driver, name, text string) {
	t.Helper()
	if err := d.Machine.(emulator.Drives).WriteFile('A', name, []byte(text)); err != nil {
		t.Fatal(err)
	}
}

// checkSummary wants every test that starts a line of source to have run and passed.
func checkSummary(t *testing.T, output, source string) {
	t.Helper()
	want := fmt.Sprintf("%d tests, 0 failed", len(regexp.MustCompile(`(?m)^\{\s`).FindAllString(source, -1)))
	if !strings.Contains(output, "\n"+want) {
		t.Errorf("want %q, got\n%s", want, output[max(0, len(output)-3000):])
	}
}

func includeTests(t *testing.T, source string) {
	t.Helper()
	d := boot(t)
	upload(t, d, "HARNESS.FTH", testenv.Text(t, "testdata/harness.fth"))
	upload(t, d, "TESTS.FTH", source)
	checkSummary(t, d.Type("INCLUDE HARNESS.FTH INCLUDE TESTS.FTH SUMMARY\n"), source)
}

func TestWordSets(t *testing.T) {
	for _, name := range wordSets {
		t.Run(name, func(t *testing.T) { includeTests(t, standardRules+testenv.Text(t, "testdata/"+name)) })
	}
}

// The dictionary grows into the bank window meanwhile.
func TestWordSetsShareOneDictionary(t *testing.T) {
	source := standardRules + gforthTest(t, "coretest.fs") + gforthTest(t, "postpone.fs")
	for _, name := range wordSets {
		source += testenv.Text(t, "testdata/"+name)
	}
	includeTests(t, source)
}

func TestGforthAgreesOnWordSets(t *testing.T) {
	gforth := testenv.Program(t, "gforth")
	for _, name := range wordSets {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			source := testenv.Text(t, "testdata/"+name)
			text := testenv.Text(t, "testdata/harness.fth") + source + "SUMMARY BYE\n"
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			command := exec.Command(gforth, name)
			command.Dir = folder
			output, _ := command.CombinedOutput()
			checkSummary(t, string(output), source)
		})
	}
}

// gforthTest reads a test from Debian's gforth package, less its REQUIRE lines.
func gforthTest(t *testing.T, name string) string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join("/usr/share/gforth/*/test", name))
	if len(paths) == 0 {
		testenv.Missing(t, "gforth's test/"+name)
	}
	return regexp.MustCompile(`(?m)^require .*$`).ReplaceAllString(testenv.Text(t, paths[0]), "")
}

func TestGforthsProgramsLoad(t *testing.T) {
	for _, tt := range []struct{ name, before, use, want string }{
		// It compares addresses as signed numbers, so they must all be on one side of $8000.
		{"sieve.fs", "1 BANK!", "", "1899 ... secs ok"},
		{"mini-oof.fs", "", "object class cell var n method get end-class box :noname n @ ; box defines get " +
			"box new 7 over n ! get .", "7 ok"},
		{"tt.fs", "", "also tetris 0 score ! new-brick score @ 0> .", "-1 ok"},
		{"gray.fs", "", ":noname drop -1 ; test-vector ! 9 max-member 1 singleton ' drop terminal one " +
			"(( one {{ 5 . }} )) parser go go", "Loading Gray ... 5 ok"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := boot(t)
			upload(t, d, tt.name, gforthTest(t, "../"+tt.name))
			if tt.use == "" && testing.Short() {
				t.Skip("it runs for a billion T-states as it loads")
			}
			if got := answer(d, tt.before+" INCLUDE "+tt.name+" "+tt.use); !machinetest.Matches(got, tt.want) || d.Errors > 0 {
				t.Errorf("got %q and the reports %q, want %q", got, d.Reports, tt.want)
			}
		})
	}
}

func TestHayesCore(t *testing.T) {
	source := gforthTest(t, "coretest.fs")
	t.Run("included", func(t *testing.T) { includeTests(t, source) })
	t.Run("typed", func(t *testing.T) {
		d := boot(t)
		checkSummary(t, d.Pipe(testenv.Text(t, "testdata/harness.fth")+source+"SUMMARY\n"), source)
		if d.Errors != 0 {
			t.Errorf("%d errors were reported", d.Errors)
		}
	})
}

func TestGforthDoubles(t *testing.T) {
	includeTests(t, gforthTest(t, "coretest.fs")+gforthTest(t, "dbltest.fs"))
}

func TestGforthPostpone(t *testing.T) {
	includeTests(t, gforthTest(t, "coretest.fs")+gforthTest(t, "postpone.fs"))
}
