package dap

import (
	"errors"
	"fmt"
	"maps"

	"github.com/google/go-dap"

	"forthbay/internal/inspect"
)

// A kind is the request that a breakpoint came by. It starts the reason for a
// stop there. Those that the monitor's commands have set have none.
type kind string

const (
	function    kind = "function "
	instruction kind = "instruction "
	data        kind = "data "
)

// A wish is a breakpoint that the editor asks for, or why it cannot have it.
type wish struct {
	name  string
	place inspect.Place
	err   error
}

func (w wish) unless(condition, hitCondition string) wish {
	if condition+hitCondition != "" {
		w.err = errors.New("this debugger has no conditions on breakpoints")
	}
	return w
}

// replace makes the wishes the only breakpoints of their kind.
func (m moment) replace(k kind, wishes []wish) []dap.Breakpoint {
	m.d.Delete(func(b inspect.Breakpoint) bool { return m.breakpoints[b.Number] == k })
	maps.DeleteFunc(m.breakpoints, func(_ int, other kind) bool { return other == k })
	granted := []dap.Breakpoint{}
	for _, w := range wishes {
		b := inspect.Breakpoint{Place: w.place, Name: w.name, Watches: k == data}
		if w.err == nil {
			b, w.err = m.d.Add(b)
		}
		if w.err != nil {
			granted = append(granted, dap.Breakpoint{Message: w.err.Error()})
			continue
		}
		m.breakpoints[b.Number] = k
		granted = append(granted, dap.Breakpoint{Id: b.Number, Verified: true, InstructionReference: inspect.Hex(b.Address)})
	}
	return granted
}

func (m moment) setFunctionBreakpoints(a dap.SetFunctionBreakpointsArguments) dap.ResponseMessage {
	var wishes []wish
	for _, b := range a.Breakpoints {
		place, err := m.view.Find(b.Name)
		wishes = append(wishes, wish{b.Name, place, err}.unless(b.Condition, b.HitCondition))
	}
	return &dap.SetFunctionBreakpointsResponse{Body: dap.SetFunctionBreakpointsResponseBody{Breakpoints: m.replace(function, wishes)}}
}

func (m moment) setInstructionBreakpoints(a dap.SetInstructionBreakpointsArguments) dap.ResponseMessage {
	var wishes []wish
	for _, b := range a.Breakpoints {
		place, err := m.place(b.InstructionReference, b.Offset)
		wishes = append(wishes, wish{inspect.Hex(place.Address), place, err}.unless(b.Condition, b.HitCondition))
	}
	return &dap.SetInstructionBreakpointsResponse{Body: dap.SetInstructionBreakpointsResponseBody{Breakpoints: m.replace(instruction, wishes)}}
}

// dataBreakpointInfo makes a place's name its identity, which so outlasts the session.
func (m moment) dataBreakpointInfo(a dap.DataBreakpointInfoArguments) dap.ResponseMessage {
	body := dap.DataBreakpointInfoResponseBody{Description: "only memory can be watched"}
	if a.VariablesReference != 0 && a.VariablesReference != variableScope {
		return &dap.DataBreakpointInfoResponse{Body: body}
	}
	if place, err := m.view.Find(a.Name); err != nil {
		body.Description = err.Error()
	} else {
		body.DataId, body.Description = a.Name, fmt.Sprintf("%s (%s)", a.Name, inspect.Hex(place.Address))
		body.AccessTypes, body.CanPersist = []dap.DataBreakpointAccessType{"write"}, true
	}
	return &dap.DataBreakpointInfoResponse{Body: body}
}

func (m moment) setDataBreakpoints(a dap.SetDataBreakpointsArguments) dap.ResponseMessage {
	var wishes []wish
	for _, b := range a.Breakpoints {
		place, err := m.view.Find(b.DataId)
		if b.AccessType != "" && b.AccessType != "write" {
			err = errors.New("only writes can be watched")
		}
		wishes = append(wishes, wish{b.DataId, place, err}.unless(b.Condition, b.HitCondition))
	}
	return &dap.SetDataBreakpointsResponse{Body: dap.SetDataBreakpointsResponseBody{Breakpoints: m.replace(data, wishes)}}
}

func refuseLines(a dap.SetBreakpointsArguments) dap.ResponseMessage {
	refused := make([]dap.Breakpoint, len(a.Breakpoints))
	for i := range refused {
		refused[i].Message = "the machine keeps no source lines; set a function breakpoint on the word's name"
	}
	return &dap.SetBreakpointsResponse{Body: dap.SetBreakpointsResponseBody{Breakpoints: refused}}
}
