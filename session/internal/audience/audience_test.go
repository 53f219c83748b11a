package audience

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"forthbay/config"
	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
	"forthbay/session/internal/door"
	"forthbay/session/internal/input"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/output"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A stage is an audience at an rforth that answers at once, and is never stored.
type stage struct {
	*Audience
	t       *testing.T
	saveErr error
}

func onStage(t *testing.T, test func(*stage)) {
	typ, err := catalog.Find("rforth")
	testenv.Must(t, err)
	synctest.Test(t, func(t *testing.T) {
		s, cfg := &stage{t: t}, config.Default()
		p := &profile.Profile{
			Name: "m", Type: typ, Log: slog.New(slog.DiscardHandler), Firmwares: &profile.Firmwares{},
			Settings: cfg.Settings("m", typ.Name), Limits: cfg.Limits,
		}
		guest, out := &timeline.Timeline{}, output.New(1<<16)
		in := &input.Queue{Settings: input.Settings{Limit: 1 << 16, Enter: typ.Enter}}
		l := ledger.New(p, guest, in, out, store.Folder{})
		s.Audience = New(p, door.New(s.loop), guest, l, in, out, Host{
			NoteKey: func() {}, Departed: func(*Client) {}, Save: func() error { return s.saveErr },
		})
		l.Open(store.NewMemoryJournal(store.Limits{Steps: 10, Room: func() int64 { return math.MaxInt64 }}))
		testenv.Must(t, s.StartNew())
		defer s.door.End(io.EOF, func() { s.DismissAll(io.EOF) })
		s.do(func() {})
		test(s)
	})
}

func (s *stage) loop(in *door.Inside) {
	for in.Serve(func(f func()) bool { f(); return true }) {
		if s.AdvanceBoot(); s.guest.Kicked() || s.guest.Working() || !s.input.Reached(s.input.End()) {
			offer, line := s.Offer()
			s.HandOn(offer, s.guest.Run(line, 100_000))
			s.AdvanceBoot()
		} else {
			<-in.Bell()
			in.Admit(func() error { return nil })
		}
	}
	in.End()
}

func (s *stage) do(f func()) {
	testenv.Must(s.t, s.door.Do(f))
	synctest.Wait()
}

func (s *stage) sit(c *Client) (v *Viewer) {
	s.do(func() { v = s.Attach(c) })
	return v
}

func (s *stage) press(v *Viewer, keys string) {
	_, err := v.Write([]byte(keys))
	testenv.Must(s.t, err)
	synctest.Wait()
}

// shown returns the output and the notices that a viewer has yet to read.
func (s *stage) shown(v *Viewer) (printed, notices string) {
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Second)
	defer cancel()
	for {
		next, err := v.Next(ctx)
		if err != nil {
			return printed, notices
		}
		printed, notices = printed+string(next.Data), notices+next.Notice
	}
}

func (s *stage) run(c *Client, script Script, text string) (printed, remarks string, err error) {
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Minute)
	defer cancel()
	var out strings.Builder
	script.In, script.Out, script.Remark = strings.NewReader(text), &out, func(r Remark) { remarks += r.String() }
	err = s.Script(ctx, c, script)
	synctest.Wait()
	return out.String(), remarks, err
}

func TestHowAScriptEnds(t *testing.T) {
	full := errors.New("the disk is full")
	for _, tt := range []struct {
		name, text    string
		strict, runs  bool // runs says that the text's last line prints 42
		saveErr, want error
		remark        string
	}{
		{name: "well", text: "6 7 * .", runs: true},
		{name: "past an error", text: "\nnonsense\n6 7 * .", runs: true, want: ErrReported, remark: "stdin:2"},
		{name: "at an error", text: "nonsense\n6 7 * .", strict: true, want: ErrReported, remark: "stdin:1"},
		{name: "in a definition", text: ": half 6 7 * .", remark: "half is still open"},
		{name: "strictly, in a definition", text: ": half 6 7 * .", strict: true, want: ErrReported, remark: "ends inside"},
		{name: "unsaved", text: "6 7 * .", runs: true, saveErr: full, want: full},
		{name: "unsaved, with an error", text: "nonsense", saveErr: full, want: full, remark: "nonsense"},
	} {
		onStage(t, func(s *stage) {
			s.saveErr = tt.saveErr
			printed, remarks, err := s.run(&Client{Strict: tt.strict}, Script{}, tt.text)
			if !errors.Is(err, tt.want) || strings.Contains(printed, "42") != tt.runs || !strings.Contains(remarks, tt.remark) {
				s.t.Errorf("%s: it printed %q, remarked %q and ended with %v", tt.name, printed, remarks, err)
			}
		})
	}
}

func TestPoliteScriptJoinsNobodysWork(t *testing.T) {
	for keys, why := range map[string]string{"1 2": "begun a line", ": half\r": "still open", "readc\r": "running a program"} {
		onStage(t, func(s *stage) {
			v := s.sit(&Client{})
			s.press(v, keys)
			s.shown(v)
			_, _, err := s.run(&Client{}, Script{Polite: true}, "6 7 * .")
			if printed, _ := s.shown(v); !errors.Is(err, ErrOccupied) || !strings.Contains(fmt.Sprint(err), why) || printed != "" {
				s.t.Errorf("after %q it printed %q and ended with %v, want %q", keys, printed, err, why)
			}
		})
	}
}

func TestNoticesKeepOffAPureLine(t *testing.T) {
	onStage(t, func(s *stage) {
		terminal, pure, told := s.sit(&Client{}), s.sit(&Client{Binary: true}), 0
		s.do(func() { told = s.Announce("hello") })
		_, heard := s.shown(terminal)
		if _, overheard := s.shown(pure); told != 1 || heard != "hello" || overheard != "" {
			s.t.Errorf("%d were told: the terminal %q, and the pure line %q", told, heard, overheard)
		}
	})
}

func TestNewcomerIsToldWhatIsOpen(t *testing.T) {
	onStage(t, func(s *stage) {
		first := s.sit(&Client{})
		s.press(first, ": half\r")
		first.Close()
		if _, notices := s.shown(s.sit(&Client{})); !strings.Contains(notices, "half is still open from earlier input") {
			s.t.Errorf("the notices are %q", notices)
		}
	})
}

func TestStandingPortIsNoVisitor(t *testing.T) {
	onStage(t, func(s *stage) {
		s.sit(nil)
		s.sit(&Client{Transport: "ssh"}).Close()
		s.do(func() {
			clients, totals := s.Visitors.List()
			if p := s.Presence(); len(clients) != 0 || totals["ssh"] != 1 || !p.Viewers || p.Attended {
				s.t.Errorf("there are %v of %v, and the presence is %+v", clients, totals, p)
			}
		})
	})
}
