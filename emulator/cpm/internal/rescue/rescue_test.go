package rescue

import (
	"testing"

	"forthbay/emulator/z80"
)

func TestABreakWaitsForAWhile(t *testing.T) {
	cpu, r := new(z80.CPU), Rescue{Plan: Plan{Patience: 0x9000}}
	cpu.Mem[0x9000] = critical
	r.Request(10)
	r.Request(1000)
	if r.Knock(cpu); cpu.Mem[0x9000] != breakWaits || r.MayLand(cpu, 9+maxDelay) || !r.MayLand(cpu, 10+maxDelay) {
		t.Errorf("the byte is %02X, and the break is due at %d", cpu.Mem[0x9000], r.Due)
	}
	if cpu.Mem[0x9000] = 0; !r.MayLand(cpu, 11) {
		t.Error("the break did not land when the program let it")
	}
}

func TestAChangedHandlerIsNotUsed(t *testing.T) {
	cpu, r := new(z80.CPU), Rescue{}
	r.SetHandler(cpu, 0xFFF8)
	before := r.HandlerIsIntact(cpu)
	if cpu.Mem[7]++; !before || r.HandlerIsIntact(cpu) {
		t.Errorf("intact before the change: %v, and after it: %v", before, r.HandlerIsIntact(cpu))
	}
}
