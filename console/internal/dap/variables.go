package dap

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/google/go-dap"

	"forthbay/internal/inspect"
)

// The references of the scopes, which are the same for every frame.
const (
	registerScope = iota + 1
	variableScope
	firstStackScope
)

func (m moment) scopes() *dap.ScopesResponse {
	var scopes []dap.Scope
	for i, stack := range m.view.Stacks() {
		name := stack.Name
		if name != "stack" {
			name += " stack"
		}
		scopes = append(scopes, dap.Scope{Name: strings.ToUpper(name[:1]) + name[1:], VariablesReference: firstStackScope + i})
	}
	scopes = append(scopes, dap.Scope{Name: "Registers", PresentationHint: "registers", VariablesReference: registerScope})
	if len(m.guestVariables()) > 0 {
		scopes = append(scopes, dap.Scope{Name: "Variables", VariablesReference: variableScope})
	}
	return &dap.ScopesResponse{Body: dap.ScopesResponseBody{Scopes: scopes}}
}

func (m moment) variables(a dap.VariablesArguments) (dap.ResponseMessage, error) {
	var list []dap.Variable
	switch stacks, stack := m.view.Stacks(), a.VariablesReference-firstStackScope; {
	case a.VariablesReference == registerScope:
		for _, r := range m.view.Registers() {
			list = append(list, dap.Variable{Name: r.Name, Value: inspect.RegisterText(r), MemoryReference: inspect.Hex(r.Value)})
		}
	case a.VariablesReference == variableScope:
		list = m.guestVariables()
	case stack >= 0 && stack < len(stacks):
		for _, item := range slices.Backward(stacks[stack].Items) {
			address := inspect.Hex(uint32(uint16(item)))
			v := dap.Variable{Name: strconv.Itoa(len(list)), Value: address, MemoryReference: address}
			if inspect.HoldsNumbers(stacks, stack) {
				v.Value = strconv.FormatInt(item, 10)
			}
			list = append(list, v)
		}
	default:
		return nil, fmt.Errorf("there is no scope %d", a.VariablesReference)
	}
	return &dap.VariablesResponse{Body: dap.VariablesResponseBody{Variables: page(list, a.Start, a.Count)}}, nil
}

// guestVariables lists the symbols that are one cell long, but for those that a newer one hides.
func (m moment) guestVariables() (list []dap.Variable) {
	seen := map[string]bool{}
	for _, s := range m.view.Symbols() {
		if s.Size == inspect.CellSize && !seen[s.Name] {
			place := inspect.Place{Address: s.Address, Size: s.Size}
			list = append(list, dap.Variable{Name: s.Name, EvaluateName: s.Name, Value: m.valueAt(place), MemoryReference: inspect.Hex(s.Address)})
		}
		seen[s.Name] = true
	}
	return list
}

func (m moment) valueAt(place inspect.Place) string {
	return m.view.ValueText(m.view.Bytes(place.Address, place.Size))
}

// evaluate gives what a register or a place holds, for an editor that watches or hovers.
func (m moment) evaluate(expression string) (dap.ResponseMessage, error) {
	if r, ok := m.view.RegisterMeant(expression); ok {
		return &dap.EvaluateResponse{Body: dap.EvaluateResponseBody{Result: inspect.RegisterText(r), MemoryReference: inspect.Hex(r.Value)}}, nil
	}
	place, err := m.view.Find(expression)
	return &dap.EvaluateResponse{Body: dap.EvaluateResponseBody{Result: m.valueAt(place), MemoryReference: inspect.Hex(place.Address)}}, err
}

func (m moment) setVariable(a dap.SetVariableArguments) (dap.ResponseMessage, error) {
	target := a.Name
	if a.VariablesReference == registerScope {
		target = "%" + target
	} else if a.VariablesReference != variableScope {
		return nil, errors.New("a stack's item can be changed only where it lies: in memory, or in a register")
	}
	value, _, _ := strings.Cut(strings.TrimSpace(a.Value), " (") // an editor offers the old text to edit
	change, err := m.view.Assignment(target, []string{value})
	if err == nil {
		err = m.d.Change(m.ctx, fmt.Sprintf("debugger's set %.30s %.30s", a.Name, value), change)
	}
	if err == nil {
		m.view, err = m.d.View(m.ctx)
	}
	if err != nil {
		return nil, err
	}
	if r, ok := m.view.RegisterMeant(target); ok {
		value = inspect.RegisterText(r)
	} else if place, err := m.view.Find(target); err == nil {
		value = m.valueAt(place)
	}
	return &dap.SetVariableResponse{Body: dap.SetVariableResponseBody{Value: value}}, nil
}
