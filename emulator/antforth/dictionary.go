package antforth

import (
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/internal/companion"
)

// These are as in firmware/layout.asm; firmware/compiler/headers.asm explains them.
const (
	bucketCount     = 128
	maxOrder        = 16
	nameMask        = 0x3F
	indirectFlag    = 0x40
	forthList       = 1
	replacementList = 255
	// maxHeaders is more than all banks can hold. It ends a chain that has become a ring.
	maxHeaders = 8192
)

// A header is a word of the dictionary.
type header struct {
	name    string
	list    byte
	space   space
	address uint16
	code    uint16 // what follows the header
	xt      uint16
	builtIn bool
}

func (f forth) header(s space, address uint16) header {
	h := header{list: forthList, space: s, address: address, builtIn: address < f.at(systemEnd)}
	flags := f.byteIn(s, address+2)
	length := uint16(flags & nameMask)
	h.name, h.code = f.textIn(s, address+3, length), address+3+length
	h.xt = h.code
	if h.builtIn {
		h.space = mainSpace
		return h
	}
	h.list = f.byteIn(s, address-2)
	if flags&indirectFlag != 0 {
		h.xt, h.code = f.cellIn(s, h.code), h.code+2
	}
	return h
}

// openHeader returns the word that is being defined, if it has a name.
func (f forth) openHeader() (h header, ok bool) {
	switch {
	case f.getByte(codeOpen) != 0 && f.get(codeHeader) != 0:
		return f.header(mainSpace, f.get(codeHeader)), true
	case f.get(defining) != 0 && f.get(colonHeader) != 0:
		return f.header(space(f.getByte(colonSpace)), f.get(colonHeader)), true
	}
	return header{}, false
}

func (f forth) here(s space) uint16 { return f.cell(f.at(hereTable) + 2*uint16(s%32)) }

// A dictionary is every finished word. Of two with one name, the newer comes first.
type dictionary struct {
	forth
	headers []header
}

func (f forth) dictionary() dictionary {
	d := dictionary{forth: f}
	for bucket := range uint16(bucketCount) {
		link, s := f.at(hashTable)+3*bucket, mainSpace
		for len(d.headers) < maxHeaders && f.cellIn(s, link) != 0 {
			h := f.header(space(f.byteIn(s, link-1)), f.cellIn(s, link))
			d.headers = append(d.headers, h)
			link, s = h.address, h.space
		}
	}
	return d
}

// searched returns the words in the order in which a search meets them, and how
// many it can meet. The others follow.
func (d dictionary) searched() (headers []header, reachable int) {
	order := d.bytes(d.at(orderCount)+1, uint16(min(d.getByte(orderCount), maxOrder)))
	rank := func(h header) int {
		if at := slices.Index(order, h.list); at >= 0 {
			return at
		}
		return maxOrder
	}
	headers = slices.DeleteFunc(slices.Clone(d.headers), func(h header) bool { return h.list == replacementList })
	slices.SortStableFunc(headers, func(a, b header) int { return rank(a) - rank(b) })
	for reachable < len(headers) && rank(headers[reachable]) < maxOrder {
		reachable++
	}
	return headers, reachable
}

func (d dictionary) visibleNames() []string {
	headers, reachable := d.searched()
	var names []string
	seen := map[string]bool{}
	for _, h := range headers[:reachable] {
		if key := strings.ToUpper(h.name); !seen[key] {
			seen[key], names = true, append(names, h.name)
		}
	}
	return names
}

// byName finds the newest word of a name, in any word list.
func (d dictionary) byName(name string) (found header, ok bool) {
	if at := slices.IndexFunc(d.headers, func(h header) bool { return strings.EqualFold(h.name, name) }); at >= 0 {
		return d.headers[at], true
	}
	return header{}, false
}

// byXT prefers a word to its synonyms, whose xt is not their own code.
func (d dictionary) byXT(xt uint16) (found header, ok bool) {
	s, code := d.resolve(xt)
	for _, h := range d.headers {
		if h.code == code && (h.space == s || !inWindow(code)) {
			return h, true
		}
	}
	return header{}, false
}

// resolve follows the stub that is the xt of a banked word.
func (f forth) resolve(xt uint16) (s space, code uint16) {
	if xt < f.at(stubs) {
		return mainSpace, xt
	}
	return space(f.byteIn(mainSpace, xt+1)), f.cell(xt + 2)
}

// owner returns the user's word whose header is the last before an address.
func (d dictionary) owner(s space, address uint16) (found header, ok bool) {
	for _, h := range d.headers {
		if !h.builtIn && h.space == s && h.address <= address && h.address > found.address {
			found, ok = h, true
		}
	}
	return found, ok
}

// end returns where the next header of a user's word's space begins.
func (d dictionary) end(word header) uint16 {
	end := d.here(word.space)
	for _, h := range d.headers {
		if h.space == word.space && h.address > word.address {
			end = min(end, h.address-2)
		}
	}
	return max(end, word.code)
}

// routine returns what the code at an address calls, or 0 if it is no call.
func (f forth) routine(s space, code uint16) uint16 {
	if f.byteIn(s, code) != callOpcode {
		return 0
	}
	return f.cellIn(s, code+1)
}

func (d dictionary) symbols() []emulator.Symbol {
	headers, _ := d.searched()
	symbols := make([]emulator.Symbol, 0, len(headers))
	for _, h := range headers {
		s, start := d.resolve(h.xt)
		var end uint16
		if !h.builtIn && start == h.code {
			end = d.end(h)
		}
		switch d.routine(s, start) {
		case d.at(doVariable), d.at(doValue):
			start += callSize
			end = start + 2
		case d.at(doCreate):
			start += callSize
		}
		symbols = append(symbols, emulator.Symbol{Name: h.name, Address: debugAddress(s, start), Size: uint32(max(end, start) - start)})
	}
	return symbols
}

// debugAddress names a place in a bank by its page, and any other as the CPU does.
func debugAddress(s space, address uint16) uint32 {
	if !inWindow(address) || s < companion.FirstPage || s > toolSpace {
		return uint32(address)
	}
	return companion.InPage(byte(s), address)
}
