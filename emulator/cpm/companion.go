package cpm

import (
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/internal/companion"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/z80"
)

// An attachment is what the running program has said in host call A.
type attachment struct {
	link struct { // a stored format
		Name  [companion.NameSize]byte
		Table uint16
	}
	notes []byte
}

func (a *attachment) companion() companion.Companion {
	return companion.Named(strings.TrimRight(string(a.link.Name[:]), " "))
}

func (a *attachment) save(s emulator.Snapshot) {
	if a.link.Table != 0 {
		parts.Put(s, "companion", &a.link)
		s["companion/notes"] = a.notes
	}
}

func (a *attachment) load(s emulator.Snapshot) error {
	if _, ok := s["companion"]; !ok {
		return nil
	}
	a.notes = s["companion/notes"]
	return parts.Get(s, "companion", &a.link)
}

func (m *machine) attach(table uint16) uint16 {
	m.attachment = attachment{}
	m.attachment.link.Table = table
	m.memory.Read(table, m.attachment.link.Name[:])
	return uint16(truth(m.attachment.companion() != nil) & 1)
}

func (m *machine) Prompt() emulator.Prompt {
	if c := m.attachment.companion(); c != nil {
		return c.Prompt(host{m})
	}
	return emulator.Prompt{}
}

func (m *machine) Words() []string {
	if c := m.attachment.companion(); c != nil {
		return c.Words(host{m})
	}
	return nil
}

// host implements [companion.Host].
type host struct{ m *machine }

func (h host) Table() uint16                      { return h.m.attachment.link.Table }
func (h host) Options() emulator.Options          { return h.m.options }
func (h host) CPU() *z80.CPU                      { return h.m.cpu }
func (h host) Write(address uint16, data ...byte) { h.m.memory.Write(address, data...) }
func (h host) Peek(address uint32) byte           { return h.m.memory.Peek(address) }
func (h host) Page(slot int) byte                 { return h.m.memory.Page(slot) }
func (h host) Notes() []byte                      { return h.m.attachment.notes }
func (h host) SetNotes(notes []byte)              { h.m.attachment.notes = notes }
func (h host) Drives() companion.Drives           { return h.m.Drives }
func (h host) Scripted() bool                     { return h.m.line.Scripted }
func (h host) Binary() bool                       { return h.m.binary || h.m.line.Binary }
func (h host) Print(text ...byte)                 { h.m.line.SendString(string(text)) }

func (h host) Key() (byte, bool) {
	if len(h.m.line.In) == 0 {
		return 0, false
	}
	return h.m.takeKey(), true
}

func (h host) Fail(r emulator.Report) {
	h.m.result.Errors++
	h.m.reported = true
	h.m.line.Report(r)
}
