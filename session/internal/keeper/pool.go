package keeper

import (
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"forthbay/internal/panics"
	"forthbay/session/internal/store"
)

// MaxWriters bounds the threads that wait for the disk.
const MaxWriters = 16

// A Pool is what the keepers of one host share. Any goroutine may use it.
type Pool struct {
	Store *store.Store // nil for a throw-away machine

	metrics   Metrics
	writers   chan struct{}
	residents atomic.Int64
	left      atomic.Int64 // since memory was last given back
}

// Metrics are what a pool counts.
type Metrics struct {
	SaveDuration               prometheus.Observer
	SaveFailures, DamagedFiles prometheus.Counter
}

// NewPool returns one that has no store yet.
func NewPool(metrics Metrics) *Pool {
	return &Pool{metrics: metrics, writers: make(chan struct{}, MaxWriters)}
}

// Residents returns how many machines are in memory.
func (p *Pool) Residents() int64 { return p.residents.Load() }

// write calls f, with few enough others at once to keep threads few.
func (p *Pool) write(f func() error) error {
	p.writers <- struct{}{}
	defer func() { <-p.writers }()
	return panics.Catch(f)
}

// leave gives memory back to the system soon after many machines have left. An
// idle daemon would otherwise keep it for minutes.
func (p *Pool) leave() {
	const many, delay = 64, 5 * time.Second
	if p.residents.Add(-1); p.left.Add(1) == many {
		time.AfterFunc(delay, func() {
			p.left.Store(0)
			debug.FreeOSMemory()
		})
	}
}
