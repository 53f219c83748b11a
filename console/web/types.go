package web

import (
	"io"
	"net/http"

	"forthbay/console/internal/access"
	"forthbay/emulator/catalog"
	"forthbay/emulator/rfo/asm"
	"forthbay/internal/help"
)

// An offer is the types of machine. Its JSON names are part of the interface.
type offer struct {
	Types     []typeEntry `json:"types"`
	MayCreate bool        `json:"mayCreate"` // under some name
}

type typeEntry struct {
	Name     string         `json:"name"`
	Summary  string         `json:"summary"`
	Examples []exampleEntry `json:"examples"`
}

type exampleEntry struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Source  string `json:"source"`
}

func listTypes(w http.ResponseWriter, _ *http.Request, caller *access.Caller) {
	list := offer{MayCreate: caller.MayCreate()}
	for _, t := range catalog.Types() {
		list.Types = append(list.Types, typeEntry{t.Name, t.Summary, []exampleEntry{}})
	}
	sendJSON(w, list)
}

func showHelp(w http.ResponseWriter, r *http.Request, _ *access.Caller) {
	t, err := catalog.Find(r.PathValue("type"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotFound)
		return
	}
	book, err := help.Parse(t.Help)
	answer(w, book, err)
}

// maxRFOSource is many times the source of the largest program that fits.
const maxRFOSource = 1 << 20

// rfoListing assembles the body.
func rfoListing(w http.ResponseWriter, r *http.Request, _ *access.Caller) {
	source, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRFOSource))
	if err != nil {
		http.Error(w, "cannot read the source: "+err.Error(), http.StatusBadRequest)
		return
	}
	code, err := asm.Assemble(source)
	if err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(w, asm.Listing(code)) // a dead connection needs no answer
}
