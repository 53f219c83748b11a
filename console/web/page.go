package web

import (
	"bytes"
	"embed"
	"io/fs"
	"net/http"
	"sync"
	"time"
)

// page holds xterm.js and CodeMirror too, if `npm run build` has put them there.
//
//go:embed page
var page embed.FS

type pageFile struct {
	content []byte
	tag     string
}

var pageFiles = sync.OnceValue(func() map[string]pageFile {
	files := map[string]pageFile{}
	_ = fs.WalkDir(page, ".", func(name string, _ fs.DirEntry, _ error) error {
		if content, err := page.ReadFile(name); err == nil { // only a folder cannot be read
			files[name] = pageFile{content, contentTag(content)}
		}
		return nil
	})
	return files
})

func serveFile(w http.ResponseWriter, r *http.Request, name string) {
	file, ok := pageFiles()[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("ETag", file.tag)
	w.Header().Set("Cache-Control", "no-cache")
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(file.content))
}
