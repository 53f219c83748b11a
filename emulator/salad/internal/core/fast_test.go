package core

import (
	"math/rand/v2"
	"testing"
)

// hashingPorts makes each read depend on every access before it.
type hashingPorts struct{ hash uint32 }

func (p *hashingPorts) In(port byte) byte {
	p.hash = p.hash*31 + uint32(port) + 1
	return byte(p.hash >> 3)
}

func (p *hashingPorts) Out(port, value byte) { p.hash = p.hash*37 + uint32(port)<<8 + uint32(value) }

const programSize = 120

// programStarts include places where code meets the ports, the stacks and the
// end of memory.
var programStarts = []int{1, 100, 3000, 3000, 3000, spillBase - 60, returnBase - 60, MemorySize - programSize}

// randomProgram returns code that loops, calls, and stores into itself.
func randomProgram(random *rand.Rand, start int) (code []byte) {
	add := func(ops ...Opcode) {
		for _, op := range ops {
			code = append(code, byte(op))
		}
	}
	oneOf := func(ops ...Opcode) Opcode { return ops[random.IntN(len(ops))] }
	small := func(limit int) Opcode { return Opcode(random.IntN(limit)) }
	address := func(base, span int) {
		addr := base + random.IntN(span)
		add(NOP, Opcode(addr>>7), Opcode(addr&127))
	}
	anyAddress := func() {
		address([]int{start, start, 90, 5000, spillBase, returnBase - 60}[random.IntN(6)], programSize)
	}
	for len(code) < programSize {
		switch random.IntN(13) {
		case 0:
			add(small(128))
		case 1:
			add(small(20), ADD+small(int(DIV-ADD)+1))
		case 2:
			add(oneOf(RPICK, RPICK, RSWAP, RMOV).WithSlot(byte(min(random.IntN(24), SlotN))))
		case 3:
			add(oneOf(small(4), DUP), CZERO+small(6), small(24), oneOf(JMP, LOOP))
		case 4:
			add(oneOf(small(4), DUP, NOP), CZERO+small(6))
		case 5:
			anyAddress()
			add(oneOf(ILOADB, ILOADW, ASTOREB, ASTOREW, MEMCPYB))
		case 6:
			anyAddress()
			add(oneOf(RSWAP.WithSlot(SlotN), NOP), oneOf(small(128), DUP, NOP), oneOf(STOREB, STOREW), oneOf(DROP, NOP))
		case 7:
			address(start, programSize)
			add(oneOf(CALL, CALL, LJMP))
		case 8:
			add(NOP, oneOf(small(18), small(4), wholeStack), oneOf(FSET, FSET, FKEEP))
		case 9:
			add(oneOf(RET, DUP, DUP, NOP, NEG, INC, DEC, NSWAP, FSZ, DROP))
		case 10:
			add(DUP, oneOf(INC, NEG), ADD+small(int(DIV-ADD)+1))
		case 11:
			add(oneOf(INC, DEC), oneOf(DUP, small(9)), oneOf(CZERO, CNZERO, CLESS), small(24), LOOP)
		default:
			add(small(256))
		}
	}
	return code[:programSize]
}

func TestFastPathMatchesSteps(t *testing.T) {
	programs := uint64(1500)
	if testing.Short() {
		programs = 300
	}
	kindsSeen := map[kind]bool{}
	for seed := range programs {
		random := rand.New(rand.NewPCG(seed, 0))
		start := programStarts[random.IntN(len(programStarts))]
		image := append(make([]byte, start), randomProgram(random, start)...)
		k := checkFastPath(t, random, image, start)
		for _, o := range k.ops[:k.filled+1] {
			kindsSeen[o.kind] = true
		}
	}
	if want := int(opReturn) + 1; len(kindsSeen) != want {
		t.Errorf("the programs held %d kinds of op, want all %d", len(kindsSeen), want)
	}
}

func FuzzFastPath(f *testing.F) {
	for seed := range uint64(8) {
		f.Add(seed, randomProgram(rand.New(rand.NewPCG(seed, 0)), 3000))
	}
	f.Fuzz(func(t *testing.T, seed uint64, code []byte) {
		checkFastPath(t, rand.New(rand.NewPCG(seed, 0)), append(make([]byte, 3000), code...), 3000)
	})
}

// checkFastPath runs the program at start both ways, from random states, and
// returns what the fast path decoded.
func checkFastPath(t *testing.T, random *rand.Rand, image []byte, start int) *cache {
	var fastPorts, plainPorts hashingPorts
	fast, plain := New(image, &fastPorts), New(image, &plainPorts)
	fast.cache = new(cache)
	for slice := range 200 {
		if slice == 0 || plain.Halted {
			plain.Registers = randomRegisters(random, start)
			fast.Registers = plain.Registers
		}
		budget := 1 + random.IntN(200)
		got, gotFault := fast.Run(budget)
		want, wantFault := runPlainly(plain, budget)
		if got != want || causeOf(gotFault) != causeOf(wantFault) ||
			fast.Registers != plain.Registers || fast.mem != plain.mem || fastPorts != plainPorts {
			t.Fatalf("code %d at %d, slice %d (same memory %t)\nfast  %d steps, %v, %+v\nplain %d steps, %v, %+v",
				image[start:], start, slice, fast.mem == plain.mem,
				got, gotFault, fast.Registers, want, wantFault, plain.Registers)
		}
		if wantFault != nil {
			plain.Abandon()
		}
	}
	return fast.cache
}

func TestCodeThatRewritesItselfOutlastsTheCache(t *testing.T) {
	// Adds the LIT at 129 to T, puts T's low seven bits there, and goes round.
	image := append(make([]byte, 128), byte(NOP), 1, byte(ADD), byte(INC), byte(DUP), 127, byte(AND),
		1, 1, byte(ASTOREB), byte(DROP), 11, byte(LOOP))
	image[0] = 128
	fast, plain := New(image, nil), New(image, nil)
	fast.DSZ, plain.DSZ = 1, 1
	const budget = 13 * 2 * maxOps
	if _, fault := runPlainly(plain, budget); fault != nil {
		t.Fatal(fault)
	}
	if done, fault := fast.Run(budget); done != budget || fast.Registers != plain.Registers || fast.mem != plain.mem {
		t.Errorf("%d steps, %v\nfast  %+v\nplain %+v", done, fault, fast.Registers, plain.Registers)
	}
}

// randomRegisters favours the depths and limits at which behaviour changes.
func randomRegisters(random *rand.Rand, start int) Registers {
	r := resetAt(uint16(start + random.IntN(programSize)))
	r.DSZ = uint16([]int{0, 0, 12, 12, maxDepth - 4}[random.IntN(5)] + random.IntN(10))
	r.FSZ = uint8(random.IntN(int(r.DSZ) + 1))
	r.RSP = uint16([]int{returnBase, returnBase - 8, minRSP + 8}[random.IntN(3)])
	r.Watchdog = 1 + random.Int32N(2000)
	for i := range r.Ring {
		r.Ring[i] = int16(random.Uint32()) >> random.IntN(16)
	}
	return r
}

func runPlainly(c *CPU, budget int) (done int, fault *Fault) {
	for done < budget && !c.Halted && fault == nil {
		if fault = c.step(); fault == nil || fault.Cause == Watchdog {
			done++
		}
	}
	return done, fault
}
