package vm

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/internal/lineedit"
	"forthbay/emulator/rfo/internal/isa"
	"forthbay/emulator/rfo/internal/tty"
)

// A rig is a machine with its line.
type rig struct {
	*VM
	line emulator.Line
}

func newRig(program string) *rig {
	r := &rig{VM: New(tty.New(emulator.Options{}))}
	r.line.In = []byte("some input\nand more\n")
	r.line.Scripted = true
	r.console.Attach(&r.line, 0, r)
	r.Start([]byte(program))
	return r
}

func (*rig) Editing() lineedit.Setup  { return lineedit.Setup{} }
func (*rig) Help(topic string) string { return topic }

// twins run one program, one with traces and one without.
type twins struct{ fast, plain *rig }

func newTwins(program string) twins { return twins{newRig(program), newRig(program)} }

func (w twins) each(change func(*rig)) {
	change(w.fast)
	change(w.plain)
}

// run runs both to the same instruction, and fails unless they are then alike.
func (w twins) run(t *testing.T, budget int64) Stop {
	t.Helper()
	fast, plain := w.fast, w.plain
	fast.cache.credit = maxCredit
	stop, cycles := fast.Run(budget)
	want, wantCycles := Running, int64(0)
	for (want == Running || want == Unfinished) && wantCycles < budget && !plain.traps.caught && !plain.console.Complained() {
		var spent int64
		want, spent = plain.Step()
		wantCycles += spent
	}
	caught, hit := fast.TakeCaught()
	wantCaught, wantHit := plain.TakeCaught()
	switch {
	case caught != wantCaught || hit != wantHit:
		t.Fatalf("only one was caught, at x%04X and x%04X", fast.PC, plain.PC)
	case cycles != wantCycles:
		t.Fatalf("%d cycles, want %d", cycles, wantCycles)
	case stop != want || fast.registers != plain.registers:
		t.Fatalf("with traces: %v %+v\nwithout:     %v %+v", stop, fast.registers, want, plain.registers)
	case !slices.Equal(fast.data[:fast.Depth], plain.data[:plain.Depth]):
		t.Fatalf("data stack %v, want %v", fast.data[:fast.Depth], plain.data[:plain.Depth])
	case !slices.Equal(fast.marks[:fast.Frames], plain.marks[:plain.Frames]):
		t.Fatal("the frames differ")
	case fast.memory != plain.memory:
		t.Fatal("memory differs")
	case !bytes.Equal(fast.line.Out, plain.line.Out):
		t.Fatalf("output %q, want %q", fast.line.Out, plain.line.Out)
	}
	w.each(func(r *rig) { r.line.Out = r.line.Out[:0] })
	return stop
}

// phrases are what random programs are made of. In them, # stands for a
// number, @ for the address of a phrase, $ for any address in the program,
// ! for one at a border, and ~ for an opcode or a digit.
var phrases = strings.Fields(`
	# # # M N j o g U W X i ii Q s A + - * / % q r ^ { } & | = h < > =i <i G I H J P R OP
	#+ #- #* #/ #% #q #{ #} #= #h #< #> #<i #+i ##+ ##* #+#+ x1y
	Qx2+I QI Qx2x2*+I#+ QI+ QI#++ Qx2+J QJ Q#+I Q#+J Q#+I+ Q#+IR QI#+R #+I #+G
	x0x1O x0x0x2O x0#x2O x0x1Ox0x1O Qx2+IQJ QI#+Qx4+J #QI+ #*#+ #+J #+H Qx80+I Qx7E+J
	x1O x2O ###x3O x5O #O #OP
	@S @T i@T =@T h@T <@T >@T >i@T #=@T #<@T #>i@T M@T Mi@T M#<@T x1-M@T #+M#h@T QI@T QI#+#<@T Q#+I@T @#+T @Mj T S
	@Ux7+OPS @Ux7+OPS @@Ux7+OPS Qx2-IRS Qx2-IRS Q#-IRS @xFF00JxFF00IUx7+OPS xFF00IUx7+OPS xFF00IUx7+OPSx0x1O
	$I $G !I !G !J !H !MjI !MjJ g#-J #Kj ~$H ~$H ~x101*$J ~x101*$MjJ $$x2L
	$$#( $#~~) $x2x10_ $!#L
	. !l @z
`)

func randomProgram(random *rand.Rand) (program string, starts []uint16) {
	const opcodes = "x0123456789ABCDEFOPMNjoi+-STU"
	pick := func(values ...uint16) uint16 { return values[random.IntN(len(values))] }
	var chosen []string
	size := 0
	for range 5 + random.IntN(40) {
		phrase := phrases[random.IntN(len(phrases))]
		chosen, starts = append(chosen, phrase), append(starts, uint16(size))
		for _, c := range phrase {
			size++
			if strings.ContainsRune("#@$!~", c) {
				size += isa.AddressSize - 1
			}
		}
	}
	var code []byte
	for _, c := range []byte(strings.Join(chosen, "")) {
		literal := func(n uint16) { code = fmt.Appendf(code, "x%04X", n) }
		switch c {
		case '#':
			literal(pick(0, 0, 1, 1, 2, 3, 4, 15, 16, 0x0FFF, 0x8000, 0xFFFE, 0xFFFF, uint16(random.Uint32())))
		case '@':
			literal(pick(starts...))
		case '$':
			literal(uint16(random.IntN(size)))
		case '!':
			literal(pick(0, uint16(size)+2, uint16(size)+3, 0xEFFF, 0xF000, 0xF002, 0xFFFE, 0xFFFF))
		case '~':
			literal(uint16(opcodes[random.IntN(len(opcodes))]))
		default:
			code = append(code, c)
		}
	}
	return string(code) + "x0S", starts
}

// compareRuns keeps a program going through its faults, from random places and
// with both stacks near both ends.
func compareRuns(t *testing.T, w twins, starts []uint16, random *rand.Rand, ops map[opKind]bool) {
	for stop, round := Halted, 0; round < 40; round++ {
		if stop != Running {
			pc, seed := starts[random.IntN(len(starts))], random.Uint64()
			w.each(func(r *rig) { r.scramble(pc, rand.New(rand.NewPCG(seed, 0))) })
		}
		stop = w.run(t, 1+random.Int64N(3000))
		for _, trace := range w.fast.cache.traces {
			for i := 0; trace != nil && i < len(trace.ops); i++ {
				ops[trace.ops[i].kind] = true
			}
		}
	}
}

func (r *rig) scramble(pc uint16, random *rand.Rand) {
	r.Recover()
	r.PC, r.Protect, r.Depth = pc, 0, 0
	for range []int{0, 2, 100, 100, 100, 100, dataSize - 3, dataSize}[random.IntN(8)] {
		r.pushEntry(entry(random.IntN(4)) | symbolType*entry(random.IntN(3)))
	}
	top := []uint16{0, 8, 8, 8, 8, safeTop - 3, safeTop, callWords}[random.IntN(8)]
	r.Frame = frame{top - min(top, uint16(random.IntN(3))), top}
	r.Frames = []uint16{0, 3, 3, 3, maxFrames - 1}[random.IntN(5)]
	clear(r.marks[:r.Frames])
}

func TestTracesMatchThePlainInterpreter(t *testing.T) {
	t.Run("as built", compareManyRuns)
	t.Run("in Go", func(t *testing.T) {
		defer func(built func(*VM, *trace) bool) { runTraces = built }(runTraces)
		runTraces = (*VM).runTracesInGo
		compareManyRuns(t)
	})
}

func programCount() uint64 {
	if testing.Short() {
		return 60
	}
	return 600
}

func compareManyRuns(t *testing.T) {
	ops := map[opKind]bool{}
	for seed := range programCount() {
		random := rand.New(rand.NewPCG(seed, 0))
		program, starts := randomProgram(random)
		compareRuns(t, newTwins(program), starts, random, ops)
	}
	for kind := range opReturn + 1 {
		if !ops[kind] && !testing.Short() {
			t.Errorf("no program was decoded to op %d", kind)
		}
	}
}

func TestTracesSeeChangedCode(t *testing.T) {
	for _, tt := range []struct{ name, program, want string }{
		{"an opcode", "x6x3+.x2Ax4Hx0S", "9 18"},
		{"a later instruction of the same trace", "x2AxAHx6x3+.x0S", "18 18"},
		{"a digit", "x1.x32x1Hx0S", "1 2"},
		{"the byte that ends a literal", "x1U.x32x2Hx0S", "2 18"},
		{"the byte after a cpush", "x7x1OQQ.x50x5Hx0S", "61440 61444"},
		{"by memcpy", "x1.xFx1x1Lx0Sxx2", "1 2"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			r := newRig(tt.program)
			for range 3 {
				r.cache.credit = maxCredit
				r.Run(2000)
			}
			if got := string(r.line.Out); !strings.HasPrefix(got, tt.want) {
				t.Errorf("printed %.20q, want %q first", got, tt.want)
			}
		})
	}
}

func TestTracesSeeALiteralGrowIntoTheHeap(t *testing.T) {
	w := newTwins("x1")
	w.run(t, 1000)
	w.each(func(r *rig) {
		r.allot(2)
		r.write(2, '2', 'V')
		r.PC = 0
	})
	if stop := w.run(t, 1000); stop != Halted || w.fast.peek(0) != 0x12 {
		t.Errorf("%v with x%X on the stack", stop, w.fast.peek(0))
	}
}

func TestCacheIsBounded(t *testing.T) {
	r := newRig("x1x2" + strings.Repeat("N", 3000))
	r.Run(2)
	r.cache.credit = maxCredit
	for start := range uint16(2000) {
		r.PC = 4 + start
		r.Run(1000)
		if r.cache.ops == 0 || r.cache.ops > maxCachedOps+2*maxTrace {
			t.Fatalf("the cache holds %d ops", r.cache.ops)
		}
	}
}

func FuzzTraces(f *testing.F) {
	for seed := range uint64(8) {
		program, _ := randomProgram(rand.New(rand.NewPCG(seed, 0)))
		f.Add(program, seed)
	}
	f.Fuzz(func(t *testing.T, program string, seed uint64) {
		program = program[:min(len(program), isa.MaxProgram)]
		compareRuns(t, newTwins(program), []uint16{0, uint16(len(program) / 2)}, rand.New(rand.NewPCG(seed, 0)), map[opKind]bool{})
	})
}

// Traces must stop wherever the plain interpreter would be caught.
func TestTracesMeetTraps(t *testing.T) {
	for seed := range programCount() / 2 {
		random := rand.New(rand.NewPCG(seed, 1))
		program, starts := randomProgram(random)
		w := newTwins(program)
		traps := emulator.Traps{
			Breaks:  []uint32{uint32(starts[random.IntN(len(starts))]), uint32(random.IntN(len(program)))},
			Watches: []uint32{uint32(random.IntN(len(program) + 4))},
		}
		w.each(func(r *rig) { r.SetTraps(traps, nil) })
		compareRuns(t, w, starts, random, map[opKind]bool{})
	}
}
