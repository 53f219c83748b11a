package web

import (
	"image"
	"net/http"

	"forthbay/console/internal/access"
	"forthbay/console/internal/picture"
	"forthbay/internal/screen"
	"forthbay/session"
)

const (
	// maxPreviews bounds the cost of one request.
	maxPreviews = 200
	// previewBytes is enough output to have drawn all of a terminal.
	previewBytes = 8 << 10
)

// A glimpse is what a machine shows. Its JSON names are part of the interface.
type glimpse struct {
	Console []string `json:"console"`       // its last lines, as plain text
	PNG     []byte   `json:"png,omitempty"` // its screen
}

type preview struct {
	description
	glimpse
}

// listPreviews attaches to nothing, so the machines do not know that they are watched.
func listPreviews(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
	done, err := caller.Turn(r.Context())
	if err != nil {
		fail(w, err)
		return
	}
	defer done()
	list, err := selectMachines(r, caller, maxPreviews, func(m *session.Machine) (preview, error) {
		d, err := describe(m, caller)
		var frame *image.Paletted
		if err == nil && d.Screen {
			frame, err = m.Frame()
		}
		return preview{d, glimpseOf(m.Log(), frame)}, err
	})
	done()
	answer(w, list, err)
}

// glimpseOf takes a nil frame for a machine that has no screen.
func glimpseOf(output []byte, frame *image.Paletted) glimpse {
	console := screen.New(screen.Size{Columns: 80, Rows: 24})
	console.Follow(output[max(0, len(output)-previewBytes):])
	g := glimpse{Console: append([]string{}, console.Text()...)}
	if frame != nil {
		g.PNG = picture.PNG(frame, 1)
	}
	return g
}
