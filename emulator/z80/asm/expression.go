package asm

// Levels of precedence, loosest first. As in pasmo, a sign binds more loosely
// than a sum: -1+2 is -3.
const (
	choiceLevel = iota + 1
	byteLevel
	eitherLevel
	bothLevel
	orLevel
	andLevel
	signLevel
	comparisonLevel
	sumLevel
	productLevel
)

const maxNesting = 200

// evaluate returns the value of an expression. Arithmetic is unsigned and has
// 16 bits; true is 0FFFFh.
func (a *assembler) evaluate(tokens []*token) uint16 {
	if len(tokens) == 1 && tokens[0].kind == identifier { // as most are
		return a.valueOf(tokens[0])
	}
	p := parser{assembler: a, rest: tokens}
	value := p.expression(choiceLevel)
	if len(p.rest) > 0 {
		a.fail("unexpected %q in an expression", p.rest[0].text)
	}
	return value
}

type parser struct {
	*assembler
	rest    []*token
	nesting int
	unused  bool // inside a branch whose value does not count
}

// expression reads operators of this level and tighter ones.
func (p *parser) expression(level int) uint16 {
	if p.nesting++; p.nesting > maxNesting {
		p.fail("the expression nests too deeply")
	}
	value := p.operand()
	for len(p.rest) > 0 && int(p.rest[0].level) >= level {
		op := p.next()
		switch op.text {
		case "?":
			yes := p.branch(choiceLevel, value != 0)
			p.expect(":")
			no := p.branch(choiceLevel, value == 0)
			value = yes&truth(value != 0) | no&truth(value == 0)
		case "&&":
			value = truth(p.branch(bothLevel+1, value != 0) != 0 && value != 0)
		case "||":
			value = truth(p.branch(eitherLevel+1, value == 0) != 0 || value != 0)
		default:
			value = p.apply(op.text, value, p.expression(int(op.level)+1))
		}
	}
	p.nesting--
	return value
}

func (p *parser) branch(level int, used bool) uint16 {
	outer := p.unused
	p.unused = outer || !used
	value := p.expression(level)
	p.unused = outer
	return value
}

func (p *parser) operand() uint16 {
	t := p.next()
	switch t.kind {
	case number:
		return t.value
	case identifier:
		if p.unused {
			return 0
		}
		return p.valueOf(t)
	case quoted:
		if len(t.text) != 1 {
			p.fail("the string %q is not one character", t.text)
		}
		return uint16(t.text[0])
	}
	switch t.text {
	case "$":
		return p.lineAddress
	case "(":
		value := p.expression(choiceLevel)
		p.expect(")")
		return value
	case "+":
		return p.expression(signLevel)
	case "-":
		return -p.expression(signLevel)
	case "not", "~":
		return ^p.expression(signLevel)
	case "!":
		return truth(p.expression(signLevel) == 0)
	case "high":
		return p.expression(byteLevel) >> 8
	case "low":
		return p.expression(byteLevel) & 0xFF
	case "defined":
		return truth(p.isDefined(p.next()))
	case "nul":
		empty := len(p.rest) == 0
		p.rest = nil
		return truth(empty)
	}
	p.fail("expected a value, not %q", t.text)
	return 0
}

func (p *parser) next() *token {
	if len(p.rest) == 0 {
		p.fail("the expression ends too soon")
	}
	t := p.rest[0]
	p.rest = p.rest[1:]
	return t
}

func (p *parser) expect(text string) {
	if len(p.rest) == 0 || !p.next().is(text) {
		p.fail("expected %q", text)
	}
}

// precedence returns the level of a binary operator, or 0.
func precedence(text string) uint8 {
	switch text {
	case "*", "/", "mod", "%", "shl", "<<", "shr", ">>":
		return productLevel
	case "+", "-":
		return sumLevel
	case "eq", "=", "ne", "!=", "lt", "<", "le", "<=", "gt", ">", "ge", ">=":
		return comparisonLevel
	case "and", "&":
		return andLevel
	case "or", "|", "xor":
		return orLevel
	case "&&":
		return bothLevel
	case "||":
		return eitherLevel
	case "?":
		return choiceLevel
	}
	return 0
}

func (p *parser) apply(op string, x, y uint16) uint16 {
	switch op {
	case "*":
		return x * y
	case "/", "mod", "%":
		return p.divide(op, x, y)
	case "shl", "<<":
		return x << y
	case "shr", ">>":
		return x >> y
	case "+":
		return x + y
	case "-":
		return x - y
	case "eq", "=":
		return truth(x == y)
	case "ne", "!=":
		return truth(x != y)
	case "lt", "<":
		return truth(x < y)
	case "le", "<=":
		return truth(x <= y)
	case "gt", ">":
		return truth(x > y)
	case "ge", ">=":
		return truth(x >= y)
	case "and", "&":
		return x & y
	case "or", "|":
		return x | y
	}
	return x ^ y
}

func (p *parser) divide(op string, x, y uint16) uint16 {
	switch {
	case y == 0 && !p.unused:
		p.doubt("division by zero")
	case y != 0 && op == "/":
		return x / y
	case y != 0:
		return x % y
	}
	return 0
}

func truth(holds bool) uint16 {
	if holds {
		return 0xFFFF
	}
	return 0
}
