package dap

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"slices"

	"github.com/google/go-dap"

	"forthbay/internal/inspect"
	"forthbay/session"
)

const (
	maxInstructions = 4096
	maxRead         = 1 << 16
)

// A moment answers the requests that need no move.
type moment struct {
	ctx         context.Context
	d           *session.Debugger
	view        *inspect.View
	breakpoints map[int]kind
}

func (s *server) look(ctx context.Context, r request) {
	var response dap.ResponseMessage
	err := s.monitor.Use(func(d *session.Debugger) error {
		view, err := d.View(ctx)
		if err == nil {
			response, err = moment{ctx, d, view, s.breakpoints}.answer(r)
		}
		return err
	})
	s.wire.answer(r, response, err)
}

func (m moment) answer(r request) (dap.ResponseMessage, error) {
	switch message := r.message.(type) {
	case *dap.StackTraceRequest:
		return m.stackTrace(message.Arguments), nil
	case *dap.ScopesRequest:
		return m.scopes(), nil
	case *dap.VariablesRequest:
		return m.variables(message.Arguments)
	case *dap.SetVariableRequest:
		return m.setVariable(message.Arguments)
	case *dap.EvaluateRequest:
		return m.evaluate(message.Arguments.Expression)
	case *dap.DisassembleRequest:
		return m.disassemble(message.Arguments)
	case *dap.ReadMemoryRequest:
		return m.readMemory(message.Arguments)
	case *dap.WriteMemoryRequest:
		return m.writeMemory(message.Arguments)
	case *dap.SetBreakpointsRequest:
		return refuseLines(message.Arguments), nil
	case *dap.SetExceptionBreakpointsRequest:
		return &dap.Response{}, nil
	case *dap.SetFunctionBreakpointsRequest:
		return m.setFunctionBreakpoints(message.Arguments), nil
	case *dap.SetInstructionBreakpointsRequest:
		return m.setInstructionBreakpoints(message.Arguments), nil
	case *dap.DataBreakpointInfoRequest:
		return m.dataBreakpointInfo(message.Arguments), nil
	case *dap.SetDataBreakpointsRequest:
		return m.setDataBreakpoints(message.Arguments), nil
	}
	return nil, unsupported(r)
}

// page returns count items from start on, or all of them if count is zero.
func page[T any](items []T, start, count int) []T {
	items = items[min(max(start, 0), len(items)):]
	if count > 0 {
		items = items[:min(count, len(items))]
	}
	return append([]T{}, items...) // JSON needs a list, not null
}

func (m moment) stackTrace(a dap.StackTraceArguments) *dap.StackTraceResponse {
	var frames []dap.StackFrame
	for i, frame := range m.view.Frames() {
		address := inspect.Hex(frame.Address)
		if i == 0 {
			address = inspect.Hex(m.view.PC()) // which a Forth's frame need not give
		}
		frames = append(frames, dap.StackFrame{Id: i + 1, Name: cmp.Or(frame.Name, address), InstructionPointerReference: address})
	}
	return &dap.StackTraceResponse{Body: dap.StackTraceResponseBody{StackFrames: page(frames, a.StartFrame, a.Levels), TotalFrames: len(frames)}}
}

// address reads a memory reference and its offset. It may lie outside memory.
func (m moment) address(reference string, offset int) (int64, error) {
	address, err := m.view.Value(reference)
	return address + int64(offset), err
}

// place is address for one that must lie within memory.
func (m moment) place(reference string, offset int) (inspect.Place, error) {
	address, err := m.address(reference, offset)
	if err != nil {
		return inspect.Place{}, err
	}
	return m.view.Find(fmt.Sprint(address))
}

// disassemble returns just as many instructions as were asked for, so it pads beyond memory.
func (m moment) disassemble(a dap.DisassembleArguments) (dap.ResponseMessage, error) {
	place, err := m.place(a.MemoryReference, a.Offset)
	if err != nil {
		return nil, err
	}
	if a.InstructionCount < 0 || a.InstructionCount > maxInstructions || a.InstructionOffset > maxInstructions || a.InstructionOffset < -maxInstructions {
		return nil, fmt.Errorf("a listing can reach %d instructions to either side", maxInstructions)
	}
	before := m.view.ListingBefore(place.Address, max(-a.InstructionOffset, 0))
	lines := slices.Concat(before, m.view.Listing(place.Address, a.InstructionOffset+a.InstructionCount))
	listing := make([]dap.DisassembledInstruction, a.InstructionCount)
	for i := range listing {
		at := len(before) + a.InstructionOffset + i
		if listing[i] = (dap.DisassembledInstruction{Address: "-1", Instruction: "(no memory)"}); at >= 0 && at < len(lines) {
			line := lines[at]
			listing[i] = dap.DisassembledInstruction{
				Address: inspect.Hex(line.Address), Instruction: line.Text, Symbol: line.Place,
				InstructionBytes: fmt.Sprintf("% X", m.view.Bytes(line.Address, line.Size)),
			}
		}
	}
	return &dap.DisassembleResponse{Body: dap.DisassembleResponseBody{Instructions: listing}}, nil
}

func (m moment) readMemory(a dap.ReadMemoryArguments) (dap.ResponseMessage, error) {
	address, err := m.address(a.MemoryReference, a.Offset)
	if err != nil {
		return nil, err
	}
	if address < 0 || a.Count < 0 {
		return nil, fmt.Errorf("there are no %d bytes at %d", a.Count, address)
	}
	body, count := dap.ReadMemoryResponseBody{Address: fmt.Sprintf("0x%04X", address)}, min(a.Count, maxRead)
	data := m.view.Bytes(uint32(min(address, int64(m.view.MemorySize()))), uint32(count))
	body.Data, body.UnreadableBytes = base64.StdEncoding.EncodeToString(data), count-len(data)
	return &dap.ReadMemoryResponse{Body: body}, nil
}

func (m moment) writeMemory(a dap.WriteMemoryArguments) (dap.ResponseMessage, error) {
	place, err := m.place(a.MemoryReference, a.Offset)
	if err != nil {
		return nil, err
	}
	data, err := base64.StdEncoding.DecodeString(a.Data)
	if err == nil && len(data) > 0 {
		err = m.d.Change(m.ctx, "debugger's write to "+inspect.Hex(place.Address), inspect.Poke(place.Address, data))
	}
	return &dap.WriteMemoryResponse{Body: dap.WriteMemoryResponseBody{BytesWritten: len(data)}}, err
}
