package monitor

import (
	"context"
	"io"
	"slices"

	"forthbay/internal/inspect"
)

// A State is the machine at the monitor's moment, for a page to draw.
type State struct {
	Past      bool       `json:"past"`
	Where     string     `json:"where"`
	Registers []Register `json:"registers"`
	Stacks    []Stack    `json:"stacks"`
	Frames    []Frame    `json:"frames"`
	Code      []Line     `json:"code"`
}

// A Register is one of the CPU's.
type Register struct {
	Name  string `json:"name"`
	Bits  int    `json:"bits"`
	Value uint32 `json:"value"`
}

// A Stack has its top item last.
type Stack struct {
	Name  string  `json:"name"`
	Items []int64 `json:"items"`
}

// A Frame is the running word or one of its callers.
type Frame struct {
	Name    string `json:"name"`
	Address uint32 `json:"address"`
}

// A Line is an instruction near the next one.
type Line struct {
	Address uint32 `json:"address"`
	Label   string `json:"label"`
	Text    string `json:"text"`
	Current bool   `json:"current"`
	Break   bool   `json:"break"`
}

// State describes the monitor's moment. None of its lists is nil.
func (m *Monitor) State(ctx context.Context) (s State, err error) {
	err = m.perform(ctx, io.Discard, func(c *call) error {
		s = State{Past: c.view.Ago > 0, Where: c.view.Where() + ago(c.view), Code: []Line{}}
		for _, r := range c.view.Registers() {
			s.Registers = append(s.Registers, Register(r))
		}
		for _, stack := range c.view.Stacks() {
			s.Stacks = append(s.Stacks, Stack{stack.Name, append([]int64{}, stack.Items...)})
		}
		for _, frame := range c.view.Frames() {
			s.Frames = append(s.Frames, Frame(frame))
		}
		for _, line := range around(c.view) {
			breaks := slices.ContainsFunc(c.d.Breakpoints(), func(b inspect.Breakpoint) bool { return !b.Watches && b.Address == line.Address })
			s.Code = append(s.Code, Line{line.Address, line.Place, line.Text, line.Address == c.view.PC(), breaks})
		}
		return nil
	})
	return s, err
}
