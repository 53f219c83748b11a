package session

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"forthbay/config"
	"forthbay/emulator"
)

// A toy is a guest that lets a test choose how it behaves. It echoes, and acts
// on each line as its first word says.
type toy struct {
	line, value []byte
	doing       string        // a command that is under way
	left        int           // bytes that "flood" has yet to print
	wake        time.Duration // when "nap" ends
	extraCycles int64         // for each key
}

// toyCycle is how long a cycle of "spin" takes on the test's clock.
const toyCycle = 10 * time.Nanosecond

var toyType = emulator.Type{Name: "toy", Enter: '\r', New: func(emulator.Options) (emulator.Machine, error) {
	return &toy{doing: "boot"}, nil
}}

func (y *toy) Run(line *emulator.Line, now time.Duration, budget int64) (r emulator.Result) {
	for !r.Hangup {
		switch y.doing {
		case "boot", "break":
			line.SendString(y.doing + "\n")
			r.Cycles++
		case "spin":
			if r.Cycles >= budget {
				return r
			}
			time.Sleep(time.Duration(budget) * toyCycle)
			r.Cycles = budget
			return r
		case "nap":
			if r.SawTime = true; now < y.wake {
				r.Stop, r.Wake = emulator.Sleeping, y.wake
				return r
			}
			r.Cycles++
		case "wreck":
			r.Stop = emulator.Wrecked
			return r
		case "flood":
			for ; y.left > 0; y.left-- {
				if line.Full() {
					return r
				}
				line.Send(byte('a' + y.left%26))
			}
		}
		if y.doing = ""; r.Cycles >= budget && len(line.In) > 0 {
			return r
		}
		key, ok := line.Recv()
		if !ok {
			r.Stop = emulator.Waiting
			return r
		}
		r.Cycles += 1 + y.extraCycles
		if line.Send(key); key == '\r' {
			y.obey(line, now, &r)
		} else {
			y.line = append(y.line, key)
		}
	}
	return r
}

func (y *toy) obey(line *emulator.Line, now time.Duration, r *emulator.Result) {
	command, argument, _ := strings.Cut(string(y.line), " ")
	y.line, y.doing = nil, command
	switch command {
	case "add":
		y.value = append(y.value, argument...)
	case "get":
		line.SendString("=" + string(y.value) + "\n")
	case "flood":
		y.left, _ = strconv.Atoi(argument)
	case "nap":
		seconds, _ := strconv.Atoi(argument)
		y.wake = now + time.Duration(seconds)*time.Second
	case "error":
		r.Errors++
	case "bye":
		r.Hangup = true
	case "panic":
		panic("a bug in the emulator")
	}
}

func (y *toy) Break() { y.line, y.doing = nil, "break" }

func (y *toy) Snapshot() emulator.Snapshot {
	return emulator.Snapshot{"line": bytes.Clone(y.line), "value": bytes.Clone(y.value), "doing": []byte(y.doing), "wake": []byte(y.wake.String())}
}

func (y *toy) Restore(s emulator.Snapshot) error {
	*y = toy{line: bytes.Clone(s["line"]), value: bytes.Clone(s["value"]), doing: string(s["doing"]), extraCycles: y.extraCycles}
	y.wake, _ = time.ParseDuration(string(s["wake"]))
	return nil
}

// A rig is a host with one toy, in a bubble whose clock moves only when
// everything waits. Letting that clock run costs no real time.
type rig struct {
	*testing.T
	cfg  *config.Config
	host *Host
	m    *Machine
	// The disk is full once there have been writesLeft writes.
	writes, writesLeft atomic.Int64
	refused            atomic.Bool
	toy                emulator.Type
}

var tester = &Client{User: "tester"}

func withRig(t *testing.T, adjust func(*config.Machine, *config.Limits), test func(*rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := &rig{T: t, cfg: config.Default(), toy: toyType}
		settings := r.cfg.Settings("m", "toy")
		if adjust != nil {
			adjust(&settings, &r.cfg.Limits)
		}
		r.cfg.State, r.cfg.Machines = t.TempDir(), map[string]config.Machine{"m": settings}
		r.fillDisk(false)
		r.open()
		defer func() { r.must(r.host.Close()) }()
		test(r)
	})
}

func (r *rig) open() {
	r.host = newHost(r.cfg, slog.New(slog.DiscardHandler))
	r.host.findType = func(name string) (emulator.Type, error) {
		if name != toyType.Name {
			return emulator.Type{}, errors.New("no such type")
		}
		return r.toy, nil
	}
	r.host.diskFault = func() error {
		if r.writes.Add(1) > r.writesLeft.Load() {
			r.refused.Store(true)
			return errors.New("no space left on device")
		}
		return nil
	}
	r.must(r.host.open(r.cfg))
	r.m = r.host.Machine("m")
	synctest.Wait()
}

func (r *rig) restart() {
	r.must(r.host.Close())
	r.open()
}

// crash restarts from what a kill would leave, after damage has had the folder.
func (r *rig) crash(damage ...func(folder string)) {
	next := *r.cfg
	next.State = r.TempDir()
	r.must(os.CopyFS(next.State, os.DirFS(r.cfg.State)))
	r.fillDisk(false)
	r.must(r.host.Close())
	r.cfg = &next
	for _, f := range damage {
		f(r.path(""))
	}
	r.open()
}

func (r *rig) path(name string) string { return filepath.Join(r.cfg.State, "machines", "m", name) }

func (r *rig) fillDisk(full bool) {
	if r.writesLeft.Store(math.MaxInt64); full {
		r.writesLeft.Store(0)
	}
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) elapse(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func (r *rig) status() Status {
	status, err := r.m.Status()
	r.must(err)
	return status
}

func (r *rig) pipe(input string) (string, error) {
	var out strings.Builder
	err := r.m.Pipe(r.Context(), &Client{}, strings.NewReader(input), &out)
	return out.String(), err
}

func (r *rig) wantValue(want string) {
	r.Helper()
	if got, err := r.pipe("get"); got != "get\r="+want+"\n" || err != nil {
		r.Fatalf("the value is %q (%v), want %q", got, err, want)
	}
}

func (r *rig) wantError(err error, want string) {
	r.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		r.Fatalf("got the error %v, want %q", err, want)
	}
}

func (r *rig) attach() *Viewer {
	v, err := r.m.Attach(&Client{Transport: "test"})
	r.must(err)
	return v
}

func (r *rig) press(v *Viewer, keys string) {
	r.Helper()
	_, err := v.Write([]byte(keys))
	r.must(err)
	synctest.Wait()
}

// read returns what a viewer gets until a second passes with nothing.
func (r *rig) read(v *Viewer) (text string, lost int64) {
	var all strings.Builder
	for {
		ctx, cancel := context.WithTimeout(r.Context(), time.Second)
		next, err := v.Next(ctx)
		cancel()
		if err != nil {
			return all.String(), lost
		}
		all.Write(next.Data)
		if lost += next.Lost; next.Notice != "" {
			all.WriteString("[" + next.Notice + "]")
		}
	}
}

func (r *rig) wantOutput(v *Viewer, want string) {
	r.Helper()
	if got, lost := r.read(v); got != want || lost != 0 {
		r.Fatalf("the viewer got %q and lost %d bytes, want %q", got, lost, want)
	}
}
