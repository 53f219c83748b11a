package monitor

import (
	"context"
	"fmt"
	"math"
	"strings"
	"unicode"

	"forthbay/internal/inspect"
	"forthbay/session"
)

// A command is a row of the table below.
type command struct {
	name    string
	aliases []string
	params  string // in brackets if optional, and with "..." if there may be more
	summary string
	run     func(*call) error
	effect  effect
}

// An effect is what a command does to the moment that is shown.
type effect uint8

const (
	looks effect = iota
	moves
	// steps moves, and an empty line at a terminal does it again.
	steps
)

// Moves reports whether a line may change what the debugger shows.
func Moves(line string) bool { return effectOf(line) != looks }

func effectOf(line string) effect {
	if cmd, _, _ := parse(line); cmd != nil {
		return cmd.effect
	}
	return looks
}

// A call is one use of a command.
type call struct {
	ctx     context.Context
	monitor *Monitor
	d       *session.Debugger
	view    *inspect.View
	line    string
	args    []string
	out     *lineWriter
}

func commands() []command {
	type debugger = session.Debugger
	short := func(names ...string) []string { return names }
	return []command{
		{name: "why", summary: "explain the last error, fault or wreck", run: why},
		{name: "who", params: "PLACE [N]", summary: "find the last write to that byte, or to N bytes", run: who},
		{name: "there", summary: "go back to the moment that why or who has found", run: once((*debugger).There), effect: moves},

		{name: "regs", summary: "show the registers", run: registers},
		{name: "stack", summary: "show the stacks, with the top on the right", run: stacks},
		{name: "bt", aliases: short("where", "backtrace"), summary: "show the running word and its callers", run: backtrace},
		{name: "x", params: "PLACE [N]", summary: "show N bytes of memory", run: examine},
		{name: "dis", params: "[PLACE] [N]", summary: "disassemble N instructions", run: disassemble},
		{name: "screen", summary: "show the console and any picture as they are at this moment", run: showScreen},
		{name: "files", params: "[FILE]", summary: "list the drives as they are at this moment, or show a file", run: files},
		{name: "set", params: "PLACE VALUE...", summary: "change a register, a variable or bytes; in the past, that starts a branch", run: set, effect: moves},
		{name: "undo", summary: "take back the last change or typed line", run: undo, effect: moves},

		{name: "break", aliases: short("b"), params: "[PLACE]", summary: "stop before that word or instruction; alone, list the breakpoints", run: addBreak},
		{name: "watch", params: "[PLACE] [N]", summary: "stop after a write to that byte, or to N bytes", run: addWatch},
		{name: "delete", aliases: short("d"), params: "[NUMBER|PLACE]", summary: "remove that breakpoint, or all", run: remove},

		{name: "step", aliases: short("s"), params: "[N]", summary: "run one Forth word, and go into a call", run: times((*debugger).Step), effect: steps},
		{name: "next", aliases: short("n"), params: "[N]", summary: "run one Forth word, and all of a call", run: times((*debugger).Next), effect: steps},
		{name: "finish", summary: "run until the running word returns", run: once((*debugger).Finish), effect: steps},
		{name: "stepi", aliases: short("si"), params: "[N]", summary: "run one instruction", run: times((*debugger).StepInstruction), effect: steps},
		{name: "continue", aliases: short("c"), summary: "run to a breakpoint or an error; from the past, at most to the present", run: proceed, effect: moves},
		{name: "back", params: "[N]", summary: "go back one Forth word", run: times((*debugger).Back), effect: steps},
		{name: "backi", aliases: short("bi"), params: "[N]", summary: "go back one instruction", run: times((*debugger).BackInstruction), effect: steps},
		{name: "reverse-continue", aliases: short("rc"), summary: "go back to the last time that a breakpoint was met", run: once((*debugger).ReverseContinue), effect: moves},
		{name: "type", params: "TEXT...", summary: "queue a line for the machine, which reads it when it runs on", run: typeLine},

		{name: "symbols", params: "FILE...", summary: "read labels from a file on a drive: pasmo, sjasmplus, z88dk, sdcc or L80", run: readSymbols, effect: moves},
		{name: "help", aliases: short("h", "?"), params: "[COMMAND]", summary: "this list", run: help},
		{name: "quit", aliases: short("q", "exit"), summary: "leave; the machine runs on from the present", run: func(*call) error { return ErrQuit }},
	}
}

func (c *command) usage() string { return strings.TrimSpace(c.name + " " + c.params) }

func (c *command) arity() (least, most int) {
	most = len(strings.Fields(c.params))
	if least = most - strings.Count(c.params, "["); strings.HasSuffix(c.params, "...") {
		most = math.MaxInt
	}
	return least, most
}

func help(c *call) error {
	if len(c.args) > 0 {
		cmd, err := find(c.args[0])
		if err != nil {
			return err
		}
		if c.out.say("%s: %s", cmd.usage(), cmd.summary); cmd.aliases != nil {
			c.out.say("Also: %s", strings.Join(cmd.aliases, ", "))
		}
		return nil
	}
	for _, cmd := range commands() {
		c.out.say("%-22s %s", cmd.usage(), cmd.summary)
	}
	c.out.say("A PLACE is a word's name, a symbol, a register or a number (decimal, or with 0x),")
	c.out.say("with any +N after it. A variable's name means all of its bytes.")
	return nil
}

// rest returns the arguments as they were typed.
func (c *call) rest() string {
	return strings.TrimSpace(strings.TrimLeftFunc(c.line, func(r rune) bool { return !unicode.IsSpace(r) }))
}

// count reads an argument that may be left out.
func (c *call) count(position, usual, most int) (int, error) {
	if position >= len(c.args) {
		return usual, nil
	}
	n, ok := inspect.Number(c.args[position])
	if !ok || n < 1 || n > int64(most) {
		return 0, fmt.Errorf("the count must be a number from 1 to %d, not %.80q", most, c.args[position])
	}
	return int(n), nil
}

// stretch reads PLACE [N]. usual is the size without N, or 0 for the place's own.
func (c *call) stretch(usual, most int) (inspect.Place, error) {
	place, err := c.view.Find(c.args[0])
	if err != nil {
		return place, err
	}
	size, err := c.count(1, max(usual, int(place.Size)), most)
	place.Size = min(uint32(size), c.view.MemorySize()-place.Address)
	return place, err
}
