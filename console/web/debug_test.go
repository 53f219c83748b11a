package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestDebuggerHoldsTheMachineUntilItGoes(t *testing.T) {
	d := testdaemon.Start(t, class)
	user := asUser(t, d, "user")
	user.upload("rforth", spinForth).outcome()
	awaitState := func(want string) {
		t.Helper()
		testdaemon.Eventually(t, "the machine is "+want, func() bool { return user.machine("rforth").State == want })
	}

	debugger := user.open("/machines/rforth/debug")
	debugger.events.Expect(`"name":"spin"`)
	awaitState("stopped")
	debugger.Type("nonsense\ncontinue\n")
	debugger.events.Expect(`{"error":`)
	debugger.events.Expect(`{"started":"continue"}`)
	debugger.Type("\x03\n")
	debugger.events.Expect(`{"stop":`)
	testenv.Must(t, debugger.conn.CloseNow())
	awaitState("running")

	debugger = user.open("/machines/rforth/debug")
	awaitState("stopped")
	testenv.Must(t, d.Reload(strings.Replace(class, `rforth = "use"`, `rforth = "view"`, 1)))
	if got := debugger.closed(); got.Code != websocket.StatusGoingAway || got.Reason != "your access was withdrawn" {
		t.Errorf("the debugger ended with %v", got)
	}
	awaitState("running")
	user.want(http.StatusForbidden, "GET /machines/rforth/debug", "")
}
