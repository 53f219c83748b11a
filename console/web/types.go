package web

import (
	"net/http"

	"forthbay/console/internal/access"
	"forthbay/emulator/catalog"
	"forthbay/internal/examples"
	"forthbay/internal/help"
)

// An offer is the types of machine. Its JSON names are part of the interface.
type offer struct {
	Types     []typeEntry `json:"types"`
	MayCreate bool        `json:"mayCreate"` // under some name
}

type typeEntry struct {
	Name     string             `json:"name"`
	Summary  string             `json:"summary"`
	Examples []examples.Example `json:"examples"`
}

func listTypes(w http.ResponseWriter, _ *http.Request, caller *access.Caller) {
	list := offer{MayCreate: caller.MayCreate()}
	for _, t := range catalog.Types() {
		list.Types = append(list.Types, typeEntry{t.Name, t.Summary, examples.Of(t.Name)})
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
