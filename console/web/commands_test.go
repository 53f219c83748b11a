package web_test

import (
	"net/http"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
)

func TestMachinesAreKeptCopiedAndMoved(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	c := newClient(t, d)
	c.want(http.StatusNoContent, "PUT /machines/first?type=rforth", "")
	d.Pipe("first", ": answer 6 7 * . ;")
	c.want(http.StatusNoContent, "PUT /machines/first/snapshots/good", "")
	c.want(http.StatusConflict, "PUT /machines/first/snapshots/good", "")
	if got := parse[[]struct{ Tag string }](t, c.want(http.StatusOK, "GET /machines/first/snapshots", "")); len(got) != 1 || got[0].Tag != "good" {
		t.Errorf("the snapshots are %v", got)
	}
	c.want(http.StatusNoContent, "POST /machines/first/reset", "")
	c.want(http.StatusNoContent, "POST /machines/first/snapshots/good/restore", "")
	c.want(http.StatusNoContent, "POST /machines/first/fork?new=second", "")
	c.want(http.StatusNoContent, "POST /machines/third/import", c.want(http.StatusOK, "GET /machines/second/export", ""))
	c.want(http.StatusNoContent, "DELETE /machines/first", "")
	c.want(http.StatusNotFound, "GET /machines/first", "")
	if got := d.Pipe("third", "answer"); !strings.Contains(got, "42") {
		t.Errorf("the last copy answers %q", got)
	}
}

func TestOnlyPlainNamesReachACommand(t *testing.T) {
	c := newClient(t, testdaemon.Start(t, oneForth))
	for route, want := range map[string]string{
		"PUT /machines/rforth/snapshots/a%20--force": "not a valid name",
		"DELETE /machines/*":                         "not a valid name",
		"POST /machines/rforth/fork?new=--help":      "not a valid name",
		"PUT /machines/new":                          "this needs ?type=",
	} {
		if got := c.want(http.StatusBadRequest, route, ""); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", route, got, want)
		}
	}
}

func TestOnlyAdminsAreOfferedNewMachines(t *testing.T) {
	d := testdaemon.Start(t, class)
	for user, want := range map[string]bool{"viewer": false, "user": false, "admin": true, "stranger": true} {
		if got := parse[struct{ MayCreate bool }](t, asUser(t, d, user).want(http.StatusOK, "GET /types", "")); got.MayCreate != want {
			t.Errorf("%s: mayCreate is %v", user, got.MayCreate)
		}
	}
}
