package core

import (
	"compress/gzip"
	"encoding/hex"
	"encoding/json"
	"os"
	"testing"

	"forthbay/internal/testenv"
)

// A vector is a run recorded from the original simulator.
type vector struct {
	ID          string
	Init, Final recordedState
	Steps       int
	IO          []access
	End         string
}

type recordedState struct {
	PC, DSZ, FSZ, DSP, RSP, Lit, Jmp, WD int
	R                                    [ringSize]int16
	Mem                                  []patch
}

type patch struct {
	addr int
	hex  string
}

func (p *patch) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&p.addr, &p.hex})
}

type access struct {
	direction   string
	port, value byte
}

func (a *access) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&a.direction, &a.port, &a.value})
}

func (s recordedState) applyTo(t *testing.T, c *CPU) {
	c.Registers = Registers{
		PC: uint16(s.PC), DSZ: uint16(s.DSZ), FSZ: uint8(s.FSZ), RSP: uint16(s.RSP),
		LitDirty: s.Lit != 0, TakeJump: s.Jmp != 0, Watchdog: int32(s.WD),
	}
	for i, value := range s.R {
		*c.R(i) = value
	}
	if c.DSP() != s.DSP {
		t.Fatalf("DSP is %d at depth %d, want %d", c.DSP(), s.DSZ, s.DSP)
	}
	for _, p := range s.Mem {
		if _, err := hex.Decode(c.mem[p.addr:], []byte(p.hex)); err != nil {
			t.Fatal(err)
		}
	}
}

// replay answers reads from a recording, and counts what differs from it.
type replay struct {
	left       []access
	unexpected int
}

func (r *replay) In(port byte) (value byte) {
	if len(r.left) > 0 {
		value = r.left[0].value
	}
	r.expect(access{"r", port, value})
	return value
}

func (r *replay) Out(port, value byte) { r.expect(access{"w", port, value}) }

func (r *replay) expect(a access) {
	if len(r.left) == 0 || r.left[0] != a {
		r.unexpected++
		return
	}
	r.left = r.left[1:]
}

func TestRecordedVectors(t *testing.T) {
	file, err := os.Open(testenv.Shared(t, "data/salad-steps.jsonl.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for decoder := json.NewDecoder(unzipped); decoder.More(); count++ {
		var v vector
		if err := decoder.Decode(&v); err != nil {
			t.Fatal(err)
		}
		v.check(t, nil)
		v.check(t, new(cache))
	}
	if count != 4000 {
		t.Errorf("ran %d vectors, want 4000", count)
	}
}

func (v vector) check(t *testing.T, decoded *cache) {
	ports := &replay{left: v.IO}
	got, want := New(nil, ports), New(nil, nil)
	got.cache = decoded
	v.Init.applyTo(t, got)
	v.Init.applyTo(t, want)
	v.Final.applyTo(t, want)
	want.Halted = v.End == "halt"

	done, fault := got.Run(v.Steps)
	if done != v.Steps || got.Registers != want.Registers || got.mem != want.mem {
		t.Fatalf("%s: after %d of %d steps (fault %v, same memory %t)\ngot  %+v\nwant %+v",
			v.ID, done, v.Steps, fault, got.mem == want.mem, got.Registers, want.Registers)
	}
	if len(ports.left) > 0 || ports.unexpected > 0 {
		t.Fatalf("%s: %d device accesses are missing and %d unexpected", v.ID, len(ports.left), ports.unexpected)
	}
	wantCause := Cause(v.End)
	switch v.End {
	case "run", "halt":
		wantCause = ""
	case "watchdog":
	default:
		_, fault = got.Run(1)
	}
	if causeOf(fault) != wantCause {
		t.Fatalf("%s: ended with fault %v, want %q", v.ID, fault, wantCause)
	}
}

func causeOf(fault *Fault) Cause {
	if fault == nil {
		return ""
	}
	return fault.Cause
}
