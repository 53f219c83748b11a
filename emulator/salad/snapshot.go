package salad

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"strconv"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/lineedit"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/salad/internal/core"
)

// Memory is stored in pages, so that snapshots can share the unchanged ones.
const (
	pageSize  = 2048
	pageCount = core.MemorySize / pageSize
)

func pageName(page int) string { return "memory/" + strconv.Itoa(page) }

func (m *machine) Snapshot() emulator.Snapshot {
	s := emulator.Snapshot{}
	put := func(name string, data []byte) {
		if s[name] = m.saved[name]; !bytes.Equal(s[name], data) {
			s[name] = bytes.Clone(data)
		}
	}
	parts.Put(s, "cpu", &m.cpu.Registers)
	parts.Put(s, "board", &m.board)
	if m.escapeDue != 0 {
		parts.Put(s, "escape-due", &m.escapeDue)
	}
	for page := range pageCount {
		put(pageName(page), m.cpu.Memory()[page*pageSize:][:pageSize])
	}
	put("picture", m.picture[:])
	put("held", m.held)
	put("escape", m.escape)
	put("report", m.report)
	if len(m.excess) > 0 {
		put("excess", m.excess)
	}
	m.editor.Save(s)
	m.saved = maps.Clone(s)
	return s
}

func (m *machine) Restore(s emulator.Snapshot) error {
	var (
		registers core.Registers
		devices   board
		escapeDue time.Duration
		memory    = make([]byte, 0, core.MemorySize)
	)
	picture, err := parts.Bytes(s, "picture", screenBytes)
	if err := cmp.Or(parts.Get(s, "cpu", &registers), parts.Get(s, "board", &devices), err); err != nil {
		return err
	}
	if _, ok := s["escape-due"]; ok {
		if err := parts.Get(s, "escape-due", &escapeDue); err != nil {
			return err
		}
	}
	for page := range pageCount {
		data, err := parts.Bytes(s, pageName(page), pageSize)
		if err != nil {
			return err
		}
		memory = append(memory, data...)
	}
	editor, err := lineedit.Restored(s)
	if err := cmp.Or(err, registers.Check(), devices.check(registers), checkBuffers(s)); err != nil {
		return fmt.Errorf("the state is damaged: %w", err)
	}
	m.cpu = core.New(memory, m)
	m.cpu.Registers, m.board, m.picture = registers, devices, [screenBytes]byte(picture)
	m.held, m.escape, m.report = bytes.Clone(s["held"]), bytes.Clone(s["escape"]), bytes.Clone(s["report"])
	m.escapeDue, m.excess, m.editor, m.saved = escapeDue, bytes.Clone(s["excess"]), editor, maps.Clone(s)
	m.cpu.SetTraps(m.traps)
	return nil
}

func (b *board) check(cpu core.Registers) error {
	if b.Activity > idle || cpu.Halted != (b.Activity == idle) {
		return errors.New("the CPU and the devices disagree on what is running")
	}
	if b.NextTick < 0 || b.DeafTicks > patientTicks {
		return errors.New("the timer is out of range")
	}
	return nil
}

func checkBuffers(s emulator.Snapshot) error {
	code, startsKey := matchKey(s["escape"])
	if len(s["held"]) > maxHeld+maxEscape || len(s["report"]) > maxReport || len(s["excess"]) > maxExcess || !startsKey || code != 0 {
		return errors.New("a buffer holds more than it can")
	}
	return nil
}
