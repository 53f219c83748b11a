package web

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"forthbay/config"
)

const (
	ticketLife = 7 * 24 * time.Hour
	// Beyond this many sign-outs of one user, all their older tickets are void.
	maxSignOuts = 256
)

// A ticket is what a browser holds in place of a user's token. It is signed with
// that token, so it outlasts a restart of the daemon, but not a change of token.
type ticket struct {
	user   string
	issued int64 // Unix nanoseconds
}

func (t ticket) seal(token string) string {
	text := fmt.Sprintf("%x.%d", t.user, t.issued)
	signature := hmac.New(sha256.New, []byte(token))
	signature.Write([]byte(text))
	return fmt.Sprintf("%s.%x", text, signature.Sum(nil))
}

// unseal returns the ticket in sealed, and its user's token, if it is genuine
// and has not expired.
func unseal(sealed string, cfg *config.Config, now time.Time) (t ticket, token string, ok bool) {
	fields := strings.Split(sealed, ".")
	if len(fields) != 3 {
		return ticket{}, "", false
	}
	// What does not parse fails the comparison.
	user, _ := hex.DecodeString(fields[0])
	issued, _ := strconv.ParseInt(fields[1], 10, 64)
	t, token = ticket{string(user), issued}, cfg.Users[string(user)].Token
	if token == "" || !hmac.Equal([]byte(sealed), []byte(t.seal(token))) || now.Sub(time.Unix(0, issued)) > ticketLife {
		return ticket{}, "", false
	}
	return t, token, true
}

var errSignedOut = errors.New("you have signed out")

// signIns knows which tickets were given up, and what runs under the others.
type signIns struct {
	mu      sync.Mutex
	ended   map[string][]int64 // by user, when those tickets were issued; sorted
	running map[*context.CancelCauseFunc]ticket
}

func (s *signIns) void(t ticket) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.voidLocked(t)
}

func (s *signIns) voidLocked(t ticket) bool {
	ended := s.ended[t.user]
	at, found := slices.BinarySearch(ended, t.issued)
	return found || at == 0 && len(ended) == maxSignOuts
}

// end voids a ticket, and stops what runs under it.
func (s *signIns) end(t ticket) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ended == nil {
		s.ended = map[string][]int64{}
	}
	ended := append(s.ended[t.user], t.issued)
	slices.Sort(ended)
	s.ended[t.user] = ended[max(0, len(ended)-maxSignOuts):]
	for cancel, held := range s.running {
		if s.voidLocked(held) {
			(*cancel)(errSignedOut)
		}
	}
}

// during returns a context that ends when the ticket is given up. The zero
// ticket never is.
func (s *signIns) during(ctx context.Context, t ticket) (_ context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.running == nil {
		s.running = map[*context.CancelCauseFunc]ticket{}
	}
	if s.running[&cancel] = t; s.voidLocked(t) {
		cancel(errSignedOut)
	}
	return ctx, func() {
		cancel(nil)
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.running, &cancel)
	}
}
