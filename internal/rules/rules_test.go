// Package rules tests what holds for the repository as a whole.
package rules

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"forthbay/internal/testenv"
)

var checkout = os.DirFS(testenv.Root())

// eachFile passes over what is built or installed into the checkout.
func eachFile(t *testing.T, suffix string, visit func(name string, content []byte)) {
	visited := 0
	err := fs.WalkDir(checkout, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains([]string{".git", "node_modules", "dist", "bin"}, entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case !strings.HasSuffix(name, suffix):
			return nil
		}
		content, err := fs.ReadFile(checkout, name)
		visit(name, content)
		visited++
		return err
	})
	if err != nil || visited == 0 {
		t.Fatalf("visited %d files: %v", visited, err)
	}
}

func TestImportsPointOneWay(t *testing.T) {
	forbidden := map[string]*regexp.Regexp{
		"emulator": regexp.MustCompile(`^(forthbay/(cmd|console|session|config)|net|os|log)\b`),
		"config":   regexp.MustCompile(`^forthbay/(cmd|console|session)\b`),
		"session":  regexp.MustCompile(`^(forthbay/(cmd|console)|net)\b`),
		"console":  regexp.MustCompile(`^forthbay/cmd\b`),
	}
	eachFile(t, ".go", func(name string, content []byte) {
		file, err := parser.ParseFile(token.NewFileSet(), name, content, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		layer, _, _ := strings.Cut(name, "/")
		// Tests, their helpers and generators are no part of the product.
		if forbidden[layer] == nil || strings.HasSuffix(name, "_test.go") || strings.HasSuffix(file.Name.Name, "test") || file.Name.Name == "main" {
			return
		}
		for _, imported := range file.Imports {
			if forbidden[layer].MatchString(strings.Trim(imported.Path.Value, `"`)) {
				t.Errorf("%s imports %s", name, imported.Path.Value)
			}
		}
	})
}

var (
	codeSpan   = regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	localLink  = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlugs = regexp.MustCompile(`[^a-z0-9 _-]`)
)

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	eachFile(t, ".md", func(name string, content []byte) {
		for _, link := range localLink.FindAllStringSubmatch(codeSpan.ReplaceAllString(string(content), ""), -1) {
			target := name
			if link[1] != "" {
				target = path.Join(path.Dir(name), link[1])
			}
			if _, err := fs.Stat(checkout, target); err != nil || link[2] != "" && !hasHeading(target, link[2]) {
				t.Errorf("%s has the dead link %s", name, link[0])
			}
		}
	})
}

func hasHeading(page, anchor string) bool {
	content, _ := fs.ReadFile(checkout, page)
	return slices.ContainsFunc(heading.FindAllStringSubmatch(string(content), -1), func(h []string) bool {
		return strings.ReplaceAll(notInSlugs.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor
	})
}
