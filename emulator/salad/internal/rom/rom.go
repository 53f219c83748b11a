// Package rom holds our saladforth ROM, its source, and its memory map.
package rom

import _ "embed"

// Image is the ROM, built ahead of time so that a machine starts at once. A test
// keeps it equal to what the source gives. Callers share it.
//
//go:generate go test -run TestImageIsBuiltFromTheSource -update
//go:embed saladforth.rom
var Image []byte

// The addresses of saladforth's variables and buffers. They belong to the
// language, so the original ROM and every version of ours agree on them.
const (
	Size         = 4096 // romsz
	LineEnd      = 9216 // ine
	Unparsed     = 9218 // in*
	Code         = 9220
	Last         = 9224
	Here         = 9228
	Inlining     = 9232
	PendingJumps = 9234 // jmpc
	Line         = 9472 // tib
	LineSize     = 256
)

// LookupVector leads to the routine that finds words.
const LookupVector = 127

// The ports by which our ROM talks to the host.
const (
	ReportPort = 48 // takes the text of an error, which INT 0 then raises
	ToolPort   = 49 // takes a Request
)

// A Request is a value for ToolPort. The values are a stored format.
type Request byte

// The requests, as in src/tools.asm.
const (
	Vet Request = iota
	Help
	Words
	Stack
	See
)
