package asm

type symbol struct {
	name     *token
	value    uint16
	variable bool  // set by DEFL
	pass     uint8 // the last that defined it; 0 for none
	scope    int32 // 0 for a global
	where    place
	hides    *symbol // what a local's name stands for outside its scope
}

// A scope is a PROC or one expansion of a macro.
type scope struct {
	id     int32
	opened place
	proc   bool
	bound  int // how many locals were in sight when it was opened
}

func (a *assembler) openScope(proc bool) {
	if len(a.scopes) == maxDepth {
		a.fail("PROCs and macros nest too deeply")
	}
	a.scopeCount++
	a.scopes = append(a.scopes, scope{id: a.scopeCount, opened: a.current.place, proc: proc, bound: len(a.bound)})
}

func (a *assembler) closeScope(proc bool) {
	last := len(a.scopes) - 1
	switch {
	case last >= 0 && a.scopes[last].proc == proc:
		for len(a.bound) > a.scopes[last].bound {
			local := a.bound[len(a.bound)-1]
			local.name.symbol, a.bound = local.hides, a.bound[:len(a.bound)-1]
		}
		a.scopes = a.scopes[:last]
	case proc:
		a.fail("ENDP without PROC")
	default:
		a.fail("PROC without ENDP")
	}
}

func (a *assembler) declareLocals(list []*token) {
	if len(a.scopes) == 0 {
		a.fail("LOCAL outside a macro or PROC")
	}
	scope := a.scopes[len(a.scopes)-1].id
	for _, name := range a.appendNames(make([]*token, 0, 8), list) {
		if name.symbol == nil || name.symbol.scope != scope {
			local := a.nextLocal(name)
			local.scope, local.hides, name.symbol = scope, name.symbol, local
			a.bound = append(a.bound, local)
		}
	}
}

// nextLocal returns the symbol that the pass before declared at this point, for
// the sake of forward references, or else a new one.
func (a *assembler) nextLocal(name *token) *symbol {
	if a.localCount == len(a.locals) {
		a.locals = append(a.locals, a.newSymbol(name))
	} else if a.locals[a.localCount].name != name {
		a.locals[a.localCount] = a.newSymbol(name)
	}
	a.localCount++
	return a.locals[a.localCount-1]
}

func (a *assembler) newSymbol(name *token) *symbol {
	s := a.symbolPool.add(symbol{name: name})
	a.symbols = append(a.symbols, s)
	return s
}

// appendNames reads a list of identifiers.
func (a *assembler) appendNames(names, list []*token) []*token {
	for _, item := range appendItems(make([][]*token, 0, 8), list) {
		if len(item) > 0 && item[0].kind > quoted {
			a.fail("%q is reserved and cannot be a name", item[0].text)
		}
		if len(item) != 1 || item[0].kind != identifier {
			a.fail("expected names with commas between them")
		}
		names = append(names, item[0])
	}
	return names
}

func (a *assembler) define(name *token, value uint16, variable bool) {
	if name.symbol == nil {
		name.symbol = a.newSymbol(name)
	}
	s := name.symbol
	if s.pass == a.passNumber && (!variable || !s.variable) {
		a.fail("%s is already defined at %s", name.text, s.where)
	}
	if s.pass == 0 || s.value != value && !variable {
		a.unsettle(name)
	}
	s.value, s.variable, s.pass, s.where = value, variable, a.passNumber, a.current.place
}

func (a *assembler) unsettle(name *token) {
	if a.unsettled == nil {
		a.unsettled = a.errorf("the value of %s never settles", name.text)
	}
}

// dropStaleSymbols forgets what only an earlier pass defined.
func (a *assembler) dropStaleSymbols() {
	for _, s := range a.symbols {
		if s.pass != a.passNumber && s.pass != 0 {
			a.current, s.pass = &line{place: s.where}, 0
			a.unsettle(s.name)
		}
	}
}

func (a *assembler) isDefined(name *token) bool {
	return name.symbol != nil && name.symbol.pass == a.passNumber
}

func (a *assembler) valueOf(name *token) uint16 {
	s := name.symbol
	if s == nil || s.pass == 0 || s.variable && s.pass != a.passNumber {
		if a.firstDoubt == nil { // spares the first pass the arguments' cost
			a.doubt("%s is not defined", name.text)
		}
		return 0
	}
	return s.value
}
