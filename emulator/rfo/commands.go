package rfo

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator/rfo/asm"
	"forthbay/emulator/rfo/internal/isa"
)

const (
	defaultDump = 64
	dumpWidth   = 16
)

type command struct {
	name, usage, help string
	required          int   // how many arguments
	limits            []int // the largest value of each argument
	run               func(m *machine, args []int)
}

func commands() []command {
	return []command{
		{"!help", "", "this list", 0, nil, (*machine).showHelp},
		{"!run", "", "start the kept program again", 0, nil, (*machine).runAgain},
		{"!step", "[N]", "execute N instructions, showing each, and pause", 0, []int{math.MaxUint16}, (*machine).stepSome},
		{"!go", "", "continue the paused run", 0, nil, (*machine).resume},
		{"!regs", "", "show the registers and both stacks", 0, nil, (*machine).showRegisters},
		{"!list", "", "show the kept program, an instruction to a line", 0, nil, (*machine).showInstructions},
		{"!code", "", "show the kept program as a listing", 0, nil, (*machine).showListing},
		{"!dump", "ADDR [N]", "show N bytes of memory", 1, []int{math.MaxUint16, math.MaxUint16 + 1}, (*machine).dump},
	}
}

func (m *machine) command(line string) {
	words := strings.Fields(line)
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return c.name == words[0] })
	if i < 0 {
		m.refuse(errors.New("unknown command " + words[0]))
		return
	}
	switch args, ok := all[i].parse(words[1:]); {
	case !ok:
		m.refuse(errors.New("bad argument"))
	case len(m.program) == 0 && words[0] != "!help":
		m.refuse(errors.New("no program"))
	default:
		all[i].run(m, args)
		if m.inLoader() {
			m.prompt(m.Mode)
		}
	}
}

func (c command) parse(words []string) (args []int, ok bool) {
	if len(words) < c.required || len(words) > len(c.limits) {
		return nil, false
	}
	for i, word := range words {
		digits, base := strings.TrimPrefix(word, "#"), 10
		if word[0] == 'x' {
			digits, base = word[1:], 16
		}
		n, err := strconv.ParseUint(digits, base, 31)
		if err != nil || int(n) > c.limits[i] {
			return nil, false
		}
		args = append(args, int(n))
	}
	return args, true
}

func (m *machine) showHelp([]int) {
	for _, c := range commands() {
		m.console.PrintLine(fmt.Sprintf("%-15s %s", c.name+" "+c.usage, c.help))
	}
}

func (m *machine) runAgain([]int) { m.start(running) }

func (m *machine) resume([]int) {
	if m.Mode != paused {
		m.start(running)
	}
	m.Mode = running
}

func (m *machine) stepSome(args []int) {
	m.resume(nil)
	m.Mode, m.Steps = stepping, 1
	if len(args) > 0 {
		m.Steps = uint16(args[0])
	}
}

func (m *machine) showRegisters([]int) {
	v := m.vm
	m.console.PrintLine(fmt.Sprintf("pc=x%04X here=x%04X cbase=x%04X frames=%d", v.PC, v.Here, v.FrameBase(), v.Frames))
	m.showStack("data:", v.DataStack())
	m.showStack("call:", v.CallStack())
}

func (m *machine) showStack(label string, words []uint16) {
	line := []byte(label)
	for _, word := range words {
		line = fmt.Appendf(line, " %d", word)
	}
	m.console.PrintLine(string(line))
}

func (m *machine) showInstructions([]int) {
	code, records := isa.SplitSymbols(m.program)
	for at := 0; at < len(code); {
		text, size := isa.TextOrInline(code[at:])
		m.console.PrintLine(fmt.Sprintf("x%04X %s", at, text))
		at += size
	}
	for _, r := range records {
		m.console.PrintLine(fmt.Sprintf("x%04X '%s", r.Address, r.Text))
	}
}

func (m *machine) showListing([]int) { m.console.Quote(asm.Listing(m.program)) }

func (m *machine) dump(args []int) {
	at, n := args[0], defaultDump
	if len(args) > 1 {
		n = args[1]
	}
	memory := m.vm.Memory()[at:]
	for row := range slices.Chunk(memory[:min(n, len(memory))], dumpWidth) {
		text := slices.Clone(row)
		for i, b := range text {
			if !isa.Printable(b) {
				text[i] = '.'
			}
		}
		m.console.PrintLine(fmt.Sprintf("x%04X % X  %s", at, row, text))
		at += len(row)
	}
}
