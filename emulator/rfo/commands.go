package rfo

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/rfo/asm"
	"forthbay/emulator/rfo/internal/isa"
)

const (
	defaultDump = 64
	dumpWidth   = 16
)

type command struct {
	name     string
	required int   // how many arguments
	limits   []int // the largest value of each argument
	run      func(m *machine, args []int)
}

func commands() []command {
	return []command{
		{"!run", 0, nil, (*machine).runAgain},
		{"!step", 0, []int{math.MaxUint16}, (*machine).stepSome},
		{"!go", 0, nil, (*machine).resume},
		{"!regs", 0, nil, (*machine).showRegisters},
		{"!list", 0, nil, (*machine).showInstructions},
		{"!code", 0, nil, (*machine).showListing},
		{"!dump", 1, []int{math.MaxUint16, math.MaxUint16 + 1}, (*machine).dump},
	}
}

func commandNames() []string {
	names := []string{helpCommand}
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

func (m *machine) command(line string) {
	words := strings.Fields(line)
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return c.name == words[0] })
	if i < 0 {
		m.refuse(emulator.Report{Message: "unknown command " + words[0], Unknown: words[0]})
		return
	}
	switch args, ok := all[i].parse(words[1:]); {
	case !ok:
		entry, _ := book().Find(words[0])
		m.refuse(emulator.Report{Message: "bad argument", Hint: "The form is " + strings.TrimSpace(entry.Name+" "+entry.Effect) + "."})
	case len(m.program) == 0:
		m.refuse(emulator.Report{Message: "no program", Hint: "Paste one first. " + howAPasteEnds})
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
	m.console.HoldBack()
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

func (m *machine) showListing([]int) {
	m.console.HoldBack()
	m.console.Quote(asm.Listing(m.program))
}

func (m *machine) dump(args []int) {
	at, n := args[0], defaultDump
	if len(args) > 1 {
		n = args[1]
	}
	m.console.HoldBack()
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
