package asm

import "slices"

type symbolKey struct {
	name  string
	scope int // 0 for a global
}

type symbol struct {
	value    uint16
	variable bool  // set by DEFL
	pass     int   // the last that defined it
	where    *line // and the place
}

// A scope is a PROC or one expansion of a macro.
type scope struct {
	id     int
	opened *line
	proc   bool
	locals []string
}

func (a *assembler) openScope(proc bool) {
	if len(a.scopes) == maxDepth {
		a.fail("PROCs and macros nest too deeply")
	}
	a.scopeCount++
	a.scopes = append(a.scopes, scope{id: a.scopeCount, opened: a.current, proc: proc})
}

func (a *assembler) closeScope(proc bool) {
	last := len(a.scopes) - 1
	switch {
	case last >= 0 && a.scopes[last].proc == proc:
		a.scopes = a.scopes[:last]
	case proc:
		a.fail("ENDP without PROC")
	default:
		a.fail("PROC without ENDP")
	}
}

func (a *assembler) declareLocals(list []token) {
	if len(a.scopes) == 0 {
		a.fail("LOCAL outside a macro or PROC")
	}
	inner := &a.scopes[len(a.scopes)-1]
	inner.locals = append(inner.locals, a.names(list)...)
}

// names reads a list of identifiers.
func (a *assembler) names(list []token) []string {
	var names []string
	for _, item := range splitList(list) {
		if len(item) > 0 && item[0].kind > quoted {
			a.fail("%q is reserved and cannot be a name", item[0].text)
		}
		if len(item) != 1 || item[0].kind != identifier {
			a.fail("expected names with commas between them")
		}
		names = append(names, item[0].text)
	}
	return names
}

func (a *assembler) key(name string) symbolKey {
	for _, s := range slices.Backward(a.scopes) {
		if slices.Contains(s.locals, name) {
			return symbolKey{name, s.id}
		}
	}
	return symbolKey{name, 0}
}

func (a *assembler) define(name string, value uint16, variable bool) {
	key := a.key(name)
	s := a.symbols[key]
	changed := s == nil || s.value != value && !variable
	if s == nil {
		s = &symbol{}
		a.symbols[key] = s
	}
	if s.pass == a.passNumber && (!variable || !s.variable) {
		a.fail("%s is already defined at %s:%d", name, s.where.file, s.where.number)
	}
	if changed {
		a.unsettle(name)
	}
	*s = symbol{value, variable, a.passNumber, a.current}
}

func (a *assembler) unsettle(name string) {
	if a.unsettled == nil {
		a.unsettled = a.errorf("the value of %s never settles", name)
	}
}

// dropStaleSymbols forgets what only an earlier pass defined.
func (a *assembler) dropStaleSymbols() {
	for key, s := range a.symbols {
		if s.pass != a.passNumber {
			a.current = s.where
			a.unsettle(key.name)
			delete(a.symbols, key)
		}
	}
}

func (a *assembler) isDefined(name string) bool {
	s := a.symbols[a.key(name)]
	return s != nil && s.pass == a.passNumber
}

func (a *assembler) valueOf(name string) uint16 {
	s := a.symbols[a.key(name)]
	if s == nil || s.variable && s.pass != a.passNumber {
		if a.firstDoubt == nil { // spares the first pass the arguments' cost
			a.doubt("%s is not defined", name)
		}
		return 0
	}
	return s.value
}
