package vm

const (
	// warmUp is how many instructions run plainly before any are decoded. It
	// spares machines that only answer a short line the cost of a cache, and
	// programs that keep changing their code the cost of decoding it anew.
	warmUp = 50_000
	// maxCachedOps bounds the cache at about a megabyte.
	maxCachedOps = 1 << 16
)

// A cache holds the traces of a busy program. It is no part of the state.
type cache struct {
	warmth int      // instructions run plainly, up to warmUp
	traces []*trace // by the address where they start
	ops    int      // in all traces
	// decoded marks each byte that a trace depends on. It is nil while the
	// cache is cold.
	decoded *[memorySize]bool
}

// Rest frees what only a busy machine needs.
func (v *VM) Rest() { v.cache = cache{} }

// written throws all traces away if the guest has changed the code of one.
func (c *cache) written(address uint16) {
	if c.decoded != nil && c.decoded[address] {
		*c = cache{}
	}
}

// traceAtPC returns a trace that can run now, or nil.
func (v *VM) traceAtPC() *trace {
	c := &v.cache
	if c.warmth < warmUp {
		c.warmth++
		return nil
	}
	// Traces write to the call stack unchecked, so it must be neither code nor protected.
	if v.PC >= v.Here || v.Protect > callStack {
		return nil
	}
	if int(v.PC) >= len(c.traces) || c.traces[v.PC] == nil {
		v.addTrace()
	}
	t := c.traces[v.PC]
	if depth := int(v.Depth); depth < t.needs || depth+t.grows >= dataSize { // a byte must hold the depth
		return nil
	}
	return t
}

func (v *VM) addTrace() {
	c := &v.cache
	if c.decoded == nil || c.ops > maxCachedOps {
		*c = cache{warmth: warmUp, decoded: new([memorySize]bool)}
	}
	if missing := int(v.PC) + 1 - len(c.traces); missing > 0 {
		c.traces = append(c.traces, make([]*trace, missing)...)
	}
	t := v.decode(v.PC)
	c.traces[v.PC] = t
	c.ops += len(t.ops)
}
