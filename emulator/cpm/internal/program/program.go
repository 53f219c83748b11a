// Package program joins the running program to its companion, if it has one.
package program

import (
	"strings"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/board"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/companion"
	"forthbay/emulator/z80"
)

// A Program holds a companion and its notes.
type Program struct {
	Companion companion.Companion // nil for most programs

	board   *board.Board
	options emulator.Options
	link    link
	notes   emulator.Snapshot
}

// The order of a link's fields is a stored format.
type link struct {
	Name  [companion.NameSize]byte
	Table uint16
}

func (l *link) find() companion.Companion {
	return companion.Named(strings.TrimRight(string(l.Name[:]), " "))
}

// New returns a program that has no companion.
func New(b *board.Board, options emulator.Options) *Program {
	return &Program{board: b, options: options, notes: emulator.Snapshot{}}
}

// Attach looks for the companion whose name begins a table, and reports whether
// there is one.
func (p *Program) Attach(table uint16) bool {
	p.link.Table, p.notes = table, emulator.Snapshot{}
	p.board.Memory.Read(table, p.link.Name[:])
	p.Companion = p.link.find()
	return p.Companion != nil
}

// End lets the companion go.
func (p *Program) End() { p.Companion, p.link, p.notes = nil, link{}, emulator.Snapshot{} }

// Host returns the machine as the companion sees it.
func (p *Program) Host() companion.Host { return host{p} }

// Save adds the link and the notes to a snapshot.
func (p *Program) Save(s emulator.Snapshot) {
	stored.PutOptional(s, "companion", &p.link)
	if len(p.notes) > 0 {
		s["companion/notes"] = encodeNotes(p.notes)
	}
}

// Load takes over what Save stored.
func (p *Program) Load(l *stored.Loader) {
	stored.GetOptional(l, "companion", &p.link)
	l.Then(nil, func() { p.Companion, p.notes = p.link.find(), decodeNotes(l.Snapshot["companion/notes"]) })
}

type host struct{ p *Program }

func (h host) Table() uint16                      { return h.p.link.Table }
func (h host) Options() emulator.Options          { return h.p.options }
func (h host) Notes() emulator.Snapshot           { return h.p.notes }
func (h host) CPU() *z80.CPU                      { return h.p.board.CPU }
func (h host) Write(address uint16, data ...byte) { h.p.board.CPU.Write(address, data...) }
func (h host) Peek(address uint32) byte           { return h.p.board.Memory.Peek(address) }
func (h host) Page(slot int) byte                 { return h.p.board.Memory.Page(slot) }
func (h host) Drive() byte                        { return 'A' + h.p.board.DOS.Drive }
func (h host) Scripted() bool                     { return h.p.board.Tally.Line.Scripted }
func (h host) Binary() bool                       { return h.p.board.Console.Binary() }
func (h host) Key() (byte, bool)                  { return h.p.board.IO.RawKey() }
func (h host) AwaitInput()                        { h.p.board.Waiter.ForInput() }
func (h host) Print(text ...byte)                 { h.p.board.Console.Print(string(text)) }
func (h host) Now() time.Duration                 { return h.p.board.Timer.Now() }
func (h host) Epoch() int64                       { return h.p.board.Tally.Line.Epoch }
func (h host) Edited(text []byte)                 { h.p.board.Tally.Line.Edited(text) }
func (h host) SawTime()                           { h.p.board.Timer.See() }
func (h host) InputEnded() bool                   { return h.p.board.Waiter.InputEnded() }
func (h host) CountError()                        { h.p.board.Tally.Result.Errors++ }
func (h host) Fail(r emulator.Report)             { h.p.board.Tally.Fail(r) }

func (h host) Drives() companion.Drives {
	h.p.board.Tally.Work.Add(cost.Table)
	return h.p.board.Drives
}
