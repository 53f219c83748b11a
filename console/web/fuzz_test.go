package web

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func FuzzLocate(f *testing.F) {
	for _, path := range []string{"lib/sort.fth", "b:/GAME.COM", "B:", "", "A:B:x"} {
		f.Add(path)
	}
	f.Fuzz(func(t *testing.T, path string) {
		if p := locate(path); p.drive < 'A' || p.drive > 'Z' || !strings.HasSuffix(path, p.name) || len(path)-len(p.name) > len("B:/") {
			t.Errorf("locate(%q) = %q", path, p)
		}
	})
}

func FuzzCommandLine(f *testing.F) {
	for _, query := range []string{"new=copy", "new=a+--force", "new=--help", "new=*", "new=a%0Ab&force"} {
		f.Add(query)
	}
	f.Fuzz(func(t *testing.T, query string) {
		line, err := commandLine("fork {new}", &http.Request{URL: &url.URL{RawQuery: query}})
		if words := strings.Fields(line); err == nil && (len(words) != 2 || words[1][0] == '-' || strings.ContainsAny(line, "*?[")) {
			t.Errorf("%q makes the command %q", query, line)
		}
	})
}
