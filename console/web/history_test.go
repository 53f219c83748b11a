package web_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
)

// stepThatTyped returns the route of the step whose text is given.
func (c client) stepThatTyped(name, text string) string {
	c.t.Helper()
	history := c.want(http.StatusOK, "GET /machines/"+name+"/history", "")
	for _, s := range parse[[]struct {
		Step int
		Text string
	}](c.t, history) {
		if s.Text == text {
			return fmt.Sprintf("/machines/%s/history/%d", name, s.Step)
		}
	}
	c.t.Fatalf("no step typed %q: %s", text, history)
	return ""
}

func TestHistoryIsShownAndRetraced(t *testing.T) {
	d := testdaemon.Start(t, oneForth)
	c := newClient(t, d)
	d.Pipe("rforth", ": first ;")
	d.Pipe("rforth", ": second ;")
	step := c.stepThatTyped("rforth", ": second ;")
	knows := func(machine, word string) bool { return d.Run(machine, word, "").Status == 0 }

	if past := c.want(http.StatusOK, "GET "+step, ""); !strings.Contains(past, ": first ;") || strings.Contains(past, "second") {
		t.Errorf("before the second line, the machine shows %s", past)
	}
	c.want(http.StatusNoContent, "POST "+step+"/fork?new=copy", "")
	c.want(http.StatusNoContent, "POST /machines/rforth/undo", "")
	c.want(http.StatusNoContent, "POST /machines/rforth/redo", "")
	if !knows("rforth", "second") || !knows("copy", "first") || knows("copy", "second") {
		t.Error("a fork or a redo went to the wrong moment")
	}
	c.want(http.StatusNoContent, "POST "+step+"/rewind", "")
	if !knows("rforth", "first") || knows("rforth", "second") {
		t.Error("the rewind went to the wrong moment")
	}
	c.want(http.StatusNotFound, "GET /machines/rforth/history/99", "")
	c.want(http.StatusBadRequest, "GET /machines/rforth/history/last", "")
}

func TestRewindCanKeepTheFiles(t *testing.T) {
	d := testdaemon.Start(t, oneAntforth)
	c := newClient(t, d)
	c.want(http.StatusNoContent, "PUT "+files+"/edited.fth", "old")
	c.want(http.StatusNoContent, "PUT "+files+"/deleted.fth", "old")
	d.Pipe("antforth", ": RAN ;")
	c.want(http.StatusNoContent, "PUT "+files+"/edited.fth", "new")
	c.want(http.StatusNoContent, "PUT "+files+"/B:lib/added.fth", "new")
	c.want(http.StatusNoContent, "DELETE "+files+"/deleted.fth", "")
	want := c.want(http.StatusOK, "GET "+files, "")

	c.want(http.StatusNoContent, "POST "+c.stepThatTyped("antforth", ": RAN ;")+"/rewind?keep-files", "")
	if got := c.want(http.StatusOK, "GET "+files, ""); got != want || c.want(http.StatusOK, "GET "+files+"/edited.fth", "") != "new" {
		t.Errorf("the files are %s, want %s with their new content", got, want)
	}
	if d.Run("antforth", "RAN", "").Status == 0 {
		t.Error("the machine did not go back")
	}
}

func TestFilesThatARewindKeepsAreCharged(t *testing.T) {
	d := testdaemon.Start(t, "[limits]\ntransfers_per_user = \"32KiB\"\n"+oneAntforth) // less than ANTFORTH.COM
	c := newClient(t, d)
	d.Pipe("antforth", ": RAN ;")
	c.want(http.StatusServiceUnavailable, "POST "+c.stepThatTyped("antforth", ": RAN ;")+"/rewind?keep-files", "")
	d.Pipe("antforth", "RAN")
}
