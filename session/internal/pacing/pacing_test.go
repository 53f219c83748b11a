package pacing

import (
	"testing"
	"time"

	"forthbay/config"
)

func TestBudgetSettlesAtOneSliceOfTime(t *testing.T) {
	var p Pacer
	for range 20 {
		cycles := p.Budget(0)
		p.Account(config.Machine{UnattendedCPU: 1}, time.Now(), time.Duration(cycles)*time.Nanosecond, cycles, true)
	}
	if got := p.Budget(0); got != int64(sliceTime) {
		t.Errorf("at a cycle a nanosecond the budget is %d", got)
	}
}

func TestUnattendedMachineKeepsToItsShare(t *testing.T) {
	var p Pacer
	started := time.Now()
	p.Account(config.Machine{UnattendedCPU: 0.1}, started, time.Millisecond, 1000, true)
	if rest := p.NextSlice(false).Sub(started); rest != 10*time.Millisecond || !p.NextSlice(true).IsZero() {
		t.Errorf("it rests for %v, and attended until %v", rest, p.NextSlice(true))
	}
}

func TestLongWaitForACoreEnds(t *testing.T) {
	cores, now := NewCores(), time.Now()
	var place Place
	if cores.Queue(&place, now) == RightAway || cores.Queue(&place, now.Add(2*MaxQueueTime)) != RightAway {
		t.Error("a machine must queue at first, and not for ever")
	}
}
