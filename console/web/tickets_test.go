package web

import (
	"testing"
	"time"

	"forthbay/config"
)

func TestOnlyGenuineTicketsHold(t *testing.T) {
	cfg := &config.Config{Users: map[string]config.User{"one": {Token: "first"}, "two": {Token: "second"}, "keys": {}}}
	now := time.Now()
	fresh := ticket{"one", now.UnixNano()}
	for name, tt := range map[string]struct {
		sealed string
		holds  bool
	}{
		"genuine":          {fresh.seal("first"), true},
		"old token":        {fresh.seal("earlier"), false},
		"another's name":   {ticket{"two", fresh.issued}.seal("first"), false},
		"user of no token": {ticket{"keys", fresh.issued}.seal(""), false},
		"unknown user":     {ticket{"three", fresh.issued}.seal(""), false},
		"expired":          {ticket{"one", now.Add(-ticketLife - time.Second).UnixNano()}.seal("first"), false},
		"cut short":        {fresh.seal("first")[:40], false},
		"nonsense":         {"..", false},
	} {
		if _, _, holds := unseal(tt.sealed, cfg, now); holds != tt.holds {
			t.Errorf("%s: holds is %v", name, holds)
		}
	}
}

func TestSignOutsAreBoundedAndNeverForgotten(t *testing.T) {
	var s signIns
	const last = 3 * maxSignOuts
	for issued := range int64(last) {
		s.end(ticket{"one", issued})
	}
	for issued := range int64(last) {
		if !s.void(ticket{"one", issued}) {
			t.Fatalf("ticket %d holds again", issued)
		}
	}
	if len(s.ended["one"]) > maxSignOuts || s.void(ticket{"one", last}) || s.void(ticket{"two", 0}) {
		t.Errorf("%d sign-outs are kept, or a ticket that was never given up is void", len(s.ended["one"]))
	}
}
