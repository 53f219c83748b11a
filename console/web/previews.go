package web

import (
	"net/http"
	"regexp"
	"strings"

	"forthbay/console/internal/access"
	"forthbay/console/internal/picture"
	"forthbay/session"
)

const (
	// maxPreviews bounds the cost of one request.
	maxPreviews  = 200
	previewLines = 24
	previewBytes = 4 << 10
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
		p := preview{d, glimpse{Console: lastLines(m.Log())}}
		if d.Screen {
			if frame, err := m.Frame(); err == nil {
				p.PNG = picture.PNG(frame, 1)
			}
		}
		return p, err
	})
	done()
	answer(w, list, err)
}

var controlCodes = regexp.MustCompile(`\x1b\[[0-?]*[ -/]*[@-~]|[\x00-\x08\x0b-\x1f\x7f]`)

func lastLines(output []byte) []string {
	text := controlCodes.ReplaceAll(output[max(0, len(output)-previewBytes):], nil)
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	return lines[max(0, len(lines)-previewLines):]
}
