package vm

type cache struct{}

func (c *cache) written(address uint16) {}

// Rest frees what only a busy machine needs.
func (v *VM) Rest() { v.cache = cache{} }
