package deploy

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"forthbay/config"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const token = "a-token-for-this-test-only"

func TestMain(m *testing.M) {
	flag.Parse()
	if testing.Short() {
		fmt.Println("the deploy files are not checked under -short")
		return
	}
	testdaemon.Main(m)
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func sameSet(t *testing.T, what string, got, want []string) {
	t.Helper()
	sorted := func(set []string) string { return strings.Join(slices.Sorted(slices.Values(set)), "\n\t") }
	if len(want) == 0 || sorted(got) != sorted(want) {
		t.Errorf("%s: got\n\t%s\nwant\n\t%s", what, sorted(got), sorted(want))
	}
}

// readYAML returns each document of a file.
func readYAML[T any](t *testing.T, path string) (documents []T) {
	t.Helper()
	for decoder := yaml.NewDecoder(strings.NewReader(testenv.Text(t, path))); ; {
		var document T
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents
		} else if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		documents = append(documents, document)
	}
}

// findAll returns the first group of each match, of which there must be one at least.
func findAll(t *testing.T, pattern, text string) (found []string) {
	t.Helper()
	for _, match := range regexp.MustCompile("(?m)"+pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	if found == nil {
		t.Fatalf("nothing matches %s", pattern)
	}
	return found
}

// replace is strings.NewReplacer for texts that must be there.
func replace(t *testing.T, text string, oldNew ...string) string {
	t.Helper()
	for pair := range slices.Chunk(oldNew, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("there is no %q to replace", pair[0])
		}
	}
	return strings.NewReplacer(oldNew...).Replace(text)
}

// run returns the output of a command that must succeed.
func run(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	return string(output)
}

// variables returns the settings of lines such as `ENV A=1 B=2`.
func variables(t *testing.T, path, prefix string) map[string]string {
	t.Helper()
	set := map[string]string{}
	for field := range strings.FieldsSeq(strings.Join(findAll(t, "^"+prefix+"(.*)", testenv.Text(t, path)), " ")) {
		name, value, _ := strings.Cut(field, "=")
		set[name] = value
	}
	return set
}

func imageVariables(t *testing.T) map[string]string { return variables(t, "Dockerfile", "ENV ") }

// newSite returns a site whose configuration has the key files that it names.
func newSite(t *testing.T, toml string) *testdaemon.Site {
	t.Helper()
	site := testdaemon.NewSite(t, toml)
	for _, name := range regexp.MustCompile(`\w+\.pub`).FindAllString(toml, -1) {
		_, key := testdaemon.NewKey(t)
		site.WriteFile(name, key)
	}
	return site
}

func load(t *testing.T, toml string) *config.Config {
	t.Helper()
	cfg, err := config.Load(config.Overrides{File: newSite(t, toml).ConfigFile()})
	testenv.Must(t, err)
	return cfg
}

// uncomment turns on the settings that a configuration has commented out.
func uncomment(toml string) string {
	return strings.ReplaceAll(regexp.MustCompile(`(?m)^#(\S)`).ReplaceAllString(toml, "$1"), `"TOKEN"`, `"`+token+`"`)
}
