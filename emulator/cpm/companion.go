package cpm

import (
	"strings"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/companion"
	"forthbay/emulator/z80"
)

// An attachment joins the running program to its companion, if it has one.
type attachment struct {
	link
	companion companion.Companion
	notes     []byte
}

// The order of a link's fields is a stored format.
type link struct {
	Name  [companion.NameSize]byte
	Table uint16
}

func (l *link) find() companion.Companion {
	return companion.Named(strings.TrimRight(string(l.Name[:]), " "))
}

func attach(memory *paging.Memory, table uint16) attachment {
	l := link{Table: table}
	memory.Read(table, l.Name[:])
	return attachment{link: l, companion: l.find()}
}

func (a *attachment) Save(s emulator.Snapshot) {
	stored.PutOptional(s, "companion", &a.link)
	if len(a.notes) > 0 {
		s["companion/notes"] = a.notes
	}
}

func (a *attachment) Load(l *stored.Loader) {
	stored.GetOptional(l, "companion", &a.link)
	l.Then(nil, func() { a.companion, a.notes = a.find(), l.Snapshot["companion/notes"] })
}

// EndInput implements [emulator.InputEnder].
func (m *machine) EndInput() {
	if m.program.companion != nil {
		m.waiter.EndInput()
	}
}

// host implements [companion.Host].
type host struct{ m *machine }

func (h host) Table() uint16                      { return h.m.program.Table }
func (h host) Options() emulator.Options          { return h.m.options }
func (h host) CPU() *z80.CPU                      { return h.m.cpu }
func (h host) Write(address uint16, data ...byte) { h.m.cpu.Write(address, data...) }
func (h host) Peek(address uint32) byte           { return h.m.memory.Peek(address) }
func (h host) Page(slot int) byte                 { return h.m.memory.Page(slot) }
func (h host) Notes() []byte                      { return h.m.program.notes }
func (h host) SetNotes(notes []byte)              { h.m.program.notes = notes }
func (h host) Drive() byte                        { return 'A' + h.m.dos.Drive }
func (h host) Scripted() bool                     { return h.m.run.Line.Scripted }
func (h host) Binary() bool                       { return h.m.console.Binary() }
func (h host) Key() (byte, bool)                  { return h.m.io.RawKey() }
func (h host) Print(text ...byte)                 { h.m.console.Print(string(text)) }
func (h host) Now() time.Duration                 { return h.m.timer.Now() }
func (h host) Epoch() int64                       { return h.m.run.Line.Epoch }
func (h host) SawTime()                           { h.m.timer.See() }
func (h host) InputEnded() bool                   { return h.m.waiter.InputEnded() }
func (h host) CountError()                        { h.m.run.Result.Errors++ }
func (h host) Fail(r emulator.Report)             { h.m.run.Fail(r) }

func (h host) Drives() companion.Drives {
	h.m.run.Work.Add(cost.Table)
	return h.m.Drives
}
