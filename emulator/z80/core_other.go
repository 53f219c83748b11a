//go:build !amd64 || purego

package z80

// Only the amd64 core has tables.
type dispatchTable struct{}

// advance runs at least one instruction, and none that starts at or after the budget.
func (c *CPU) advance(budget int64) (int64, Event) {
	if c.traps.followsPC() {
		return c.step()
	}
	return c.interpret(budget)
}
