package salad

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator/salad/internal/core"
	"forthbay/emulator/salad/internal/rom"
	"forthbay/internal/testenv"
)

// The language's words, by what a program may assume about their code.
var (
	instructionWords = strings.Fields(`over swap nip drop + - and or shr shl mul div dup , neg 1+ 1- nswap fsz f! f-
		ret call jmp loop ljmp int halt 0? /0? =? /=? >=? <? lb lw mcpb mcpw snb snw stb stw`)
	twoLitWords   = strings.Fields("ine in* code last here jmpc jmpv jmpe lblv romsz pad fb whtb tib tibe hwrd dh wbase+1")
	oneLitWords   = strings.Fields("dhb dwb")
	noInlineWords = strings.Fields("c: ; [ ] exe noinl ' ` [!] ( \\ \"")
	// These may follow a literal, so they must not begin with one.
	cleanStartWords = strings.Fields("_lit2 lits drop2 dup2 min max puts dgt str widxcb")
	inlinableWords  = strings.Fields(`ins word find ifind eval cmps wcode wname _' lit2 [,] [ret] [call] [jmp] [loop]
		f> >f< >f cg+ #[ # #jmp #loop ]# isr rand putc cr sp .( help words .s see dbla dclr idxall >h enwht
		in>| fill . dch dstr dnum shs shget witer`)
	calledWords = strings.Fields("whput whget whfind sr0rd ^^ font")

	allWords = slices.Concat(instructionWords, twoLitWords, oneLitWords, noInlineWords,
		cleanStartWords, inlinableWords, calledWords)
)

type entry struct {
	name string
	kind byte
	xt   int
	code []byte
}

// romEntries walks the dictionary of a new machine, newest first, less the filler.
func romEntries(t *testing.T) (entries []entry) {
	d := boot(t)
	d.Type("pad wbase+1 stw\n")
	cpu := d.Machine.(*machine).cpu
	memory := cpu.Memory()
	for end := int(cpu.Word(rom.Last)); end >= int(cpu.Word(5120)); {
		xt := end - 2 - int(memory[end-2]) - 128*int(memory[end-1])
		start := xt - 2 - int(memory[xt-2])
		entries = append(entries, entry{string(memory[start : xt-2]), memory[xt-1], xt, memory[xt : end-2]})
		end = start
	}
	return entries[1:]
}

func TestROMHoldsExactlyTheLanguage(t *testing.T) {
	var names []string
	for _, e := range romEntries(t) {
		names = append(names, e.name)
	}
	if names[0] != "^^" {
		t.Errorf("the last word is %s, want ^^", names[0])
	}
	got, want := slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(allWords))
	if len(want) != 138 || !slices.Equal(got, want) {
		t.Errorf("got  %d words: %s\nwant %d words: %s", len(got), got, len(want), want)
	}
}

func TestShapeOfEachWord(t *testing.T) {
	isLit := func(b byte) bool { return core.Opcode(b).IsLiteral() }
	for _, e := range romEntries(t) {
		in := func(group []string) bool { return slices.Contains(group, e.name) }
		must := func(ok bool, rule string) {
			if !ok {
				t.Errorf("%s must %s; its code is %d", e.name, rule, e.code)
			}
		}
		body, last := e.code[:len(e.code)-1], core.Opcode(e.code[len(e.code)-1])
		must(e.kind == 64 == in(noInlineWords) && e.kind&^64 == 0, "have the right type byte")
		must(e.xt >= originalKernelEnd, "lie above the place where INT 0 means an unknown word")
		if e.name == "exe" {
			must(len(body) == 0 && last == core.LJMP, "be one LJMP")
			continue
		}
		must(last == core.RET, "end in RET")
		switch {
		case in(instructionWords):
			must(len(body) == 1 && !isLit(body[0]), "be one instruction")
		case in(oneLitWords):
			must(len(body) == 1 && isLit(body[0]), "be one LIT")
		case in(twoLitWords):
			must(len(body) == 2 && isLit(body[0]) && isLit(body[1]), "be two LITs")
		case in(cleanStartWords), in(inlinableWords):
			must(len(e.code) <= 20, "have at most 20 bytes")
			must(!slices.Contains(body, byte(core.RET)), "not return early")
			must(!slices.Contains(body, byte(core.FSET)), "leave the frame alone")
			must(!isLit(body[len(body)-1]), "not end with a LIT")
			must(!isLit(body[0]) || in(inlinableWords), "not begin with a LIT")
		}
	}
}

func TestEveryWordIsTried(t *testing.T) {
	var typed []string
	for _, name := range []string{"drawing", "faults", "frames", "labels", "language", "slips", "help", "strings", "words"} {
		text := testenv.Text(t, "../../emulator/salad/testdata/salad-"+name+".cases")
		for _, line := range regexp.MustCompile(`(?m)^>>? (.*)`).FindAllStringSubmatch(text, -1) {
			typed = append(typed, strings.Fields(line[1])...)
		}
	}
	for _, word := range allWords {
		if !slices.Contains(typed, word) {
			t.Errorf("no case uses %s", word)
		}
	}
}

func TestStackHolds240CellsBetweenWords(t *testing.T) {
	d := boot(t)
	d.Type(strings.Repeat(strings.Repeat("1 ", 60)+"\n", 4))
	expect(t, d, `enwht c: w #[ " hi" str 0 #jmp 0 # ]# ; >h w puts 0 0 32768 dnum . . idxall fsz .`, "hi60240 ok")
}

func TestIndexingMoreWordsThanTheTableHolds(t *testing.T) {
	// Names like these crowd round a few hashes.
	for _, words := range []int{120, 150, 500} {
		d := boot(t)
		for i := range words {
			d.Type(fmt.Sprintf("c: w%d ;\n", i))
		}
		expect(t, d, "c: new [ 1 ] ; idxall", "ok")
		expect(t, d, "c: new [ 2 ] ; idxall", "ok")
		expect(t, d, `enwht w0 new . " new" shget whget ' new - . . fsz .`, "2020 ok")
	}
}

func TestLookupIsNoSlowerThanTheOriginals(t *testing.T) {
	d := boot(t)
	cost := func(line string) int64 {
		before := d.Cycles
		d.Type(line)
		return d.Cycles - before
	}
	// over is the oldest entry of the language, and ^^ the newest.
	if perEntry := (cost("' over drop\n") - cost("' ^^   drop\n")) / 133; perEntry < 1 || perEntry > 36 {
		t.Errorf("a search costs %d instructions per entry, want at most 36", perEntry)
	}
}
