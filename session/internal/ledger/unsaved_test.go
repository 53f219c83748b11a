package ledger

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestAgeOfTheOldestUnsavedChange(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		saves := 0
		u := &Unsaved{OnDirty: func() { saves++ }}
		for _, step := range []struct {
			what  string
			do    func()
			age   time.Duration // a second later
			saves int
		}{
			{"a change", u.note, time.Second, 1},
			{"another", u.note, 2 * time.Second, 1},
			{"a save begins", u.Take, 3 * time.Second, 1},
			{"it fails", func() { u.Settle(errors.New("full")) }, 4 * time.Second, 2},
			{"the next begins", u.Take, 5 * time.Second, 2},
			{"a change meanwhile", u.note, 6 * time.Second, 3},
			{"it succeeds", func() { u.Settle(nil) }, 2 * time.Second, 3},
			{"so does the last", func() { u.Take(); u.Settle(nil) }, 0, 3},
		} {
			step.do()
			if time.Sleep(time.Second); u.Age() != step.age || saves != step.saves {
				t.Errorf("after %s the age is %v, and %d saves were asked for", step.what, u.Age(), saves)
			}
		}
	})
}

func TestLossIsToldHoweverLateTheFirstComes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var u Unsaved
		u.Lost("lost")
		for _, want := range [][]string{{"lost"}, nil} {
			time.Sleep(2 * lossNoticeTime)
			if got := u.Warnings(); !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	})
}
