package antforth

import (
	"slices"
	"strings"
)

// A role is what a word does to the return stack and to the flow of a thread. The
// order is that of return_roles in firmware/compiler/control.asm, and a stored format.
type role byte

const (
	plain role = iota
	exits
	pushesCell
	pushesPair
	popsCell
	popsPair
	beginsLoop
	mayBeginLoop
	endsLoop
	leavesLoop
	dropsLoop
	readsIndex
	readsOuterIndex
	jumps
	mayJump
	endsPart // DOES>
	neverReturns
	juggles
)

func (f forth) returnRoles() map[uint16]role {
	roles := make(map[uint16]role, maxTable)
	at, current := f.at(returnRoles), exits
	for i := 0; i < maxTable && current <= juggles; i, at = i+1, at+2 {
		if xt := f.cellIn(toolSpace, at); xt != 0 {
			roles[xt] = current
		} else {
			current++
		}
	}
	return roles
}

// A visit is a place in a thread, and what the word has on the return stack when it
// gets there: a letter for each cell, with the top last.
type visit struct {
	ip    uint16
	stack string
}

const (
	dataCell  = "d"
	loopCells = "ll"
	maxVisits = 1 << 14
	maxCells  = 32
)

// A survey follows every path through a thread.
type survey struct {
	thread
	roles  map[uint16]role
	inline map[uint16]inlineWord
	seen   map[visit]bool
	queue  []visit

	// juggles is set if the thread handles cells that are not plainly its own, as a
	// coroutine does. It is then trusted, whatever else has been found.
	juggles  bool
	callees  []uint16
	badExits []visit
	slip     verdict
}

func (t thread) survey(roles map[uint16]role) *survey {
	s := &survey{thread: t, roles: roles, inline: t.inlineWords(), seen: map[visit]bool{}}
	s.follow(t.start, "")
	for i := 0; i < len(s.queue) && !s.juggles; i++ {
		s.step(s.queue[i])
	}
	return s
}

func (s *survey) follow(ip uint16, stack string) {
	switch p := (visit{ip, stack}); {
	case len(stack) > maxCells || len(s.queue) > maxVisits:
		s.juggles = true
	case ip >= s.start && ip < s.end && !s.seen[p]:
		s.seen[p], s.queue = true, append(s.queue, p)
	}
}

// without returns the stack less the cells that should be on its top.
func (s *survey) without(stack, cells string) string {
	rest, ok := strings.CutSuffix(stack, cells)
	s.juggles = s.juggles || !ok
	return rest
}

func (s *survey) step(p visit) {
	xt, target, next := s.cellAt(p.ip), s.cellAt(p.ip+2), s.after(p.ip, s.inline)
	switch role := s.roles[xt]; role {
	case exits:
		if p.stack != "" {
			s.badExits = append(s.badExits, p)
		}
	case pushesCell:
		s.follow(next, p.stack+dataCell)
	case pushesPair:
		s.follow(next, p.stack+dataCell+dataCell)
	case popsCell:
		s.follow(next, s.without(p.stack, dataCell))
	case popsPair:
		s.follow(next, s.without(p.stack, dataCell+dataCell))
	case mayBeginLoop:
		s.follow(target, p.stack)
		fallthrough
	case beginsLoop:
		s.follow(next, p.stack+loopCells)
	case endsLoop, leavesLoop, dropsLoop, readsIndex, readsOuterIndex:
		s.stepInLoop(p, role, target, next)
	case mayJump:
		s.follow(next, p.stack)
		fallthrough
	case jumps:
		s.follow(target, p.stack)
	case endsPart:
		s.follow(next, "")
	case neverReturns:
	case juggles:
		s.juggles = true
	case plain:
		if xt >= s.at(systemEnd) && !slices.Contains(s.callees, xt) {
			s.callees = append(s.callees, xt)
		}
		s.follow(next, p.stack)
	}
}

func (s *survey) stepInLoop(p visit, role role, target, next uint16) {
	covered := strings.HasSuffix(p.stack, dataCell) && strings.Contains(p.stack, loopCells)
	switch {
	case role == readsIndex && p.stack == "":
		s.slip = verdict{refused, noIndex, "I"}
	case role == readsOuterIndex && len(p.stack) <= len(loopCells):
		s.slip = verdict{refused, noIndex, "J"}
	case role == dropsLoop && len(p.stack) < len(loopCells):
		s.slip = verdict{refused, noIndex, "UNLOOP"}
	case role == endsLoop && covered:
		s.slip = verdict{refused, loopOverData, ""}
		return
	case role == readsIndex && covered && s.slip.outcome == passed:
		s.slip = verdict{warned, coveredIndex, ""}
	}
	switch role {
	case endsLoop:
		s.follow(target, p.stack)
		s.follow(next, s.without(p.stack, loopCells))
	case leavesLoop:
		s.follow(target, s.without(p.stack, loopCells))
	case dropsLoop:
		s.follow(next, p.stack[:max(len(p.stack)-len(loopCells), 0)])
	default:
		s.follow(next, p.stack)
	}
}

// isTrusted reports whether the thread, or a word that it calls, arranges the return
// stack in ways that cannot be followed. Machine code may do anything.
func (s *survey) isTrusted() bool {
	d := s.dictionary()
	return s.juggles || slices.ContainsFunc(s.callees, func(xt uint16) bool {
		word, ok := d.byXT(xt)
		routine := s.routine(word.space, word.code)
		if !ok || routine < s.at(colonEntries) || routine > s.at(doColon) {
			return ok && routine == 0
		}
		callee := thread{s.forth, word.space, word.code + callSize, d.end(word)}.survey(s.roles)
		return callee.juggles
	})
}

// usesReturnStack is a quick look, which spares most definitions a survey.
func (t thread) usesReturnStack(roles map[uint16]role) bool {
	for ip := t.start; ip < t.end; ip++ {
		if role := roles[t.cellAt(ip)]; role >= pushesCell && role <= readsOuterIndex {
			return true
		}
	}
	return false
}

// judgeReturnStack looks at the definition that is being ended. An exit that returns
// to the word's own data may never be taken, or may be meant as a jump, so the definition
// is let pass, and that exit is checked when it runs.
func (c *call) judgeReturnStack() verdict {
	in, roles := space(c.getByte(target)), c.returnRoles()
	t := thread{c.forth, in, c.get(definitionStart) + callSize, c.here(in)}
	if !t.usesReturnStack(roles) {
		return verdict{}
	}
	s := t.survey(roles)
	switch {
	case s.slip.outcome == passed && len(s.badExits) == 0, s.isTrusted():
		return verdict{}
	case s.slip.outcome == refused:
		return c.unlessStandard(s.slip, counted)
	case len(s.badExits) == 0:
		return s.slip
	}
	checked := c.at(checkedExit)
	for _, exit := range s.badExits {
		isShown := in == space(c.getByte(mapped)) || !inWindow(exit.ip+1)
		if isShown && !s.seen[visit{exit.ip, ""}] {
			c.Write(exit.ip, byte(checked), byte(checked>>8))
		}
	}
	if strings.HasSuffix(s.badExits[0].stack, dataCell) {
		return verdict{warned, leftOnReturn, "a cell from >R"}
	}
	return verdict{warned, leftOnReturn, "a DO loop"}
}

// judgeExit lets a word return to a place where a thread begins or can go on.
func (c *call) judgeExit(ip uint16) verdict {
	in := space(c.getByte(mapped))
	nests := func(routine uint16) bool { return routine >= c.at(doesEntries) && routine <= c.at(doColon) }
	before := c.cellIn(in, ip-2)
	followsCall := nests(c.routine(in, ip-callSize)) || nests(c.routine(c.resolve(before)))
	if c.isUsers(in, ip-2) && followsCall || ip == c.at(interpreterIP) {
		return verdict{}
	}
	return verdict{refused, earlyExit, ""}
}
