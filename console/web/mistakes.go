package web

import (
	"slices"
	"sync"

	"forthbay/session"
)

const maxMistakes = 20

// A mistake is an error in a typed text. Its JSON names are part of the interface.
type mistake struct {
	Line    int        `json:"line"` // of the text; 0 if that is not known
	Message string     `json:"message"`
	Text    string     `json:"text"`            // as a script gets it on standard error
	Files   []fileLine `json:"files,omitempty"` // that the line included, innermost first
}

type fileLine struct {
	Path string `json:"path"`
	Line int    `json:"line"`
}

// mistakes collects the first few. A script that is cancelled may still be adding one.
type mistakes struct {
	textName string

	mu   sync.Mutex
	list []mistake
}

func (ms *mistakes) add(r session.Remark) {
	m := mistake{Message: r.Message, Text: r.String()}
	for i, place := range r.Places {
		if i == len(r.Places)-1 && place.File == ms.textName {
			m.Line = place.Line
		} else {
			m.Files = append(m.Files, fileLine{place.File, place.Line})
		}
	}
	ms.mu.Lock()
	defer ms.mu.Unlock()
	if r.Failure && len(ms.list) < maxMistakes {
		ms.list = append(ms.list, m)
	}
}

func (ms *mistakes) all() []mistake {
	ms.mu.Lock()
	defer ms.mu.Unlock()
	return slices.Clone(ms.list)
}
