package opcode

// A row describes a family of instructions. In bits, a run of one letter is a
// field of the opcode; in text, that letter in braces is what the field selects.
// The chip ignores the bits marked x.
type row struct {
	bits, text string
	states     int // T-states, prefixes included
	other      int // more T-states with an operand in (hl), or if a condition holds
}

// fields lists what each value of a field selects.
var fields = map[byte][]string{
	'r': {"b", "c", "d", "e", "h", "l", "(hl)", "a"},
	's': {"b", "c", "d", "e", "h", "l", "(hl)", "a"},
	'p': {"bc", "de", "hl", "sp"},
	'q': {"bc", "de", "hl", "af"},
	'i': {"(bc)", "(de)"},
	'c': {"nz", "z", "nc", "c", "po", "pe", "p", "m"},
	'a': {"add a,", "adc a,", "sub ", "sbc a,", "and ", "xor ", "or ", "cp "},
	'f': {"rlca", "rrca", "rla", "rra", "daa", "cpl", "scf", "ccf"},
	'h': {"rlc", "rrc", "rl", "rr", "sla", "sra", "sll", "srl"},
	'b': {"0", "1", "2", "3", "4", "5", "6", "7"},
	't': {"0", "8", "16", "24", "32", "40", "48", "56"},
	'm': {"0", "0", "1", "2"},
	'd': {"i", "d"},
}

// Where rows overlap, the first one holds.
var mainRows = []row{
	{"00000000", "nop", 4, 0},
	{"00001000", "ex af,af'", 4, 0},
	{"00010000", "djnz rel", 8, 5},
	{"00011000", "jr rel", 12, 0},
	{"001cc000", "jr {c},rel", 7, 5},
	{"00pp0001", "ld {p},nn", 10, 0},
	{"00pp1001", "add hl,{p}", 11, 0},
	{"000i0010", "ld {i},a", 7, 0},
	{"000i1010", "ld a,{i}", 7, 0},
	{"00100010", "ld (nn),hl", 16, 0},
	{"00101010", "ld hl,(nn)", 16, 0},
	{"00110010", "ld (nn),a", 13, 0},
	{"00111010", "ld a,(nn)", 13, 0},
	{"00pp0011", "inc {p}", 6, 0},
	{"00pp1011", "dec {p}", 6, 0},
	{"00rrr100", "inc {r}", 4, 7},
	{"00rrr101", "dec {r}", 4, 7},
	{"00rrr110", "ld {r},n", 7, 3},
	{"00fff111", "{f}", 4, 0},
	{"01110110", "halt", 4, 0},
	{"01rrrsss", "ld {r},{s}", 4, 3},
	{"10aaasss", "{a}{s}", 4, 3},
	{"11ccc000", "ret {c}", 5, 6},
	{"11qq0001", "pop {q}", 10, 0},
	{"11001001", "ret", 10, 0},
	{"11011001", "exx", 4, 0},
	{"11101001", "jp (hl)", 4, 0},
	{"11111001", "ld sp,hl", 6, 0},
	{"11ccc010", "jp {c},nn", 10, 0},
	{"11000011", "jp nn", 10, 0},
	{"11010011", "out (n),a", 11, 0},
	{"11011011", "in a,(n)", 11, 0},
	{"11100011", "ex (sp),hl", 19, 0},
	{"11101011", "ex de,hl", 4, 0},
	{"11110011", "di", 4, 0},
	{"11111011", "ei", 4, 0},
	{"11ccc100", "call {c},nn", 10, 7},
	{"11qq0101", "push {q}", 11, 0},
	{"11001101", "call nn", 17, 0},
	{"11aaa110", "{a}n", 7, 0},
	{"11ttt111", "rst {t}", 11, 0},
}

var bitRows = []row{
	{"00hhhsss", "{h} {s}", 8, 7},
	{"01bbbsss", "bit {b},{s}", 8, 4},
	{"10bbbsss", "res {b},{s}", 8, 7},
	{"11bbbsss", "set {b},{s}", 8, 7},
}

// indexedBitRows follow DD CB and a displacement. The forms that end in a
// register also copy their result to it.
var indexedBitRows = []row{
	{"00hhh110", "{h} (ix+d)", 23, 0},
	{"01bbb110", "bit {b},(ix+d)", 20, 0},
	{"10bbb110", "res {b},(ix+d)", 23, 0},
	{"11bbb110", "set {b},(ix+d)", 23, 0},
	{"00hhhsss", "{h} (ix+d),{s}", 23, 0},
	{"01bbbxxx", "bit {b},(ix+d)", 20, 0},
	{"10bbbsss", "res {b},(ix+d),{s}", 23, 0},
	{"11bbbsss", "set {b},(ix+d),{s}", 23, 0},
}

// extendedRows follow ED. Every other opcode there takes 8 T-states and does
// nothing.
var extendedRows = []row{
	{"01110000", "in f,(c)", 12, 0},
	{"01110001", "out (c),0", 12, 0},
	{"01rrr000", "in {r},(c)", 12, 0},
	{"01rrr001", "out (c),{r}", 12, 0},
	{"01pp0010", "sbc hl,{p}", 15, 0},
	{"01pp1010", "adc hl,{p}", 15, 0},
	{"01pp0011", "ld (nn),{p}", 20, 0},
	{"01pp1011", "ld {p},(nn)", 20, 0},
	{"01xxx100", "neg", 8, 0},
	{"01001101", "reti", 14, 0},
	{"01xxx101", "retn", 14, 0},
	{"01xmm110", "im {m}", 8, 0},
	{"01000111", "ld i,a", 9, 0},
	{"01001111", "ld r,a", 9, 0},
	{"01010111", "ld a,i", 9, 0},
	{"01011111", "ld a,r", 9, 0},
	{"01100111", "rrd", 18, 0},
	{"01101111", "rld", 18, 0},
	{"1010d000", "ld{d}", 16, 0},
	{"1010d001", "cp{d}", 16, 0},
	{"1010d010", "in{d}", 16, 0},
	{"1010d011", "out{d}", 16, 0},
	{"1011d000", "ld{d}r", 16, 5},
	{"1011d001", "cp{d}r", 16, 5},
	{"1011d010", "in{d}r", 16, 5},
	{"1011d011", "ot{d}r", 16, 5},
}
