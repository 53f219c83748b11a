package vm

const (
	// warmUp is how many instructions run plainly before any are decoded. It
	// spares machines that only answer a short line the cost of a cache, and
	// programs that keep changing their code the cost of decoding it anew.
	warmUp = 50_000
	// decodeCost is how many instructions must run to pay for decoding one.
	decodeCost = 8
	// maxCredit bounds the decoding that can happen at a stretch.
	maxCredit = 1 << 20
	// maxCachedOps bounds the cache at about a megabyte.
	maxCachedOps = 1 << 16
)

// A guard says why a trace must leave a write to the plain interpreter.
type guard uint8

const (
	decoded guard = 1 << iota // a trace depends on the byte
	watched
)

// A cache holds the traces of a busy program. It is no part of the state, so
// nothing that the guest or the host can see may depend on it.
type cache struct {
	// credit grows as instructions run, and shrinks as they are decoded.
	credit int64
	traces []*trace           // by the address where they start
	ops    int                // in all traces
	guards *[memorySize]guard // nil while the cache is cold
}

// Rest frees what only a busy machine needs.
func (v *VM) Rest() { v.cache = cache{} }

// written throws all traces away if the guest has changed the code of one.
func (c *cache) written(address uint16) {
	if c.guards != nil && c.guards[address]&decoded != 0 {
		*c = cache{}
	}
}

// traceAtPC returns a trace that can run now, or nil.
func (v *VM) traceAtPC() *trace {
	c := &v.cache
	c.credit++
	// A trace writes to the call stack unchecked, so that must be neither code nor protected.
	if c.guards == nil && c.credit < warmUp || v.fuel < traceFuel || v.Depth == dataSize ||
		v.PC >= v.Here || v.Protect > callStack || v.Frame.Top > safeTop || v.traps.forbidTraceAt(v.PC) {
		return nil
	}
	if c.credit > 0 && (int(v.PC) >= len(c.traces) || c.traces[v.PC] == nil) {
		v.addTrace()
	}
	return v.readyTrace(uint8(v.Depth))
}

// readyTrace returns the trace at PC, if it has been decoded and neither the
// budget nor the data stack can run out during it.
func (v *VM) readyTrace(depth uint8) *trace {
	if int(v.PC) >= len(v.cache.traces) || v.fuel < traceFuel {
		return nil
	}
	t := v.cache.traces[v.PC]
	if t == nil || int(depth) < t.needs || int(depth)+t.grows >= dataSize { // a byte must hold the depth
		return nil
	}
	return t
}

func (v *VM) addTrace() {
	c := &v.cache
	c.credit = min(c.credit, maxCredit)
	if c.guards == nil || c.ops > maxCachedOps {
		*c = cache{credit: c.credit, guards: new([memorySize]guard)}
		for _, address := range v.traps.Watches {
			c.guards[uint16(address)] = watched
		}
	}
	if missing := int(v.PC) + 1 - len(c.traces); missing > 0 {
		c.traces = append(c.traces, make([]*trace, missing)...)
	}
	t := v.decode(v.PC)
	c.traces[v.PC] = t
	c.ops += len(t.ops)
}
