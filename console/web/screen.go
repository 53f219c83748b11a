package web

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/http"
	"time"

	"forthbay/console/internal/access"
	"forthbay/console/internal/picture"
	"forthbay/session"
)

func showScreen(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	scale, err := picture.ParseScale(r.URL.Query().Get("scale"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	frame, err := m.Frame()
	if err != nil {
		fail(w, err)
		return
	}
	sum := sha256.Sum256(frame.Pix)
	tag := fmt.Sprintf(`"%x-%d"`, sum[:12], scale)
	w.Header().Set("ETag", tag)
	w.Header().Set("Cache-Control", "private, no-cache")
	if r.Header.Get("If-None-Match") == tag { // the usual poll, which needs no encoding
		w.WriteHeader(http.StatusNotModified)
		return
	}
	done, err := caller.Turn(r.Context())
	if err != nil {
		fail(w, err)
		return
	}
	file := picture.PNG(frame, scale)
	done()
	http.ServeContent(w, r, "screen.png", time.Time{}, bytes.NewReader(file))
}
